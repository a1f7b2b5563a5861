// Built-in operators on edge values, with results worked out by hand.
#include <cmath>
#include <vector>

#include "algebra/values.hpp"

using namespace test;

namespace {

constexpr double kNaN = NAN;
constexpr double kInf = INFINITY;

template <class Z, class X>
Z unary(GrB_UnaryOp op, X x) {
  const Scalar z = new_scalar(Typed<Z>::type());
  OK(GrB_Matrix_apply(as_matrix(z), nullptr, nullptr, op, as_matrix(scalar_of(x)), nullptr));
  return value_of<Z>(z);
}

// In the type Z, which every value here fits.
template <class Z, class X = Z>
Z binary(GrB_BinaryOp op, std::type_identity_t<X> x, std::type_identity_t<X> y) {
  const Scalar z = new_scalar(Typed<Z>::type());
  OK(GrB_Matrix_eWiseMult_BinaryOp(as_matrix(z), nullptr, nullptr, op, as_matrix(scalar_of(x)),
                                   as_matrix(scalar_of(y)), nullptr));
  return value_of<Z>(z);
}

int64_t integer(GrB_BinaryOp op, int64_t x, int64_t y) { return binary<int64_t>(op, x, y); }
double real(GrB_BinaryOp op, double x, double y) { return binary<double>(op, x, y); }

template <class To, class From>
To cast(From x) {
  return value_of<To>(scalar_of(x));
}

bool is(GxB_FC64_t z, double re, double im) { return __real__ z == re && __imag__ z == im; }

double reduce(GrB_Monoid monoid, GrB_Type type, const std::vector<double>& values) {
  const Vector vector = new_vector(type, values.size());
  for (size_t at = 0; at < values.size(); ++at)
    OK(GrB_Vector_setElement_FP64(vector, values[at], at));
  double result = 0;
  OK(GrB_Vector_reduce_FP64(&result, nullptr, monoid, vector, nullptr));
  return result;
}

// At row 7 and column 2.
int64_t at_7_2(GrB_IndexUnaryOp op, int64_t y) {
  const Matrix matrix = new_matrix(GrB_INT64, 8, 8);
  OK(GrB_Matrix_setElement_INT64(matrix, 0, 7, 2));
  OK(GrB_Matrix_apply_IndexOp_INT64(matrix, nullptr, nullptr, op, matrix, y, nullptr));
  int64_t z = 0;
  OK(GrB_Matrix_extractElement_INT64(&z, matrix, 7, 2));
  return z;
}

}  // namespace

TEST_CASE("a float saturates as an integer, and NaN gives 0") {
  CHECK(cast<int8_t>(-2.9) == -2);
  CHECK(cast<int8_t>(300.0) == 127);
  CHECK(cast<uint8_t>(-1.0) == 0);
  CHECK(cast<int32_t>(2147483648.0F) == INT32_MAX);
  CHECK(cast<int32_t>(2147483520.0F) == 2147483520);
  CHECK(cast<int64_t>(-kInf) == INT64_MIN);
  CHECK(cast<int64_t>(0x1p63) == INT64_MAX);
  CHECK(cast<uint64_t>(0x1p63) == uint64_t{1} << 63);
  CHECK(cast<uint64_t>(0x1p64) == UINT64_MAX);
  CHECK(cast<int16_t>(kNaN) == 0);
  CHECK(cast<bool>(kNaN));
  CHECK_FALSE(cast<bool>(-0.0));
}

TEST_CASE("integers wrap in a cast, and complex numbers lose their imaginary part") {
  CHECK(cast<int8_t>(int32_t{200}) == -56);
  CHECK(cast<uint64_t>(int8_t{-1}) == UINT64_MAX);
  CHECK(cast<int64_t>(uint8_t{255}) == 255);
  CHECK(cast<bool>(int32_t{256}));
  CHECK(cast<int32_t>(GxB_CMPLX(-3.5, 9)) == -3);
  CHECK(cast<bool>(GxB_CMPLX(0, 1)));
  CHECK(is(cast<GxB_FC64_t>(int8_t{-4}), -4, 0));
}

TEST_CASE("integer arithmetic wraps and never traps") {
  CHECK(integer(GrB_PLUS_INT64, INT64_MAX, 1) == INT64_MIN);
  CHECK(integer(GrB_TIMES_UINT16, 65535, 65535) == 1);
  CHECK(integer(GxB_RMINUS_UINT8, 5, 3) == 254);
  CHECK(integer(GrB_DIV_INT32, 0, 0) == 0);
  CHECK(integer(GrB_DIV_INT32, 5, 0) == INT32_MAX);
  CHECK(integer(GrB_DIV_INT32, -5, 0) == INT32_MIN);
  CHECK(integer(GrB_DIV_INT64, INT64_MIN, -1) == INT64_MIN);
  CHECK(integer(GrB_DIV_UINT8, 200, 255) == 0);
  CHECK(integer(GxB_RDIV_INT8, 2, -7) == -3);
  CHECK(integer(GxB_POW_INT8, 2, 7) == 127);
  CHECK(integer(GxB_POW_INT8, 2, -1) == 0);
  CHECK(unary<int32_t>(GrB_ABS_INT32, INT32_MIN) == INT32_MIN);
  CHECK(unary<int32_t>(GrB_AINV_UINT8, 1) == 255);
  CHECK(unary<int32_t>(GrB_MINV_UINT16, 0) == 65535);
}

TEST_CASE("arithmetic on BOOL amounts to logic") {
  // The results for (0,0), (0,1), (1,0) and (1,1), as decimal digits.
  const auto table = [](GrB_BinaryOp op) {
    std::string digits;
    for (const int pair : {0, 1, 2, 3}) digits += std::to_string(integer(op, pair / 2, pair % 2));
    return digits;
  };
  CHECK(table(GrB_PLUS_BOOL) == "0111");
  CHECK(table(GrB_MINUS_BOOL) == "0110");
  CHECK(table(GrB_MIN_BOOL) == "0001");
  CHECK(table(GrB_DIV_BOOL) == "0011");
  CHECK(table(GxB_RDIV_BOOL) == "0101");
  CHECK(table(GxB_POW_BOOL) == "1011");
  CHECK(table(GrB_GT_BOOL) == "0010");
  CHECK(table(GxB_ISLE_BOOL) == "1101");
  CHECK(unary<bool>(GrB_AINV_BOOL, true));
  CHECK(unary<bool>(GrB_MINV_BOOL, false));
}

TEST_CASE("bits count from 1, and shifts may leave the type") {
  CHECK(integer(GxB_BGET_INT8, -128, 8) == 1);
  CHECK(integer(GxB_BGET_INT8, -128, 9) == 0);
  CHECK(integer(GxB_BSET_INT64, 0, 64) == INT64_MIN);
  CHECK(integer(GxB_BSET_UINT8, 6, 0) == 6);
  CHECK(integer(GxB_BCLR_UINT8, 6, 2) == 4);
  CHECK(integer(GxB_BSHIFT_INT8, 3, 6) == -64);
  CHECK(integer(GxB_BSHIFT_INT16, -8, -2) == -2);
  CHECK(integer(GxB_BSHIFT_INT32, -8, -128) == -1);
  CHECK(integer(GxB_BSHIFT_UINT32, UINT32_MAX, -32) == 0);
  CHECK(integer(GxB_BSHIFT_INT64, 1, 64) == 0);
  CHECK(integer(GrB_BXNOR_UINT8, 0x0f, 0x3c) == 0xcc);
}

TEST_CASE("NaN and signed zeros") {
  CHECK(real(GrB_MIN_FP64, kNaN, 2) == 2);
  CHECK(real(GrB_MAX_FP32, 2, kNaN) == 2);
  CHECK(std::isnan(real(GrB_MAX_FP64, kNaN, kNaN)));
  CHECK(std::isnan(real(GxB_POW_FP64, 1, kNaN)));
  CHECK(std::isnan(real(GxB_POW_FP32, kNaN, 0)));
  CHECK(real(GrB_GE_FP64, kNaN, 1) == 0);
  CHECK(real(GxB_LAND_FP64, kNaN, -3) == 1);
  CHECK(real(GxB_LDEXP_FP64, 3, 2.9) == 12);
  CHECK(std::signbit(unary<double>(GrB_AINV_FP64, 0.0)));
  CHECK(unary<double>(GxB_SIGNUM_FP64, -kInf) == -1);
  CHECK(unary<double>(GxB_ROUND_FP64, -2.5) == -3);
  CHECK(unary<double>(GxB_FREXPE_FP32, 12.0) == 4);
}

TEST_CASE("complex operators") {
  using C = GxB_FC64_t;
  CHECK(is(binary<C>(GxB_TIMES_FC32, GxB_CMPLX(1, 2), GxB_CMPLX(3, 4)), -5, 10));
  CHECK(is(binary<C>(GxB_DIV_FC64, GxB_CMPLX(0x1p1000, 0), GxB_CMPLX(0x1p1000, 0x1p1000)), 0.5,
           -0.5));
  CHECK(is(binary<C>(GxB_DIV_FC64, GxB_CMPLX(1, 1), GxB_CMPLX(kInf, -kInf)), 0, 0));
  CHECK(is(binary<C>(GxB_POW_FC64, GxB_CMPLX(-2, 0), GxB_CMPLX(3, 0)), -8, 0));
  CHECK(is(binary<C, double>(GxB_CMPLX_FP64, 1, kInf), 1, kInf));
  CHECK(is(unary<C>(GxB_SQRT_FC64, GxB_CMPLX(-4, 0)), 0, 2));
  CHECK(is(unary<C>(GxB_SIGNUM_FC64, GxB_CMPLX(0, -9)), 0, -1));
  CHECK(is(unary<C>(GxB_FLOOR_FC32, GxB_CMPLX(1.5, -1.5)), 1, -2));
  CHECK(unary<double>(GxB_ABS_FC64, GxB_CMPLX(3, 4)) == 5);
  CHECK_FALSE(unary<bool>(GxB_ISFINITE_FC64, GxB_CMPLX(0, kNaN)));
}

TEST_CASE("index operators") {
  CHECK(at_7_2(GrB_ROWINDEX_INT32, 10) == 17);
  CHECK(at_7_2(GrB_COLINDEX_INT64, -3) == -1);
  CHECK(at_7_2(GrB_DIAGINDEX_INT64, 1) == 2 - 7 + 1);
  CHECK(at_7_2(GxB_FLIPDIAGINDEX_INT32, 1) == 7 - 2 - 1);
  CHECK(at_7_2(GrB_TRIL, INT64_MAX) == 1);
  CHECK(at_7_2(GrB_TRIU, -4) == 0);
  CHECK(at_7_2(GrB_DIAG, -5) == 1);
  CHECK(at_7_2(GrB_ROWGT, -1) == 1);
}

TEST_CASE("a fold meets a value wherever it stands") {
  // Around the widths of the lanes and the stride of the terminal test.
  const size_t size = GENERATE(1, 15, 16, 33, 1024, 1025, 2051);
  for (const size_t at : {size_t{0}, size / 2, size - 1}) {
    CAPTURE(size, at);
    const auto all_but_one = [&](double others, double one) {
      std::vector<double> values(size, others);
      values[at] = one;
      return values;
    };
    const auto count = static_cast<double>(size);
    CHECK(reduce(GrB_PLUS_MONOID_FP32, GrB_FP32, all_but_one(1, 5)) == count + 4);
    CHECK(reduce(GrB_MIN_MONOID_FP64, GrB_FP64, all_but_one(kNaN, 3)) == 3);
    CHECK(reduce(GrB_MAX_MONOID_INT8, GrB_INT8, all_but_one(-9, 127)) == 127);
    CHECK(reduce(GrB_TIMES_MONOID_INT32, GrB_INT32, all_but_one(1, -6)) == -6);
    CHECK(reduce(GrB_LOR_MONOID_BOOL, GrB_BOOL, all_but_one(0, 1)) == 1);
    CHECK(reduce(GrB_LAND_MONOID_BOOL, GrB_BOOL, all_but_one(1, 0)) == 0);
    CHECK(reduce(GrB_LXOR_MONOID_BOOL, GrB_BOOL, all_but_one(1, 0)) == (size - 1) % 2);
    CHECK(reduce(GrB_LXNOR_MONOID_BOOL, GrB_BOOL, all_but_one(0, 1)) == size % 2);
  }
}

TEST_CASE("one value is folded a huge number of times in few steps") {
  const GrB_Index size = (GrB_Index{1} << 40) + 3;
  const Vector threes = new_vector(GrB_UINT8, size);
  OK(GrB_Vector_assign_UINT8(threes, nullptr, nullptr, 3, GrB_ALL, size, nullptr));
  const auto folded = [&](GrB_Monoid monoid) {
    uint64_t result = 0;
    OK(GrB_Vector_reduce_UINT64(&result, nullptr, monoid, threes, nullptr));
    return result;
  };
  CHECK(folded(GrB_PLUS_MONOID_UINT64) == 3 * size);
  CHECK(folded(GrB_TIMES_MONOID_UINT8) == 27);  // 3^64 is 1 modulo 256
  CHECK(folded(GxB_BXOR_UINT8_MONOID) == 3);
}
