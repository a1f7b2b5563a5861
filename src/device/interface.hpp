// What the library and a GPU plug-in share: plain structs, and a table of functions that one C
// symbol hands over. No exception and no host allocation crosses it.
//
// Pointers in these structs are device addresses. Calls run in order on one stream and may return
// before the device has started, so a fault may be reported by a later call. Any thread may call.
// A call that fails leaves nothing for the caller to release.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bitgb::gpu {

// Changes with any change to this file.
inline constexpr uint32_t kInterfaceVersion = 5;

// Dimensions and counts go up to this.
inline constexpr uint32_t kLargest = INT32_MAX;

enum class Status : int32_t {
  Ok,
  Absent,      // no driver, or no device
  Unusable,    // an old driver, a device that lacks a feature, or a failed self-test
  NoCusparse,  // it does not load, or has failed; all else still works
  NoMemory,
  TooLarge,  // a result or a temporary would outgrow 32-bit indices
  Fault,
};

// The real built-in types, in the order of TypeCode.
enum class Kind : uint8_t {
  Bool,
  Int8,
  UInt8,
  Int16,
  UInt16,
  Int32,
  UInt32,
  Int64,
  UInt64,
  FP32,
  FP64
};

// The monoids come first.
enum class Op : uint8_t {
  Any,
  Min,
  Max,
  Plus,
  Times,
  Lor,
  Land,
  Lxor,
  Lxnor,
  Bor,
  Band,
  Bxor,
  Bxnor,
  First,
  Second,
  Pair,
  Minus,
  Div,
  Abs,  // of the first operand
  // These give 0 or 1.
  Eq,
  Ne,
  Lt,
  Le,
  Gt,
  Ge,
};

// Operands and result all have this kind.
struct Operator {
  Op op = Op::First;
  Kind kind = Kind::Bool;
};

// One value of any kind: its bytes, with anything above them.
using Cell = uint64_t;

enum class Presence : uint8_t { None, Bits, All };
enum class Values : uint8_t {
  Iso,    // each is `scalar`
  Ramp,   // entry i is the integer scalar + i
  Array,  // absent slots hold anything
};

// What a product counts as it writes its result.
struct Census {
  uint32_t entries;
  uint32_t words;  // of bits that are not zero; only from a sparse push
};

// The block of a vector's bits holds the bitmap, a Census, and room to list a quarter of the
// bitmap's words. Kernels clear bits 64 at a time, and load all the values that meet a tile, so
// both arrays have room to spare.
constexpr size_t bitmap_bytes(size_t size) { return (size + 63) / 64 * 8; }
constexpr size_t list_capacity(size_t size) { return bitmap_bytes(size) / 16 + 1; }
constexpr size_t bit_capacity(size_t size) {
  return bitmap_bytes(size) + sizeof(Census) + sizeof(uint32_t) * list_capacity(size);
}
constexpr size_t value_capacity(size_t size, size_t value_bytes) {
  return (size + 31) / 32 * 32 * value_bytes;
}

// A sparse vector lists some words of its bitmap, in any order, and all the others are zero.
struct WordList {
  uint64_t id = 0;  // 0 if there is no list; lists with one id are copies of each other
  uint32_t* words = nullptr;
  uint32_t count = 0;  // not 0
};

struct Vector {
  uint32_t size = 0;
  Kind kind = Kind::Bool;
  Presence presence = Presence::None;
  Values form = Values::Iso;
  uint32_t* bits = nullptr;  // those past the end of the last word are zero
  void* values = nullptr;
  Cell scalar = 0;
  WordList list{};
};

inline Census* census_in(uint32_t* bits, size_t size) {
  return reinterpret_cast<Census*>(bits + bitmap_bytes(size) / sizeof *bits);
}
inline uint32_t* list_in(uint32_t* bits, size_t size) {
  return reinterpret_cast<uint32_t*>(census_in(bits, size) + 1);
}

// How much of a block is not known to be zero: so many words that it lists, or any.
inline constexpr uint32_t kAnyWords = UINT32_MAX;

// An array of a vector, from the blocks that the plug-in keeps for reuse. A sparse vector's bits
// are cleared through their list, so that the next one need not clear them all.
struct Loan {
  size_t bytes = 0;  // not 0
  bool wants_zeros = false;
  void* data = nullptr;
  uint32_t dirty_when_taken = kAnyWords;
  mutable uint32_t dirty = kAnyWords;  // when it is given back
};

enum class Join : uint8_t {
  Intersection,
  Union,
  Repeat,  // x op x op ... op x, as many times as y says
  Filter,  // x itself, where x op y is true
};

// out<mask, replace> = accum(old, x op y), where out starts as old. The caller allocates the
// arrays of `out`; one that it leaves null is not computed.
struct Update {
  Vector x;
  Vector y;
  Operator op;
  Join join = Join::Intersection;
  Vector old;
  bool accumulates = false;
  Operator accum;
  Vector mask;  // by value; an empty one, complemented, allows everything
  bool complement = true;
  bool replace = false;
  Vector out;
  bool in_place = false;       // `out` has the arrays of `old`; not with replace
  bool zeroes_absent = false;  // so that the values are a dense operand for cuSPARSE
  // If there is this list, `out` is empty outside it, or, in place, stays as it is there. It is
  // copied to the list of `out`, if that has one.
  WordList within{};
  bool is_cleared = false;  // no bit of `out` has to be cleared outside the list
};

// out(i) = the monoid's sum of the values(k) whose indices(k) is i. Both are full, and the indices
// are in range. The monoid is on integers, and `out` has bits and values of 32 or 64 bits.
struct Scatter {
  Vector indices;
  Vector values;
  Operator monoid;
  Vector out;
};

// out(k) = x(indices(k)), where both are present. The indices are in range. As in an Update, a null
// array of `out` is not computed.
struct Gather {
  Vector indices;
  Vector x;
  Vector out;
};

struct Reduction {
  uint32_t entries = 0;
  Cell value = 0;  // if there are entries
};

// B2SR as in storage/b2sr/, with the bits padded to whole words. Size 1 is CSR, without bits.
struct Tiles {
  uint32_t size = 0;
  uint32_t rows = 0;  // in entries
  uint32_t cols = 0;
  uint32_t count = 0;
  uint32_t* offsets = nullptr;
  uint32_t* columns = nullptr;
  uint32_t* bits = nullptr;
};

// Consecutive tiles of one tile row: as much of it as one warp works on.
struct alignas(16) Piece {
  uint32_t tile_row;
  uint32_t begin;
  uint32_t end;
};

// How a pull kernel shares out a matrix. A team of lanes takes a whole tile row, unless it is long.
struct Schedule {
  uint32_t team_log2 = 0;
  uint32_t longest = 0;  // the most tiles that a team takes
  uint32_t piece_count = 0;
  Piece* pieces = nullptr;  // of the longer tile rows
};

// The paper's BMV schemes, and one for CSR with values.
enum class Scheme : uint8_t {
  BinBinBin,    // presence alone
  BinBinFull,   // the number of terms, as UInt32
  BinFullFull,  // the terms folded by a monoid
  Valued,       // the same, where each term is a product with a value of the matrix
};

// For Scheme::Valued. The values and x are arrays of the multiply's kind.
struct Weights {
  const void* values = nullptr;
  Operator multiply;
  bool matrix_first = true;  // among the multiply's operands
};

// y<mask> = a x, or its transpose times x if pushed. The caller allocates y.
struct Bmv {
  Tiles a;
  Schedule schedule;  // unless pushed
  bool push = false;
  Scheme scheme = Scheme::BinBinBin;
  Op monoid = Op::Any;
  Vector x;  // not empty; for BinFullFull an array or a ramp of y's kind, of 32 or 64 bits
  const uint32_t* mask = nullptr;
  bool complement = false;
  Vector y;
  Weights weights{};
  // A push that would read more tiles than this only clears y, and leaves the work to a pull.
  uint32_t most_pushed = kLargest;
  bool is_cleared = false;  // by such a push
  // The push is expected to reach little of y. It lists y's words, as far as there is room, and it
  // reads its edges twice rather than clear all of y's values.
  bool is_sparse = false;
  uint32_t dirty = kAnyWords;  // of y's bits

  // Whether y's Census is filled in. In an unmasked pull nearly every warp would add to it.
  bool counts_entries() const { return push || mask != nullptr; }
};

// left * right under a mask, all of one tile size. An absent operand has size 0.
struct Bmm {
  Tiles left;
  // A positive mask needs the transpose, except that a sum takes either. All else needs the rows.
  Tiles right;
  Tiles right_columns;
  Tiles mask;
  bool complement = false;
};

struct BmmResult {
  Tiles pattern;
  uint32_t entries = 0;
  uint32_t* counts = nullptr;  // in row-major order of the entries
};

// Holds for a count that, as a value of this kind, stands in that relation to the bound.
struct CountTest {
  Kind kind = Kind::UInt32;
  Operator relation{Op::Ne, Kind::UInt32};
  Cell bound = 0;
};

// Not empty, of FP32 or FP64.
struct Csr {
  Tiles pattern;
  Kind kind = Kind::FP32;
  void* values = nullptr;
};

// The pattern of a thin matrix, laid out as in cpu/spmm/vertex_words.hpp. It has at most kLargest
// words.
struct BitRows {
  uint32_t vertices = 0;
  uint32_t width = 0;         // later bits of a vertex are zero
  uint32_t stride = 0;        // words for each vertex
  uint64_t* words = nullptr;  // null if no bit is set

  constexpr size_t size() const { return size_t{vertices} * stride; }
};

// Allows the bits that are set in words of the output's shape, or those that are clear. Null words
// have none set.
struct BitMask {
  const uint64_t* words = nullptr;
  bool complement = true;
};

// y<mask> = a x over OR, or its transpose times x if pushed. The caller allocates y.
struct BitsSpmm {
  Tiles a;
  Schedule schedule;
  bool push = false;
  BitRows x;  // has words
  BitMask mask;
  BitRows y;
};

// out<mask> = x join y, on patterns of one shape. The caller allocates `out`.
struct BitsUpdate {
  const uint64_t* x = nullptr;  // as the words of BitRows
  const uint64_t* y = nullptr;
  Join join = Join::Union;                // or Intersection
  const uint64_t* accumulated = nullptr;  // is added where the mask allows
  const uint64_t* kept = nullptr;         // and this where it does not
  BitMask mask;
  BitRows out;
};

// y = a x under a monoid on 32 or 64 bits, where x and y have a dense row of values for each
// vertex. Neither has over kLargest values. The caller allocates y, of value_capacity.
struct ValuesSpmm {
  Tiles a;
  Schedule schedule;
  Operator monoid;
  uint32_t width = 0;
  void* x = nullptr;
  BitRows present;  // unless its words are null, the other slots of x are overwritten
  BitRows wanted;   // and likewise the other slots of y get anything
  void* y = nullptr;
};

struct Plugin {
  // The reason for the calling thread's last failure.
  const char* (*error)();
  // Openings are counted. The first one runs the self-test.
  Status (*open)(char* name, size_t capacity);
  void (*close)();

  Status (*allocate)(size_t bytes, void** block);
  void (*release)(void* block);
  Status (*take)(Loan* loan);
  void (*give_back)(const Loan* loan);
  Status (*upload)(void* block, const void* host, size_t bytes);
  Status (*download)(void* host, const void* block, size_t bytes);
  // Until the products so far have finished.
  Status (*wait)();

  Status (*update)(const Update* update);
  Status (*count)(const Vector* x, uint32_t* entries);
  Status (*reduce)(const Vector* x, Operator monoid, Reduction* result);
  Status (*gather)(const Gather* gather);
  Status (*scatter)(const Scatter* scatter);

  // These allocate the arrays of their results.
  Status (*pack)(const Tiles* csr, uint32_t size, Tiles* result);
  Status (*transpose)(const Tiles* tiles, Tiles* result);
  Status (*schedule)(const Tiles* tiles, Schedule* result);
  Status (*bmm)(const Bmm* product, bool counting, BmmResult* result);
  Status (*select)(const BmmResult* counted, const CountTest* test, BmmResult* result);
  Status (*spgemm)(const Csr* left, const Csr* right, Csr* result);

  // `done` is false if a push was over its limit.
  Status (*bmv)(const Bmv* product, bool* done);
  // The number of terms in the whole product. A mask must be positive.
  Status (*bmm_sum)(const Bmm* product, uint64_t* sum);
  // y = a x or its transpose times x, on dense arrays.
  Status (*spmv)(const Csr* a, bool transposed, const void* x, void* y);

  // The first two count the entries of their results.
  Status (*spmm_bits)(const BitsSpmm* product, uint64_t* entries);
  Status (*update_bits)(const BitsUpdate* update, uint64_t* entries);
  Status (*spmm_values)(const ValuesSpmm* product);
};

}  // namespace bitgb::gpu

// Null if the plug-in was built for another version.
extern "C" const bitgb::gpu::Plugin* bitgb_gpu_plugin(uint32_t interface_version);
