// Huge full operands, results that cannot fit, failing allocations and the cost of a small call.
#include "cpu/spgemm/trial.hpp"

namespace csr {
namespace {

constexpr Index kHuge = Index{1} << 60;
constexpr Index kSome = 40;  // more rows or columns than are multiplied a vector at a time

test::Matrix constant(Index rows, Index cols, int64_t value) {
  test::Matrix matrix = test::new_matrix(GrB_INT64, rows, cols);
  OK(GrB_Matrix_assign_INT64(matrix, nullptr, nullptr, value, GrB_ALL, rows, GrB_ALL, cols,
                             nullptr));
  return matrix;
}

struct Element {
  Index row, col;
  int64_t value;
};

test::Matrix listing(Index rows, Index cols, std::initializer_list<Element> elements) {
  test::Matrix matrix = test::new_matrix(GrB_INT64, rows, cols);
  for (const auto& [row, col, value] : elements)
    OK(GrB_Matrix_setElement_INT64(matrix, value, row, col));
  return matrix;
}

int64_t element(GrB_Matrix matrix, Index row, Index col) {
  int64_t value = 0;
  OK(GrB_Matrix_extractElement_INT64(&value, matrix, row, col));
  return value;
}

GrB_Info multiply(GrB_Matrix C, GrB_Matrix M, GrB_Matrix A, GrB_Matrix B,
                  GrB_Descriptor descriptor = nullptr) {
  const GrB_Info info = GrB_mxm(C, M, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, A, B, descriptor);
  return info != GrB_SUCCESS ? info : GrB_Matrix_wait(C, GrB_MATERIALIZE);
}

TEST_CASE("a huge constant operand is never expanded") {
  const Index few = GENERATE(Index{1}, Index{3}, kSome);
  const bool by_column = GENERATE(false, true);
  const test::Matrix S = listing(kHuge, kHuge, {{5, 7, 2}, {kHuge - 1, 7, 3}, {5, kHuge - 2, 4}});
  OK(model::set_layout(S, {GxB_AUTO_SPARSITY, by_column}));
  SECTION("on the left") {
    const test::Matrix C = test::new_matrix(GrB_INT64, few, kHuge);
    OK(multiply(C, nullptr, constant(few, kHuge, 10), S));
    REQUIRE(test::nvals(C) == 2 * few);
    REQUIRE(element(C, few - 1, 7) == 50);
    REQUIRE(element(C, 0, kHuge - 2) == 40);
  }
  SECTION("on the right") {
    const test::Matrix C = test::new_matrix(GrB_INT64, kHuge, few);
    OK(multiply(C, nullptr, S, constant(kHuge, few, 10)));
    REQUIRE(test::nvals(C) == 2 * few);
    REQUIRE(element(C, 5, few - 1) == 60);
    REQUIRE(element(C, kHuge - 1, 0) == 30);
  }
  SECTION("on both sides") {
    const test::Matrix C = test::new_matrix(GrB_INT64, few, few);
    OK(multiply(C, nullptr, constant(few, kHuge, 2), constant(kHuge, few, 3)));
    REQUIRE(test::nvals(C) == few * few);
    REQUIRE(element(C, 0, few - 1) == 6 * static_cast<int64_t>(kHuge));
  }
  SECTION("under a sparse mask") {
    const test::Matrix F = constant(kHuge, kHuge, 2);
    const test::Matrix C = test::new_matrix(GrB_INT64, kHuge, kHuge);
    OK(multiply(C, S, F, S, GrB_DESC_RS));
    REQUIRE(test::nvals(C) == 3);
    REQUIRE(element(C, kHuge - 1, 7) == 10);
    OK(multiply(C, S, S, F, GrB_DESC_RS));
    REQUIRE(element(C, 5, 7) == 12);
    OK(multiply(C, S, F, F, GrB_DESC_RS));
    REQUIRE(element(C, 5, 7) == 4 * static_cast<int64_t>(kHuge));
    OK(GrB_mxm(C, S, nullptr, GxB_ANY_SECONDJ_INT64, F, F, GrB_DESC_RS));
    REQUIRE(element(C, 5, kHuge - 2) == static_cast<int64_t>(kHuge - 2));
  }
}

TEST_CASE("a result that cannot fit fails at once, and the output keeps its value") {
  const test::Setting tiles(BitGB_TILES, "off");
  SECTION("of a constant operand") {
    const test::Matrix C = listing(kHuge, kHuge, {{1, 2, 3}});
    const test::Matrix S = listing(kHuge, kHuge, {{5, 7, 2}, {6, 7, 3}});
    RETURNS(GrB_OUT_OF_MEMORY, multiply(C, nullptr, S, constant(kHuge, kHuge, 2)));
    RETURNS(GrB_OUT_OF_MEMORY, multiply(C, nullptr, constant(kHuge, kHuge, 2), S));
    REQUIRE(element(C, 1, 2) == 3);
  }
  SECTION("of a long column and a long row") {
    constexpr Index kLong = Index{1} << 21;
    const test::Matrix A = test::new_matrix(GrB_INT64, kLong, 2);
    OK(model::set_layout(A, {GxB_SPARSE}));
    const GrB_Index first = 0;
    OK(GrB_Matrix_assign_INT64(A, nullptr, nullptr, 2, GrB_ALL, kLong, &first, 1, nullptr));
    const test::Matrix C = listing(kLong, kLong, {{1, 2, 3}});
    RETURNS(GrB_OUT_OF_MEMORY, multiply(C, nullptr, A, A, GrB_DESC_T1));
    OK(GrB_Matrix_setElement_INT64(A, 5, 0, 0));
    RETURNS(GrB_OUT_OF_MEMORY, multiply(C, nullptr, A, A, GrB_DESC_T1));
    REQUIRE(element(C, 1, 2) == 3);
  }
}

// A workspace abandoned halfway must not come back as a clean one.
TEST_CASE("a product is right after each of its allocations has failed in turn") {
  const auto ring = GENERATE(
      model::semiring("PLUS", "TIMES", Type::Int64), model::semiring("PLUS", "MINUS", Type::Int8),
      model::semiring("PLUS", "ONEB", Type::Int64), model::semiring("ANY", "ONEB", Type::Bool));
  const bool masked = GENERATE(false, true);
  model::Random random(5);
  const Dense a = random.dense(Type::Int8, kSome, kSome);
  const Dense empty(ring.add->type(), kSome, kSome);
  const model::Write how{.mask = masked ? &a : nullptr, .structure = masked};
  const Dense expected = model::write(empty, model::mxm(ring, a, model::transpose(a)), how);
  const test::Setting tiles(BitGB_TILES, "off");
  const test::ForcedThreads threads(GENERATE(1, 3));
  GrB_Semiring handle = model::handle(ring);
  bool struck = true;
  for (long granted = 0; struck; ++granted) {
    const test::Matrix A = stored(a, {GxB_SPARSE});
    const test::Matrix C = stored(empty, {});
    const auto run = [&] {
      const GrB_Info info = GrB_mxm(C, masked ? A.get() : nullptr, nullptr, handle, A, A,
                                    model::descriptor(how, false, true));
      return info != GrB_SUCCESS ? info : GrB_Matrix_wait(C, GrB_MATERIALIZE);
    };
    GrB_Info info = GrB_SUCCESS;
    {
      const test::AllocationFault fault(granted, test::AllocationFault::Span::one_request);
      info = run();
      struck = fault.struck();
    }
    if (info == GrB_OUT_OF_MEMORY) info = run();
    OK(info);
    expect_sorted(C, expected);
  }
}

TEST_CASE("a small push allocates nothing in proportion to the matrix") {
  constexpr Index kSize = 1 << 20;
  const test::Matrix A = listing(kSize, kSize, {{1, 9, 2}, {1, kSize - 1, 3}, {4, 9, 4}});
  OK(model::set_layout(A, {GxB_SPARSE}));
  const test::Matrix u = listing(1, kSize, {{0, 1, 10}, {0, 4, 100}});
  const test::Matrix w = test::new_matrix(GrB_INT64, 1, kSize);
  OK(multiply(w, nullptr, u, A));
  const test::AllocationWatch watch;
  OK(multiply(w, nullptr, u, A));
  REQUIRE(watch.bytes() < 8192);
  REQUIRE(element(w, 0, 9) == 420);
}

// Each index and each operand has its own decimal digits in the result.
void spell_term(void* z, const void* x, GrB_Index x_row, GrB_Index x_col, const void* y,
                GrB_Index y_row, GrB_Index y_col, const void* /*theta*/) {
  int64_t digits = *static_cast<const int64_t*>(x) * 10 + *static_cast<const int64_t*>(y);
  for (const Index index : {x_row, x_col, y_row, y_col})
    digits = digits * 10 + static_cast<int64_t>(index);
  *static_cast<int64_t*>(z) = digits;
}

TEST_CASE("an index-binary multiply sees where both its operands stand") {
  GxB_IndexBinaryOp indexed = nullptr;
  OK(GxB_IndexBinaryOp_new(&indexed, spell_term, GrB_INT64, GrB_INT64, GrB_INT64, GrB_INT64,
                           nullptr, nullptr));
  test::BinaryOp op;
  OK(GxB_BinaryOp_new_IndexOp(op.out(), indexed,
                              model::make_scalar(model::integer(Type::Int64, 0), Type::Int64)));
  test::Semiring ring;
  OK(GrB_Semiring_new(ring.out(), GrB_PLUS_MONOID_INT64, op));
  for (const Layout& left : model::storage_layouts()) {
    for (const Layout& right : model::storage_layouts()) {
      const test::Matrix A = listing(kSome, kSome, {{1, 2, 8}});
      const test::Matrix B = listing(kSome, kSome, {{2, 3, 9}});
      OK(model::set_layout(A, left));
      OK(model::set_layout(B, right));
      OK(GrB_mxm(A, nullptr, nullptr, ring, A, B, nullptr));
      REQUIRE(element(A, 1, 3) == 891223);
    }
  }
  OK(GxB_IndexBinaryOp_free(&indexed));
}

}  // namespace
}  // namespace csr
