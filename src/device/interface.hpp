// What the library and a GPU plug-in share: plain structs, and a table of functions that one C
// symbol hands over. No exception and no host allocation crosses it.
//
// Pointers in these structs are device addresses. Calls run in order on one stream and may return
// before the device has finished, so a fault may be reported by a later call. Any thread may call.
// A call that fails leaves nothing for the caller to release.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bitgb::gpu {

// Changes with any change to this file.
inline constexpr uint32_t kInterfaceVersion = 1;

// Dimensions and counts go up to this.
inline constexpr uint32_t kLargest = INT32_MAX;

enum class Status : int32_t {
  Ok,
  Absent,    // no driver, or no device
  Unusable,  // an old driver, a device that lacks a feature, or a failed self-test
  NoMemory,  // also work whose temporaries would outgrow 32-bit indices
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

struct Vector {
  uint32_t size = 0;
  Kind kind = Kind::Bool;
  Presence presence = Presence::None;
  Values form = Values::Iso;
  uint32_t* bits = nullptr;  // those past the end of the last word are zero
  void* values = nullptr;
  Cell scalar = 0;
};

enum class Join : uint8_t {
  Intersection,
  Union,
  Repeat,  // x op x op ... op x, as many times as y says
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

// Lets a pull kernel start anywhere among the tiles. A run is 32 consecutive tiles.
struct Schedule {
  uint32_t* ends = nullptr;       // for each run, a bit for each tile that ends its tile row
  uint32_t* ranks = nullptr;      // for each run and one more, the ends before it
  uint32_t* busy_rows = nullptr;  // the tile rows that have tiles, then zeros
};

// The paper's BMV schemes.
enum class Scheme : uint8_t {
  BinBinBin,    // presence alone
  BinBinFull,   // the number of terms, as UInt32
  BinFullFull,  // the terms folded by a monoid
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
};

// left * right under a mask, all of one tile size. An absent operand has size 0.
struct Bmm {
  Tiles left;
  Tiles right;          // needed unless the mask is positive
  Tiles right_columns;  // the transpose; needed except for an unmasked sum
  Tiles mask;
  bool complement = false;
};

struct BmmResult {
  Tiles pattern;
  uint32_t entries = 0;
  uint32_t* counts = nullptr;  // in row-major order of the entries
};

// Not empty, of FP32 or FP64.
struct Csr {
  Tiles pattern;
  Kind kind = Kind::FP32;
  void* values = nullptr;
};

struct Plugin {
  // The reason for the calling thread's last failure.
  const char* (*error)();
  // Openings are counted. The first one runs the self-test.
  Status (*open)(char* name, size_t capacity);
  void (*close)();

  Status (*allocate)(size_t bytes, void** block);
  void (*release)(void* block);
  Status (*upload)(void* block, const void* host, size_t bytes);
  Status (*download)(void* host, const void* block, size_t bytes);

  Status (*update)(const Update* update);
  Status (*count)(const Vector* x, uint32_t* entries);
  Status (*reduce)(const Vector* x, Operator monoid, Reduction* result);

  // These allocate the arrays of their results.
  Status (*pack)(const Tiles* csr, uint32_t size, Tiles* result);
  Status (*transpose)(const Tiles* tiles, Tiles* result);
  Status (*schedule)(const Tiles* tiles, Schedule* result);
  Status (*bmm)(const Bmm* product, bool counting, BmmResult* result);
  Status (*spgemm)(const Csr* left, const Csr* right, Csr* result);

  Status (*bmv)(const Bmv* product);
  // The number of terms in the whole product. A mask must be positive.
  Status (*bmm_sum)(const Bmm* product, uint64_t* sum);
  // y = a x or its transpose times x, on dense arrays.
  Status (*spmv)(const Csr* a, bool transposed, const void* x, void* y);
};

}  // namespace bitgb::gpu

// Null if the plug-in was built for another version.
extern "C" const bitgb::gpu::Plugin* bitgb_gpu_plugin(uint32_t interface_version);
