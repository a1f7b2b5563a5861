// GxB_Matrix_sort on rows that are ranked, and on those that are sorted by digits.
#include <cmath>

#include "harness/catch.hpp"
#include "model/model.hpp"

namespace {

using model::Dense;
using model::Index;
using model::Type;

// Row r has at most r * r entries, none of them NaN.
Dense growing_rows(Type type, model::Values values) {
  constexpr Index kRows = 18;
  Dense a = model::Random(1).dense(type, kRows, kRows * kRows, {.density = 0.9, .values = values});
  const model::Operator& equal = model::binary("EQ", type);
  for (const model::Entry& entry : a.entries()) {
    if (entry.col >= entry.row * entry.row || !truth(equal(entry.value, entry.value)))
      a.at(entry.row, entry.col).reset();
  }
  return a;
}

TEST_CASE("rows of every length and type are sorted, and equal values keep their order") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  const model::Values values = GENERATE(model::Values::small, model::Values::edges);
  for (const Type type :
       {Type::Bool, Type::Int8, Type::Uint32, Type::Int64, Type::Uint64, Type::Fp32, Type::Fp64}) {
    const Dense a = growing_rows(type, values);
    const test::Matrix A = model::make_matrix(a);
    for (const char* order : {"LT", "GT"}) {
      const model::Operator& before = model::binary(order, type);
      INFO(before.name());
      const test::Matrix C = model::make_matrix(Dense(type, a.rows, a.cols));
      const test::Matrix P = test::new_matrix(GrB_INT64, a.rows, a.cols);
      OK(GxB_Matrix_sort(C, P, handle(before), A, nullptr));
      model::expect(C, sorted_rows(a, before, false));
      model::expect(P, sorted_rows(a, before, true));
    }
  }
}

TEST_CASE("NaN is sorted last, and leaves the numbers in order") {
  const Index size = GENERATE(Index{6}, Index{600});
  const bool rises = GENERATE(true, false);
  const test::Vector u = test::new_vector(GrB_FP64, size);
  Dense expected(Type::Int64, size, 1);
  for (Index k = 0; k < size / 2; ++k) {
    OK(GrB_Vector_setElement_FP64(u, k % 2 == 0 ? NAN : -NAN, 2 * k));
    OK(GrB_Vector_setElement_FP64(u, 1.5 - static_cast<double>(k), 2 * k + 1));
    expected.at(rises ? size / 2 - 1 - k : k) = model::integer(Type::Int64, 2 * k + 1);
    expected.at(size / 2 + k) = model::integer(Type::Int64, 2 * k);
  }
  const test::Vector p = test::new_vector(GrB_INT64, size);
  OK(GxB_Vector_sort(nullptr, p, rises ? GrB_LT_FP64 : GrB_GT_FP64, u, nullptr));
  model::expect(p, expected);
}

void is_odd_before_even(void* z, const void* x, const void* y) {
  *static_cast<bool*>(z) =
      (*static_cast<const int32_t*>(x) & 1) > (*static_cast<const int32_t*>(y) & 1);
}

TEST_CASE("a user's comparison sorts stably") {
  GrB_BinaryOp before = nullptr;
  OK(GrB_BinaryOp_new(&before, is_odd_before_even, GrB_BOOL, GrB_INT32, GrB_INT32));
  const test::Vector u = model::make_vector(model::vector(Type::Int32, {4, 7, 2, 3, 6, 5}));
  OK(GxB_Vector_sort(u, nullptr, before, u, nullptr));
  OK(GrB_BinaryOp_free(&before));
  model::expect(u, model::vector(Type::Int32, {7, 3, 5, 4, 2, 6}));
}

}  // namespace
