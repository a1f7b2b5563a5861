// Handle checks and error texts.
#include <stdexcept>

#include "interface/support.hpp"

using model::Type;

namespace {

bool mentions(const std::string& text, const char* part) {
  return text.find(part) != std::string::npos;
}

}  // namespace

TEST_CASE("an output keeps the text of its last failure until its next call") {
  const test::Vector v = test::new_vector(GrB_INT32, 17);
  RETURNS(GrB_INVALID_INDEX, GrB_Vector_setElement_INT32(v, 1, 23));
  const std::string text = test::error_text(v);
  CHECK((mentions(text, "GrB_Vector_setElement_INT32") && mentions(text, "17") &&
         mentions(text, "23")));
  CHECK(test::nvals(v) == 0);
  CHECK(test::error_text(v) == text);
  OK(GrB_Vector_setElement_INT32(v, 1, 0));
  CHECK(test::error_text(v).empty());
}

TEST_CASE("a failed constructor leaves a null handle, which has the text") {
  const test::Matrix other = test::new_matrix(GrB_BOOL, 1, 1);
  GrB_Matrix A = other;
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_new(&A, GrB_BOOL, GxB_INDEX_MAX + 1, 1));
  CHECK(A == nullptr);
  CHECK(mentions(test::error_text(A), "1152921504606846977"));
}

TEST_CASE("a handle of the wrong kind is refused") {
  const test::Vector v = test::new_vector(GrB_BOOL, 2);
  const test::Matrix A = test::new_matrix(GrB_BOOL, 2, 2);
  RETURNS(
      GrB_UNINITIALIZED_OBJECT,
      GrB_Vector_apply(v, nullptr, nullptr, reinterpret_cast<GrB_UnaryOp>(GrB_LOR), v, nullptr));
  RETURNS(GrB_INVALID_OBJECT, GrB_Vector_apply(v, nullptr, nullptr, GrB_LNOT,
                                               reinterpret_cast<GrB_Vector>(A.get()), nullptr));
  RETURNS(GrB_INVALID_OBJECT,
          GrB_Vector_setElement_Scalar(v, reinterpret_cast<GrB_Scalar>(v.get()), 0));
  RETURNS(GrB_NULL_POINTER, GrB_Vector_apply(v, nullptr, nullptr, nullptr, v, nullptr));
  RETURNS(GrB_INVALID_VALUE, GrB_Vector_wait(v, 7));
}

TEST_CASE("a scalar serves as a vector, and a vector as a matrix") {
  const test::Scalar s = model::make_scalar(model::integer(Type::Int32, 3), Type::Int32);
  model::expect(reinterpret_cast<GrB_Vector>(s.get()), model::vector(Type::Int32, {3}));

  const test::Vector v = model::make_vector(model::vector(Type::Int32, {1, 2}));
  auto* column = reinterpret_cast<GrB_Matrix>(v.get());
  const test::Matrix C = test::new_matrix(GrB_INT32, 2, 2);
  OK(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT32, column, column, GrB_DESC_T1));
  model::expect(C, model::matrix(Type::Int32, {{1, 2}, {2, 4}}));
}

TEST_CASE("a void pointer is a value of a user type, and of no other") {
  const test::Vector builtin = test::new_vector(GrB_INT32, 1);
  int32_t value = 1;
  RETURNS(GrB_DOMAIN_MISMATCH, GrB_Vector_setElement_UDT(builtin, &value, 0));
  RETURNS(GrB_DOMAIN_MISMATCH, GrB_Vector_extractElement_UDT(&value, builtin, 0));
  const test::Vector user = test::new_vector(model::handle(Type::Small), 1);
  RETURNS(GrB_DOMAIN_MISMATCH, GrB_Vector_setElement_INT32(user, value, 0));
  RETURNS(GrB_NULL_POINTER, GrB_Vector_setElement_UDT(user, nullptr, 0));
}

TEST_CASE("an exception from a user's function becomes GrB_PANIC") {
  test::UnaryOp op;
  OK(GrB_UnaryOp_new(
      op.out(), [](void*, const void*) { throw std::runtime_error("my fault"); }, GrB_INT32,
      GrB_INT32));
  const test::Vector v = model::make_vector(model::vector(Type::Int32, {1, 2}));
  RETURNS(GrB_PANIC, GrB_Vector_apply(v, nullptr, nullptr, op, v, nullptr));
  CHECK(mentions(test::error_text(v), "my fault"));
}

TEST_CASE("a duplicate has the name and the format controls of its original") {
  const test::Matrix A = test::new_matrix(GrB_BOOL, 3, 3);
  char name[16] = "original";
  OK(GrB_Matrix_set_String(A, name, GrB_NAME));
  OK(GrB_Matrix_set_INT32(A, GxB_BITMAP, GxB_SPARSITY_CONTROL));
  test::Matrix copy;
  OK(GrB_Matrix_dup(copy.out(), A));
  name[0] = '\0';
  int32_t control = 0;
  OK(GrB_Matrix_get_String(copy, name, GrB_NAME));
  OK(GrB_Matrix_get_INT32(copy, &control, GxB_SPARSITY_CONTROL));
  CHECK((std::string(name) == "original" && control == GxB_BITMAP));
}
