// Operators. Each is a loop over a batch, so a call pays one indirect call for many values.
//
// Operands arrive already cast to the operator's types. An operand that the operator ignores may
// be null. z may be the very array that x or y is, if their types agree. A built-in loop accepts
// any bit pattern without a trap, so it may run over the absent slots of a bitmap; a user's
// function must see only real values.
#pragma once

#include "algebra/type.hpp"

namespace bitgb {

// What an operator computes, as far as a kernel or a shortcut needs to know. Boolean operators
// carry the code of what they amount to: PLUS and MAX on BOOL are Lor, TIMES and MIN are Land.
// The four logical codes occur on BOOL alone.
enum class Opcode : uint8_t {
  User,
  Other,  // built in, and known only by its loop
  Identity,
  Abs,  // on real types
  RowIndex,
  First,
  Second,
  Pair,  // also the unary ONE
  Any,
  Min,
  Max,
  Plus,
  Minus,
  Times,
  Div,
  Lor,
  Land,
  Lxor,
  Lxnor,
  Bor,
  Band,
  Bxor,
  Bxnor,
  Positional,  // see `position`
  Tril,
  Triu,
  Diag,
  Offdiag,
  ColLe,
  ColGt,
  RowLe,
  RowGt,
  ValueEq,
  ValueNe,
  ValueLt,
  ValueLe,
  ValueGt,
  ValueGe,
};

// The index that a positional operator returns: z = index + offset. A unary one uses the First
// pair. In a product the first operand stands at (i, k) and the second at (k, j).
enum class Position : uint8_t { None, FirstRow, FirstCol, SecondRow, SecondCol };

// Where the values of a batch stand. Needed only by operators that read indices.
struct Coordinates {
  const Index* rows = nullptr;
  const Index* cols = nullptr;
};

// The loops of an operator given as C source, with its function inlined (jit/source.cpp).
struct CompiledLoops {
  // `indices` has the arrays of x's rows and columns, then of y's, as far as the operator reads
  // them. `theta` is the value that the batch shares, which for an index-unary operator is its y.
  void (*loop)(void* z, const void* x, const void* y, size_t n, const Index* const* indices,
               const void* theta) = nullptr;
  // Only for an operator that can make a monoid. `terminal` may be null.
  void (*fold)(void* z, const void* x, size_t n, const void* terminal) = nullptr;
};

struct Operator : Object {
  Opcode opcode;
  const Type* z_type;
  const Type* x_type;            // what GrB_get reports; may be null if x is not read
  const Type* y_type = nullptr;  // null for unary operators
  bool reads_x = true;           // an unread operand puts no demand on its type
  bool reads_y = false;
  bool reads_indices = false;
  Position position = Position::None;
  uint8_t offset = 0;

  // For an operator whose loop calls a function for each value: a user's, or a rare built-in one.
  union {
    GxB_unary_function unary;
    GxB_binary_function binary;
    GxB_index_unary_function index_unary;
    GxB_index_binary_function index_binary;
  } function = {};
  const Type* theta_type = nullptr;  // of an index-binary operator
  const void* theta = nullptr;
  SourceText source = {};
  CompiledLoops compiled = {};

  bool is_user() const { return opcode == Opcode::User; }
};

struct UnaryOp : Operator {
  void (*loop)(const UnaryOp& op, void* z, const void* x, size_t n, Coordinates at);

  void operator()(void* z, const void* x, size_t n, Coordinates at = {}) const {
    loop(*this, z, x, n, at);
  }
};

struct BinaryCoordinates {
  Coordinates x;
  Coordinates y;
};

// One made from a GxB_IndexBinaryOp is a user operator that reads indices.
struct BinaryOp : Operator {
  void (*loop)(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
               const BinaryCoordinates* at);

  void operator()(void* z, const void* x, const void* y, size_t n,
                  const BinaryCoordinates* at = nullptr) const {
    loop(*this, z, x, y, n, at);
  }
};

// Only the makings of a BinaryOp: it has no theta yet, and so no loop.
struct IndexBinaryOp : Operator {};

// y is one value for the whole batch.
struct IndexUnaryOp : Operator {
  void (*loop)(const IndexUnaryOp& op, void* z, const void* x, const void* y, size_t n,
               Coordinates at);

  void operator()(void* z, const void* x, const void* y, size_t n, Coordinates at) const {
    loop(*this, z, x, y, n, at);
  }
};

struct Monoid : Object {
  const BinaryOp* op;
  const void* identity;
  const void* terminal;  // null if there is none
  // *z = *z op x[0] op ... op x[n - 1], in any grouping. May stop at the terminal value.
  void (*fold_loop)(const Monoid& monoid, void* z, const void* x, size_t n);

  const Type& type() const { return *op->z_type; }
  Opcode opcode() const { return op->opcode; }
  void fold(void* z, const void* x, size_t n) const { fold_loop(*this, z, x, n); }
  // Whether x op x is x.
  bool is_idempotent() const {
    const Opcode code = opcode();
    return code == Opcode::Any || code == Opcode::Min || code == Opcode::Max ||
           code == Opcode::Lor || code == Opcode::Land || code == Opcode::Bor ||
           code == Opcode::Band;
  }
};

struct Semiring : Object {
  const Monoid* add;
  const BinaryOp* multiply;
};

// z[k] = x[k] op x[k] op ... op x[k], counts[k] >= 1 times, in O(log count) steps. z may be x.
void repeat(const Monoid& monoid, void* z, const void* x, const Index* counts, size_t n);

// The built-in operator or monoid of that code on a built-in type, or null if there is none.
const BinaryOp* builtin_binary_op(Opcode opcode, TypeCode type);
const Monoid* builtin_monoid(Opcode opcode, TypeCode type);

// For messages: the operator's name, or "a user-defined operator".
const char* operator_name(const Operator& op);

}  // namespace bitgb
