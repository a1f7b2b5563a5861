// Types and operators given only as C source: what they compute.
#include <cstring>
#include <vector>

#include "algebra/sources.hpp"
#include "algebra/values.hpp"

using namespace test;

namespace {

constexpr int64_t kLength = 3000;  // several batches, and a remainder

// [0, 1, 2, ...]
Vector ramp() {
  Vector vector = new_vector(GrB_INT64, kLength);
  OK(GrB_Vector_assign_INT64(vector, nullptr, nullptr, 0, GrB_ALL, kLength, nullptr));
  OK(GrB_Vector_apply_IndexOp_INT64(vector, nullptr, nullptr, GrB_ROWINDEX_INT64, vector, 0,
                                    nullptr));
  return vector;
}

template <class Formula>
void check_each(GrB_Vector vector, Formula formula) {
  std::vector<int64_t> values(kLength), expected(kLength);
  GrB_Index count = kLength;
  OK(GrB_Vector_extractTuples_INT64(nullptr, values.data(), &count, vector));
  for (int64_t k = 0; k < kLength; ++k) expected[k] = formula(k);
  CHECK(values == expected);
}

int64_t element(GrB_Matrix matrix, GrB_Index row, GrB_Index col) {
  int64_t value = -1;
  OK(GrB_Matrix_extractElement_INT64(&value, matrix, row, col));
  return value;
}

BinaryOp binary_op(GrB_Type type, const char* name, const std::string& definition) {
  BinaryOp op;
  OK(GxB_BinaryOp_new(op.out(), nullptr, type, type, type, name, definition.c_str()));
  return op;
}

}  // namespace

TEST_CASE_METHOD(FreshCache, "a unary operator from source, named like a function of libc") {
  UnaryOp op;
  OK(GxB_UnaryOp_new(op.out(), nullptr, GrB_INT64, GrB_INT32, "sleep",
                     "#define n 3\n"
                     "static int64_t k(int64_t x) { return n * x; }\n"
                     "void sleep(int64_t* z, const int32_t* x) { *z = k(*x); } // no newline"));
  const Vector vector = ramp();
  OK(GrB_Vector_apply(vector, nullptr, nullptr, op, vector, nullptr));
  check_each(vector, [](int64_t k) { return 3 * k; });
}

TEST_CASE_METHOD(FreshCache, "a binary operator from source may write z before it reads x and y") {
  const BinaryOp op = binary_op(GrB_INT64, "mix",
                                "void mix(int64_t* z, int64_t* x, int64_t* y) "
                                "{ *z = 7; *z += 10 * *x; *z -= *y; };");
  const Vector sums = ramp();
  const Vector other = ramp();
  OK(GrB_Vector_assign(sums, nullptr, op, other, GrB_ALL, kLength, nullptr));
  check_each(sums, [](int64_t k) { return 7 + 9 * k; });
  OK(GrB_Vector_apply_BinaryOp1st_INT64(other, nullptr, nullptr, op, 2, other, nullptr));
  check_each(other, [](int64_t k) { return 27 - k; });
}

TEST_CASE_METHOD(FreshCache, "index operators from source get each index in its place") {
  const Matrix a = new_matrix(GrB_INT64, 9, 9);
  const Matrix b = new_matrix(GrB_INT64, 9, 9);
  const Matrix c = new_matrix(GrB_INT64, 9, 9);
  OK(GrB_Matrix_setElement_INT64(a, 1, 2, 3));
  OK(GrB_Matrix_setElement_INT64(b, 4, 3, 5));

  IndexUnaryOp unary;
  OK(GxB_IndexUnaryOp_new(
      unary.out(), nullptr, GrB_INT64, GrB_INT64, GrB_INT8, "digits",
      "void digits(int64_t* z, const int64_t* x, GrB_Index i, GrB_Index j, const int8_t* y) "
      "{ *z = *x * 1000 + i * 100 + j * 10 + *y; }"));
  OK(GrB_Matrix_apply_IndexOp_INT64(c, nullptr, nullptr, unary, a, 4, nullptr));
  CHECK(element(c, 2, 3) == 1234);

  GxB_IndexBinaryOp general = nullptr;
  OK(GxB_IndexBinaryOp_new(
      &general, nullptr, GrB_INT64, GrB_INT64, GrB_INT16, GrB_FP32, "digits",
      "void digits(int64_t* z, const int64_t* x, GrB_Index ix, GrB_Index jx, const int16_t* y,\n"
      "            GrB_Index iy, GrB_Index jy, const float* theta) {\n"
      "  const int64_t all[] = {*x, ix, jx, *y, iy, jy, *theta};\n"
      "  *z = 0;\n"
      "  for (int k = 0; k < 7; ++k) *z = 10 * *z + all[k];\n"
      "}"));
  BinaryOp bound;
  OK(GxB_BinaryOp_new_IndexOp(bound.out(), general, scalar_of(6.0F)));
  OK(GxB_IndexBinaryOp_free(&general));
  Semiring semiring;
  OK(GrB_Semiring_new(semiring.out(), GrB_PLUS_MONOID_INT64, bound));
  OK(GrB_mxm(c, nullptr, nullptr, semiring, a, b, nullptr));
  CHECK(element(c, 2, 5) == 1234356);
}

TEST_CASE_METHOD(FreshCache, "a monoid from source folds, and stops at its terminal value") {
  const BinaryOp op = binary_op(
      GrB_INT64, "add",
      "void add(int64_t* z, const int64_t* x, const int64_t* y) { *z = 0; *z += *x + *y; }");
  const Vector vector = ramp();
  Monoid monoid;
  int64_t sum = 0;
  OK(GrB_Monoid_new_INT64(monoid.out(), op, 0));
  OK(GrB_Vector_reduce_INT64(&sum, nullptr, monoid, vector, nullptr));
  CHECK(sum == kLength * (kLength - 1) / 2);

  // 10 is no true terminal of a sum, so the result shows where the fold stopped.
  OK(GxB_Monoid_terminal_new_INT64(monoid.out(), op, 0, 10));
  OK(GrB_Vector_reduce_INT64(&sum, nullptr, monoid, vector, nullptr));
  CHECK(sum == 10);
}

TEST_CASE_METHOD(FreshCache, "a type from source has the compiler's size, and serves a semiring") {
  const size_t length = GENERATE(3, 1000);  // the second is too large to be copied for each call
  Type type;
  const std::string definition =
      "typedef struct { int64_t at[" + std::to_string(length) + "]; } row;";
  OK(GxB_Type_new(type.out(), 0, "row", definition.c_str()));
  size_t size = 0;
  OK(GrB_Type_get_SIZE(type, &size, GrB_SIZE));
  REQUIRE(size == length * sizeof(int64_t));

  const std::string head =
      "(row* z, const row* x, const row* y) { for (size_t k = 0; k < sizeof *z / 8; ++k) z->at[k] "
      "= ";
  const BinaryOp plus = binary_op(type, "plus", "void plus" + head + "x->at[k] + y->at[k]; }");
  const BinaryOp times = binary_op(type, "times", "void times" + head + "x->at[k] * y->at[k]; }");
  std::vector<int64_t> value(length);
  Monoid monoid;
  Semiring semiring;
  OK(GrB_Monoid_new_UDT(monoid.out(), plus, value.data()));
  OK(GrB_Semiring_new(semiring.out(), monoid, times));

  const Matrix matrix = new_matrix(type, 2, 2);
  for (int64_t cell = 0; cell < 4; ++cell) {
    value.back() = cell + 1;
    OK(GrB_Matrix_setElement_UDT(matrix, value.data(), cell / 2, cell % 2));
  }
  OK(GrB_mxm(matrix, nullptr, nullptr, semiring, matrix, matrix, nullptr));
  OK(GrB_Matrix_reduce_UDT(value.data(), nullptr, monoid, matrix, nullptr));
  CHECK(value.back() == 7 + 10 + 15 + 22);
}

TEST_CASE_METHOD(FreshCache,
                 "a definition sees the preface, the standard headers and complex types") {
  const Setting preface(GxB_JIT_C_PREFACE, "#define SCALE 2");
  const BinaryOp op =
      binary_op(GxB_FC64, "turn",
                "void turn(GxB_FC64_t* z, const GxB_FC64_t* x, const GxB_FC64_t* y) {\n"
                "  const bool I = INT32_MAX < GrB_INDEX_MAX;\n"
                "  *z = *x * GxB_CMPLX(0, GB_IMAX(SCALE, I)) + cbrt(GB_creal(*y));\n"
                "}");
  const Scalar scalar = scalar_of(GxB_CMPLX(8, 1));
  GrB_Matrix matrix = as_matrix(scalar);
  OK(GrB_Matrix_eWiseMult_BinaryOp(matrix, nullptr, nullptr, op, matrix, matrix, nullptr));
  CHECK((value_of<GxB_FC64_t>(scalar) == GxB_CMPLX(0, 16)));
}

TEST_CASE_METHOD(FreshCache, "a definition is compiled with OpenMP only if it uses that") {
  const Setting preface(GxB_JIT_C_PREFACE,
                        "#ifdef _OPENMP\n#define ON 1\n#else\n#define ON 0\n#endif");
  CHECK(adds("ON; int comp_omp, ompx", 0));
  CHECK(adds("ON * (omp_get_max_threads() > 0)", 1));
  CHECK(adds("0;\n#pragma omp atomic\n*z += ON", 1));
}

TEST_CASE_METHOD(FreshCache, "an operand's type needs a definition of its size") {
  constexpr const char* kCopy = "void copy(pair* z, const pair* x) { memcpy(z, x, sizeof *z); }";
  Type type, twin;
  UnaryOp op;
  OK(GrB_Type_new(type.out(), 8));
  RETURNS(GrB_NULL_POINTER, GxB_UnaryOp_new(op.out(), nullptr, type, type, "copy", kCopy));
  CHECK(failure_says("needs a C name and definition"));

  OK(GxB_Type_new(type.out(), 4, "pair", "typedef int32_t pair[2];"));
  RETURNS(GxB_JIT_ERROR, GxB_UnaryOp_new(op.out(), nullptr, type, type, "copy", kCopy));
  CHECK(failure_says("was made with a size of 4 bytes"));

  for (Type* each : {&type, &twin}) {
    OK(GxB_Type_new(each->out(), 8, "pair", "typedef struct { int32_t a, b; } pair;"));
  }
  OK(GxB_UnaryOp_new(op.out(), nullptr, type, twin, "copy", kCopy));
}

TEST_CASE_METHOD(FreshCache, "a name must be a C identifier, and come with a definition") {
  Type type;
  UnaryOp op;
  for (const char* name : {"two words", "1st", "../up", "f()", "caf\xc3\xa9"}) {
    RETURNS(GxB_JIT_ERROR, GxB_Type_new(type.out(), 0, name, "typedef int t;"));
    CHECK(failure_says("is no C identifier"));
    RETURNS(GxB_JIT_ERROR, GxB_UnaryOp_new(op.out(), nullptr, GrB_BOOL, GrB_BOOL, name, "int f;"));
    CHECK(failure_says("is no C identifier"));
  }
  RETURNS(GrB_INVALID_VALUE, GxB_Type_new(type.out(), 0, "t", nullptr));
  RETURNS(GrB_INVALID_VALUE, GxB_Type_new(type.out(), 0, "", "typedef int t;"));
  RETURNS(GrB_INVALID_VALUE, GxB_Type_new(type.out(), 0, "t", "typedef struct {} t;"));
  RETURNS(GrB_NULL_POINTER, GxB_UnaryOp_new(op.out(), nullptr, GrB_BOOL, GrB_BOOL, "f", ""));
}

TEST_CASE_METHOD(FreshCache, "an operator from source fails cleanly at each allocation") {
  const bool cached = GENERATE(false, true);
  if (cached) {
    REQUIRE(adds(1));
    restart();
  }
  const long blocks = live_blocks();
  GrB_Info info = GrB_OUT_OF_MEMORY;
  for (long granted = 0; info == GrB_OUT_OF_MEMORY; ++granted) {
    // Only the record of a loaded module may stay.
    REQUIRE(live_blocks() <= blocks + 1);
    REQUIRE(cached_files().size() == (cached ? 1 : 0));
    const AllocationFault fault(granted, AllocationFault::Span::one_request);
    UnaryOp op;
    info = new_adder(op, 1);
  }
  CHECK(info == GrB_SUCCESS);
  CHECK(adds(1));
}
