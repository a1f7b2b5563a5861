// The built-in unary operators: a formula for each name, and the table made from them.
#include <complex>
#include <numbers>

#include "GraphBLAS.h"
#include "algebra/builtin.hpp"
#include "algebra/loops.hpp"
#include "algebra/math.hpp"

namespace bitgb::builtin {
namespace {

// The formula with a loop of its own on real types. Any other is called for each value.
template <class Formula>
struct Common : Formula {};
template <class Formula>
Common(Formula) -> Common<Formula>;

template <class Formula>
constexpr bool kIsCommon = false;
template <class Formula>
constexpr bool kIsCommon<Common<Formula>> = true;

// Applies a function that the standard library has for real and for complex numbers.
template <class T, class Function>
T by_library(T x, Function function) {
  if constexpr (kIsComplex<T>) {
    const auto z = function(std::complex(x.re, x.im));
    return {z.real(), z.imag()};
  } else {
    return function(x);
  }
}

// The formula `real`, unless the operand is complex.
template <class OnReal, class OnComplex>
constexpr auto either(OnReal /*real*/, OnComplex /*complex*/) {
  return []<class T>(T x) { return std::conditional_t<kIsComplex<T>, OnComplex, OnReal>{}(x); };
}

#define BITGB_FORMULA(...) []<class T>(T x) { return __VA_ARGS__; }
#define BITGB_LIBRARY(name) BITGB_FORMULA(by_library(x, [](auto v) { return std::name(v); }))
#define BITGB_EACH_PART(name) \
  either(BITGB_FORMULA(std::name(x)), BITGB_FORMULA(T{std::name(x.re), std::name(x.im)}))

struct Copy {};
struct One {};
struct Positional {
  Position position;
  uint8_t offset;
};

constexpr Copy IDENTITY;
constexpr One ONE;
constexpr Positional POSITIONI{Position::FirstRow, 0}, POSITIONI1{Position::FirstRow, 1};
constexpr Positional POSITIONJ{Position::FirstCol, 0}, POSITIONJ1{Position::FirstCol, 1};

template <class T>
T negated(T x) {
  if constexpr (kIsComplex<T>) {
    return {-x.re, -x.im};
  } else if constexpr (kIsFloat<T>) {
    return -x;  // 0 - x would lose the sign of a zero
  } else {
    return scalar::Minus{}(T{}, x);
  }
}

template <class T>
auto magnitude(T x) {
  if constexpr (kIsComplex<T>) {
    return std::hypot(x.re, x.im);
  } else if constexpr (kIsFloat<T>) {
    return std::abs(x);
  } else {
    return x > 0 ? x : std::is_signed_v<T> ? negated(x) : x;
  }
}

constexpr auto AINV = Common{BITGB_FORMULA(negated(x))};
constexpr auto ABS = Common{BITGB_FORMULA(magnitude(x))};
constexpr auto MINV = Common{BITGB_FORMULA(scalar::divide(convert<T>(1), x))};
constexpr auto LNOT = Common{BITGB_FORMULA(convert<T>(x == 0))};
constexpr auto BNOT = Common{BITGB_FORMULA(static_cast<T>(~x))};
constexpr auto SQRT = Common{BITGB_LIBRARY(sqrt)};
constexpr auto SIGNUM =
    either(BITGB_FORMULA(std::isnan(x) ? x : static_cast<T>(int{x > 0} - int{x < 0})),
           BITGB_FORMULA(x == T{} ? T{} : T{x.re / magnitude(x), x.im / magnitude(x)}));

constexpr auto EXP = BITGB_LIBRARY(exp);
constexpr auto LOG = BITGB_LIBRARY(log);
constexpr auto SIN = BITGB_LIBRARY(sin);
constexpr auto COS = BITGB_LIBRARY(cos);
constexpr auto TAN = BITGB_LIBRARY(tan);
constexpr auto ASIN = BITGB_LIBRARY(asin);
constexpr auto ACOS = BITGB_LIBRARY(acos);
constexpr auto ATAN = BITGB_LIBRARY(atan);
constexpr auto SINH = BITGB_LIBRARY(sinh);
constexpr auto COSH = BITGB_LIBRARY(cosh);
constexpr auto TANH = BITGB_LIBRARY(tanh);
constexpr auto ASINH = BITGB_LIBRARY(asinh);
constexpr auto ACOSH = BITGB_LIBRARY(acosh);
constexpr auto ATANH = BITGB_LIBRARY(atanh);

constexpr auto EXP2 =
    either(BITGB_FORMULA(std::exp2(x)),
           BITGB_FORMULA(x.im == 0 ? T{std::exp2(x.re), 0} : scalar::power(T{2, 0}, x)));
constexpr auto LOG2 = either(BITGB_FORMULA(std::log2(x)),
                             BITGB_FORMULA(scalar::divide(LOG(x), convert<T>(std::numbers::ln2))));
constexpr auto LOG10 =
    either(BITGB_FORMULA(std::log10(x)),
           BITGB_FORMULA(scalar::divide(LOG(x), convert<T>(std::numbers::ln10))));

// The complex forms lose digits near zero, so they work in double precision.
constexpr FC64 shifted(FC64 x, double by) { return {x.re + by, x.im}; }
constexpr auto EXPM1 = either(BITGB_FORMULA(std::expm1(x)),
                              BITGB_FORMULA(convert<T>(shifted(EXP(convert<FC64>(x)), -1))));
constexpr auto LOG1P = either(BITGB_FORMULA(std::log1p(x)),
                              BITGB_FORMULA(convert<T>(LOG(shifted(convert<FC64>(x), 1)))));

constexpr auto CEIL = BITGB_EACH_PART(ceil);
constexpr auto FLOOR = BITGB_EACH_PART(floor);
constexpr auto ROUND = BITGB_EACH_PART(round);
constexpr auto TRUNC = BITGB_EACH_PART(trunc);

constexpr auto ISINF = Common{
    either(BITGB_FORMULA(std::isinf(x)), BITGB_FORMULA(std::isinf(x.re) || std::isinf(x.im)))};
constexpr auto ISNAN = Common{
    either(BITGB_FORMULA(std::isnan(x)), BITGB_FORMULA(std::isnan(x.re) || std::isnan(x.im)))};
constexpr auto ISFINITE = Common{BITGB_FORMULA(!ISINF(x) && !ISNAN(x))};

// The reentrant forms: plain lgamma writes the global signgam.
float log_gamma(float x, int sign = 0) { return lgammaf_r(x, &sign); }
double log_gamma(double x, int sign = 0) { return lgamma_r(x, &sign); }

template <class T>
std::pair<T, T> fraction_and_exponent(T x) {
  int exponent = 0;
  const T fraction = std::frexp(x, &exponent);
  return {fraction, static_cast<T>(exponent)};
}

constexpr auto CBRT = BITGB_FORMULA(std::cbrt(x));
constexpr auto LGAMMA = BITGB_FORMULA(log_gamma(x));
constexpr auto TGAMMA = BITGB_FORMULA(std::tgamma(x));
constexpr auto ERF = BITGB_FORMULA(std::erf(x));
constexpr auto ERFC = BITGB_FORMULA(std::erfc(x));
constexpr auto FREXPX = BITGB_FORMULA(fraction_and_exponent(x).first);
constexpr auto FREXPE = BITGB_FORMULA(fraction_and_exponent(x).second);

constexpr auto CREAL = BITGB_FORMULA(x.re);
constexpr auto CIMAG = BITGB_FORMULA(x.im);
constexpr auto CONJ = BITGB_FORMULA(T{x.re, -x.im});
constexpr auto CARG = BITGB_FORMULA(std::atan2(x.im, x.re));

template <class Formula, class T>
void apply_to_all(const UnaryOp& /*op*/, void* z, const void* x, size_t n, Coordinates /*at*/) {
  for_each_index(n, [=](size_t k) { store(z, k, Formula{}(load<T>(x, k))); });
}

template <class Formula, class T>
void apply_to_one(void* z, const void* x) {
  store(z, 0, Formula{}(load<T>(x)));
}

void copy_loop(const UnaryOp& op, void* z, const void* x, size_t n, Coordinates /*at*/) {
  copy_operand(op, z, x, n);
}

void one_loop(const UnaryOp& op, void* z, const void* /*x*/, size_t n, Coordinates /*at*/) {
  fill_with_one(op, z, n);
}

void position_loop(const UnaryOp& op, void* z, const void* /*x*/, size_t n, Coordinates at) {
  write_positions(op, z, op.position == Position::FirstRow ? at.rows : at.cols, n);
}

template <class T, class Formula>
constexpr UnaryOp unary_op([[maybe_unused]] Formula formula) {
  const Type* type = &builtin_type(kCodeOf<T>);
  UnaryOp op{{{ObjectKind::UnaryOp}, Opcode::Other, type, type}, call_unary};
  if constexpr (std::is_same_v<Formula, Copy>) {
    op.opcode = Opcode::Identity;
    op.loop = copy_loop;
  } else if constexpr (std::is_same_v<Formula, One>) {
    op.opcode = Opcode::Pair;
    op.reads_x = false;
    op.loop = one_loop;
  } else if constexpr (std::is_same_v<Formula, Positional>) {
    op.opcode = Opcode::Positional;
    op.reads_x = false;
    op.reads_indices = true;
    op.position = formula.position;
    op.offset = formula.offset;
    op.loop = position_loop;
  } else {
    op.z_type = &builtin_type(kCodeOf<decltype(formula(T{}))>);
    if constexpr (kIsCommon<Formula> && !kIsComplex<T>) {
      op.loop = apply_to_all<Formula, T>;
      if (std::is_same_v<const Formula, decltype(ABS)>) op.opcode = Opcode::Abs;
    } else {
      op.function.unary = apply_to_one<Formula, T>;
    }
  }
  return op;
}

constexpr Table<Unary, UnaryOp> unary_table() {
  Table<Unary, UnaryOp> table;
#define BITGB_DEFINE(symbol, TYPE, ctype, OP) \
  table.define(#symbol, Unary::OP, kCodeOf<TYPE>, unary_op<TYPE>(OP));
  BitGB_UNARY_OPS(BITGB_DEFINE);
  return table;
}

}  // namespace

constinit const Table<Unary, UnaryOp> kUnaryOps = unary_table();

}  // namespace bitgb::builtin
