// Making types, operators, monoids and semirings.
#include <array>

#include "algebra/values.hpp"

using namespace test;

namespace {

using Pair = std::array<int32_t, 2>;

// Writes z before it has read all of x, so it needs them apart.
void swap_and_add(void* z, const void* x, const void* y) {
  for (const int at : {0, 1}) {
    (*static_cast<Pair*>(z))[at] =
        (*static_cast<const Pair*>(x))[1 - at] + (*static_cast<const Pair*>(y))[at];
  }
}

void digits(void* z, const void* /*x*/, GrB_Index ix, GrB_Index jx, const void* /*y*/, GrB_Index iy,
            GrB_Index jy, const void* theta) {
  *static_cast<uint64_t*>(z) =
      *static_cast<const uint64_t*>(theta) + 1000 * ix + 100 * jx + 10 * iy + jy;
}

}  // namespace

TEST_CASE("a user's function never sees its result share memory with an operand") {
  Type type;
  BinaryOp op;
  OK(GrB_Type_new(type.out(), sizeof(Pair)));
  OK(GrB_BinaryOp_new(op.out(), swap_and_add, type, type, type));
  const GrB_Index size = 1500;  // more than is copied at once
  const Vector vector = new_vector(type, size);
  for (int32_t at = 0; at < static_cast<int32_t>(size); ++at) {
    OK(GrB_Vector_setElement_UDT(vector, Pair{at, -1}.data(), at));
  }
  OK(GrB_Vector_assign_UDT(vector, nullptr, op, Pair{10, 20}.data(), GrB_ALL, size, nullptr));
  for (const int32_t at : {0, 700, 1499}) {
    Pair value{};
    OK(GrB_Vector_extractElement_UDT(&value, vector, at));
    CHECK(value == Pair{9, at + 20});
  }
}

TEST_CASE("an index-binary operator gets both positions and its own copy of theta") {
  GxB_IndexBinaryOp general = nullptr;
  BinaryOp bound;
  Semiring semiring;
  Monoid monoid;
  OK(GxB_IndexBinaryOp_new(&general, digits, GrB_UINT64, GrB_BOOL, GrB_BOOL, GrB_UINT64, "digits",
                           nullptr));
  RETURNS(GrB_EMPTY_OBJECT, GxB_BinaryOp_new_IndexOp(bound.out(), general, new_scalar(GrB_FP32)));
  OK(GxB_BinaryOp_new_IndexOp(bound.out(), general, scalar_of(50000.0)));
  OK(GxB_IndexBinaryOp_free(&general));
  RETURNS(GrB_DOMAIN_MISMATCH, GrB_Monoid_new_UINT64(monoid.out(), bound, 0));
  OK(GrB_Semiring_new(semiring.out(), GrB_PLUS_MONOID_UINT64, bound));

  const Matrix a = new_matrix(GrB_BOOL, 4, 4), b = new_matrix(GrB_BOOL, 4, 4);
  const Matrix c = new_matrix(GrB_UINT64, 4, 4);
  OK(GrB_Matrix_setElement_BOOL(a, true, 1, 2));
  OK(GrB_Matrix_setElement_BOOL(b, true, 2, 3));
  OK(GrB_mxm(c, nullptr, nullptr, semiring, a, b, nullptr));
  uint64_t value = 0;
  OK(GrB_Matrix_extractElement_UINT64(&value, c, 1, 3));
  CHECK(value == 51223);

  const Scalar theta = new_scalar(GrB_UINT64);
  OK(GrB_Semiring_get_Scalar(semiring, theta, GxB_THETA));
  CHECK(value_of<uint64_t>(theta) == 50000);
}

TEST_CASE("the types of a monoid and a semiring must agree") {
  Monoid monoid;
  Semiring semiring;
  RETURNS(GrB_DOMAIN_MISMATCH, GrB_Monoid_new_FP32(monoid.out(), GrB_PLUS_FP64, 0));
  RETURNS(GrB_DOMAIN_MISMATCH, GrB_Monoid_new_BOOL(monoid.out(), GrB_EQ_INT8, true));
  CHECK(error_text(monoid).find("GrB_INT8 and GrB_INT8 to GrB_BOOL") != std::string::npos);
  RETURNS(GrB_NULL_POINTER, GrB_Monoid_new_UDT(monoid.out(), GrB_PLUS_FP64, nullptr));
  RETURNS(GrB_DOMAIN_MISMATCH,
          GrB_Semiring_new(semiring.out(), GrB_LOR_MONOID_BOOL, GrB_PLUS_INT8));
  CHECK(monoid.get() == nullptr);
  CHECK(semiring.get() == nullptr);
}

TEST_CASE("a monoid on a built-in operator gains its terminal value") {
  Monoid monoid;
  OK(GrB_Monoid_new_BOOL(monoid.out(), GrB_PLUS_BOOL, false));
  bool has_terminal = false, terminal = false;
  OK(GxB_Monoid_terminal(&has_terminal, &terminal, monoid));
  CHECK((has_terminal && terminal));

  OK(GxB_Monoid_terminal_new_INT8(monoid.out(), GrB_BOR_INT8, 0, -1));
  const Scalar scalar = new_scalar(GrB_INT8);
  OK(GrB_Monoid_get_Scalar(monoid, scalar, GxB_MONOID_TERMINAL));
  CHECK(value_of<int8_t>(scalar) == -1);
}

TEST_CASE("a function, a size and an open arena are required") {
  Type type;
  UnaryOp op;
  RETURNS(GrB_NULL_POINTER, GrB_UnaryOp_new(op.out(), nullptr, GrB_BOOL, GrB_BOOL));
  RETURNS(GrB_INVALID_VALUE, GrB_Type_new(type.out(), 0));
  RETURNS(GrB_INVALID_VALUE, GxB_Type_new_arena(type.out(), 4, nullptr, nullptr, 2));
  OK(GxB_Type_new_arena(type.out(), 4, nullptr, nullptr, 0));
}

TEST_CASE("predefined objects cannot be freed, and two names of one object are one handle") {
  GrB_Semiring semiring = GxB_PLUS_TIMES_FP32;
  OK(GrB_Semiring_free(&semiring));
  CHECK(semiring == GrB_PLUS_TIMES_SEMIRING_FP32);
  CHECK(GxB_PAIR_INT8 == GrB_ONEB_INT8);
  CHECK(GxB_EQ_BOOL_MONOID == GrB_LXNOR_MONOID_BOOL);
}

TEST_CASE("every predefined semiring joins a monoid and a multiply of one type") {
#define BITGB_SYMBOL(symbol, ...) symbol,
  for (GrB_Semiring semiring : {BitGB_SEMIRINGS(BITGB_SYMBOL)}) {
    GrB_Monoid add = nullptr;
    GrB_BinaryOp multiply = nullptr;
    OK(GxB_Semiring_add(&add, semiring));
    OK(GxB_Semiring_multiply(&multiply, semiring));
    Semiring same;
    OK(GrB_Semiring_new(same.out(), add, multiply));
  }
}

TEST_CASE("a constructor that runs out of memory leaves nothing behind") {
  for (long granted = 0;; ++granted) {
    const long before = live_blocks();
    const AllocationFault fault(granted);
    BinaryOp op;
    const GrB_Info info =
        GxB_BinaryOp_new(op.out(), swap_and_add, GrB_FP64, GrB_FP64, GrB_FP64, "f", "source");
    if (!fault.struck()) break;
    RETURNS(GrB_OUT_OF_MEMORY, info);
    CHECK(live_blocks() == before);
  }
}
