// The built-in binary operators: a formula for each name, and the table made from them.
#include "GraphBLAS.h"
#include "algebra/builtin.hpp"
#include "algebra/loops.hpp"
#include "algebra/math.hpp"

namespace bitgb::builtin {
namespace {

using Loop = decltype(BinaryOp::loop);

// Not inlined, so that the swapped form costs one jump.
template <class Formula, class T, class Z>
[[gnu::noinline]] void apply_to_all(const BinaryOp& /*op*/, void* z, const void* x, const void* y,
                                    size_t n, const BinaryCoordinates* /*at*/) {
  for_each_index(
      n, [=](size_t k) { store(z, k, convert<Z>(Formula{}(load<T>(x, k), load<T>(y, k)))); });
}

template <Loop Forward>
void apply_swapped(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
                   const BinaryCoordinates* at) {
  Forward(op, z, y, x, n, at);
}

template <class Formula, class X, class Y>
void apply_to_one(void* z, const void* x, const void* y) {
  store(z, 0, Formula{}(load<X>(x), load<Y>(y)));
}

void first_loop(const BinaryOp& op, void* z, const void* x, const void* /*y*/, size_t n,
                const BinaryCoordinates* /*at*/) {
  copy_operand(op, z, x, n);
}

void pair_loop(const BinaryOp& op, void* z, const void* /*x*/, const void* /*y*/, size_t n,
               const BinaryCoordinates* /*at*/) {
  fill_with_one(op, z, n);
}

void position_loop(const BinaryOp& op, void* z, const void* /*x*/, const void* /*y*/, size_t n,
                   const BinaryCoordinates* at) {
  const bool first = op.position == Position::FirstRow || op.position == Position::FirstCol;
  const bool row = op.position == Position::FirstRow || op.position == Position::SecondRow;
  const Coordinates& operand = first ? at->x : at->y;
  write_positions(op, z, row ? operand.rows : operand.cols, n);
}

// Each kind of formula below completes an operator whose three types start out as T.

// One loop for all types.
struct Untyped {
  Opcode opcode;
  Loop loop;
  bool reads_x = false;
  bool reads_y = false;
  Position position = Position::None;
  uint8_t offset = 0;

  template <class T>
  constexpr void complete(BinaryOp& op) const {
    op.opcode = opcode;
    op.loop = loop;
    op.reads_x = reads_x;
    op.reads_y = reads_y;
    op.reads_indices = position != Position::None;
    op.position = position;
    op.offset = offset;
  }
};

constexpr Untyped positional(Position position, uint8_t offset) {
  return {Opcode::Positional, position_loop, false, false, position, offset};
}

enum Variant { kPlain = 0, kSwapped = 1, kInOperandType = 2 };

// A loop for each type.
template <class Formula, int Variants = kPlain>
struct Common {
  Opcode opcode = Opcode::Other;
  Opcode on_bool = Opcode::Other;

  template <class T>
  constexpr void complete(BinaryOp& op) const {
    using Z =
        std::conditional_t<(Variants & kInOperandType) != 0, T, decltype(Formula{}(T{}, T{}))>;
    constexpr Loop forward = apply_to_all<Formula, LoopType<Formula, T>, LoopType<Formula, Z>>;
    op.opcode = kIsBool<T> ? on_bool : opcode;
    op.z_type = &builtin_type(kCodeOf<Z>);
    if constexpr ((Variants & kSwapped) != 0) {
      op.loop = apply_swapped<forward>;
    } else {
      op.loop = forward;
    }
  }
};

// A function of single values. Y is the second operand's type, or the first one's if void.
template <class Formula, class Y = void>
struct Rare {
  template <class T>
  constexpr void complete(BinaryOp& op) const {
    using Second = std::conditional_t<std::is_void_v<Y>, T, Y>;
    op.z_type = &builtin_type(kCodeOf<decltype(Formula{}(T{}, Second{}))>);
    op.y_type = &builtin_type(kCodeOf<Second>);
    op.function.binary = apply_to_one<Formula, T, Second>;
  }
};

template <class Y = void, class Formula>
constexpr Rare<Formula, Y> rare(Formula /*formula*/) {
  return {};
}

struct Divide {
  template <class T>
  T operator()(T x, T y) const {
    return scalar::divide(x, y);
  }
};

template <class T>
constexpr int kBits = 8 * sizeof(T);

// Bits count from 1, and one that the type does not have is no bit at all.
template <class T>
T bit(T number) {
  return number >= 1 && number <= kBits<T> ? static_cast<T>(uint64_t{1} << (number - 1)) : T{0};
}

// To the left for a positive count. To the right, the sign is extended.
template <class T>
T shift(T x, int8_t count) {
  if (count >= 0) return count < kBits<T> ? static_cast<T>(convert<uint64_t>(x) << count) : T{0};
  if (-count < kBits<T>) return static_cast<T>(x >> -count);
  return static_cast<T>(x >> (kBits<T> - 1) >> 1);
}

#define BITGB_FORMULA(...) []<class T>(T x, auto y) { return __VA_ARGS__; }

constexpr Untyped FIRST{Opcode::First, first_loop, true, false};
constexpr Untyped SECOND{Opcode::Second, apply_swapped<first_loop>, false, true};
constexpr Untyped ANY{Opcode::Any, apply_swapped<first_loop>, true, true};
constexpr Untyped PAIR{Opcode::Pair, pair_loop}, ONEB = PAIR;

constexpr Untyped FIRSTI = positional(Position::FirstRow, 0);
constexpr Untyped FIRSTI1 = positional(Position::FirstRow, 1);
constexpr Untyped FIRSTJ = positional(Position::FirstCol, 0);
constexpr Untyped FIRSTJ1 = positional(Position::FirstCol, 1);
constexpr Untyped SECONDI = positional(Position::SecondRow, 0);
constexpr Untyped SECONDI1 = positional(Position::SecondRow, 1);
constexpr Untyped SECONDJ = positional(Position::SecondCol, 0);
constexpr Untyped SECONDJ1 = positional(Position::SecondCol, 1);

constexpr Common<scalar::Plus> PLUS{Opcode::Plus, Opcode::Lor};
constexpr Common<scalar::Minus> MINUS{Opcode::Minus, Opcode::Lxor};
constexpr Common<scalar::Minus, kSwapped> RMINUS{Opcode::Other, Opcode::Lxor};
constexpr Common<scalar::Times> TIMES{Opcode::Times, Opcode::Land};
constexpr Common<Divide> DIV{Opcode::Div, Opcode::First};
constexpr Common<Divide, kSwapped> RDIV{Opcode::Other, Opcode::Second};
constexpr Common<scalar::Min> MIN{Opcode::Min, Opcode::Land};
constexpr Common<scalar::Max> MAX{Opcode::Max, Opcode::Lor};

constexpr Common<scalar::Eq> EQ{Opcode::Other, Opcode::Lxnor};
constexpr Common<scalar::Ne> NE{Opcode::Other, Opcode::Lxor};
constexpr Common<scalar::Lt> LT;
constexpr Common<scalar::Le> LE;
constexpr Common<scalar::Lt, kSwapped> GT;
constexpr Common<scalar::Le, kSwapped> GE;
constexpr Common<scalar::Eq, kInOperandType> ISEQ{Opcode::Other, Opcode::Lxnor};
constexpr Common<scalar::Ne, kInOperandType> ISNE{Opcode::Other, Opcode::Lxor};
constexpr Common<scalar::Lt, kInOperandType> ISLT;
constexpr Common<scalar::Le, kInOperandType> ISLE;
constexpr Common<scalar::Lt, kInOperandType | kSwapped> ISGT;
constexpr Common<scalar::Le, kInOperandType | kSwapped> ISGE;

constexpr Common<scalar::Lor> LOR{Opcode::Other, Opcode::Lor};
constexpr Common<scalar::Land> LAND{Opcode::Other, Opcode::Land};
constexpr Common<scalar::Lxor> LXOR{Opcode::Other, Opcode::Lxor};
constexpr Common<scalar::Bor> BOR{Opcode::Bor};
constexpr Common<scalar::Band> BAND{Opcode::Band};
constexpr Common<scalar::Bxor> BXOR{Opcode::Bxor};
constexpr Common<scalar::Bxnor> BXNOR{Opcode::Bxnor};

constexpr auto BGET = rare(BITGB_FORMULA(static_cast<T>((x & bit(y)) != 0)));
constexpr auto BSET = rare(BITGB_FORMULA(static_cast<T>(x | bit(y))));
constexpr auto BCLR = rare(BITGB_FORMULA(static_cast<T>(x & ~bit(y))));
constexpr auto BSHIFT = rare<int8_t>(BITGB_FORMULA(shift(x, y)));

constexpr auto POW = rare(BITGB_FORMULA(scalar::power(x, y)));
constexpr auto ATAN2 = rare(BITGB_FORMULA(std::atan2(x, y)));
constexpr auto HYPOT = rare(BITGB_FORMULA(std::hypot(x, y)));
constexpr auto FMOD = rare(BITGB_FORMULA(std::fmod(x, y)));
constexpr auto REMAINDER = rare(BITGB_FORMULA(std::remainder(x, y)));
constexpr auto LDEXP = rare(BITGB_FORMULA(std::ldexp(x, convert<int32_t>(y))));
constexpr auto COPYSIGN = rare(BITGB_FORMULA(std::copysign(x, y)));
constexpr auto CMPLX = rare(BITGB_FORMULA(Complex<T>{x, y}));

template <class T, class Formula>
constexpr BinaryOp binary_op(Formula formula) {
  const Type* type = &builtin_type(kCodeOf<T>);
  BinaryOp op{{{ObjectKind::BinaryOp}, Opcode::Other, type, type, type, true, true}, call_binary};
  formula.template complete<T>(op);
  return op;
}

constexpr Table<Binary, BinaryOp> binary_table() {
  Table<Binary, BinaryOp> table;
#define BITGB_DEFINE(symbol, TYPE, ctype, OP) \
  table.define(#symbol, Binary::OP, kCodeOf<TYPE>, binary_op<TYPE>(OP));
  BitGB_BINARY_OPS(BITGB_DEFINE);
  return table;
}

}  // namespace

constinit const Table<Binary, BinaryOp> kBinaryOps = binary_table();

}  // namespace bitgb::builtin
