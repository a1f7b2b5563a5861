// The widths of index arrays, as programs ask for them and then take them on trust.
#include "interface/support.hpp"

namespace {

// Of the offsets, the row indices and the column indices.
using Bits = std::vector<int32_t>;
constexpr int kHints[] = {GxB_OFFSET_INTEGER_HINT, GxB_ROWINDEX_INTEGER_HINT,
                          GxB_COLINDEX_INTEGER_HINT};

Bits reported_bits(GrB_Matrix A) {
  return {test::field_of(A, GxB_OFFSET_INTEGER_BITS), test::field_of(A, GxB_ROWINDEX_INTEGER_BITS),
          test::field_of(A, GxB_COLINDEX_INTEGER_BITS)};
}

// Passes a hypersparse matrix through a container.
Bits unloaded_bits(GrB_Matrix A) {
  const test::Container container;
  OK(GxB_unload_Matrix_into_Container(A, container, nullptr));
  REQUIRE(container->format == GxB_HYPERSPARSE);
  const auto bits_of = [](GrB_Vector array) {
    GrB_Type type = nullptr;
    OK(GxB_Vector_type(&type, array));
    return type == GrB_INT64 || type == GrB_UINT64 ? 64 : 32;
  };
  const bool by_col = container->orientation == GrB_COLMAJOR;
  Bits bits{bits_of(container->p), bits_of(by_col ? container->i : container->h),
            bits_of(by_col ? container->h : container->i)};
  OK(GxB_load_Matrix_from_Container(A, container, nullptr));
  return bits;
}

void expect_bits(GrB_Matrix A, const Bits& bits) {
  CHECK(reported_bits(A) == bits);
  CHECK(unloaded_bits(A) == bits);
}

}  // namespace

TEST_CASE("each index array has the width that its hint asks for") {
  const model::Dense dense = model::Random(2).dense(model::Type::Int32, 30, 30);
  const bool by_column = GENERATE(false, true);
  for (unsigned wide = 0; wide < 8; ++wide) {
    const Bits bits{32 << (wide & 1), 32 << (wide >> 1 & 1), 32 << (wide >> 2)};
    const test::Matrix A =
        model::make_matrix(dense, {.sparsity = GxB_HYPERSPARSE, .by_column = by_column});
    for (size_t k = 0; k < bits.size(); ++k) OK(GrB_Matrix_set_INT32(A, bits[k], kHints[k]));
    expect_bits(A, bits);

    OK(GrB_transpose(A, nullptr, nullptr, A, nullptr));
    expect_bits(A, bits);
    test::Matrix copy;
    OK(GrB_Matrix_dup(copy.out(), A));
    expect_bits(copy, bits);
    model::expect(copy, transpose(dense));

    for (const int hint : kHints) OK(GrB_Matrix_set_INT32(A, 32, hint));
    expect_bits(A, {32, 32, 32});
    model::expect(A, transpose(dense));
  }
}

TEST_CASE("the global hint decides when a value is made") {
  const model::Dense dense = model::Random(2).dense(model::Type::Int32, 30, 30);
  OK(GrB_Global_set_INT32(GrB_GLOBAL, 64, GxB_COLINDEX_INTEGER_HINT));
  const test::Matrix A = model::make_matrix(dense, {.sparsity = GxB_HYPERSPARSE});
  OK(GrB_Global_set_INT32(GrB_GLOBAL, 32, GxB_COLINDEX_INTEGER_HINT));
  expect_bits(A, {32, 32, 64});
  OK(GrB_transpose(A, nullptr, nullptr, A, nullptr));
  expect_bits(A, {32, 32, 32});
}

TEST_CASE("only the indices that need 64 bits have them") {
  const GrB_Index wide = GrB_Index{1} << 40;
  const test::Matrix A = test::new_matrix(GrB_BOOL, 1000, wide);
  OK(GrB_Matrix_set_INT32(A, 32, GxB_COLINDEX_INTEGER_HINT));
  OK(GrB_Matrix_setElement_BOOL(A, true, 7, wide - 1));
  expect_bits(A, {32, 32, 64});
  OK(GxB_Matrix_isStoredElement(A, 7, wide - 1));
}

TEST_CASE("64-bit indices stay so through a blob, and through a change of the values alone") {
  const test::Matrix A =
      model::make_matrix(model::Random(3).dense(model::Type::Int32, 30, 30), {GxB_HYPERSPARSE});
  OK(GrB_Matrix_set_INT32(A, 64, GxB_COLINDEX_INTEGER_HINT));
  void* blob = nullptr;
  GrB_Index size = 0;
  OK(GxB_Matrix_serialize(&blob, &size, A, nullptr));
  test::Matrix B;
  OK(GxB_Matrix_deserialize(B.out(), nullptr, blob, size, nullptr));
  test::release(blob);
  expect_bits(B, {64, 64, 64});
  OK(GrB_Matrix_set_INT32(B, GxB_HYPERSPARSE, GxB_SPARSITY_CONTROL));
  OK(GrB_Matrix_apply(B, nullptr, nullptr, GrB_AINV_INT32, B, nullptr));
  expect_bits(B, {64, 64, 64});
}
