// Products whose rows have the lengths at which the kernels change their method.
#include <chrono>
#include <thread>

#include "cpu/spgemm/trial.hpp"

namespace csr {
namespace {

using model::Sparse;

// A * B, or with `counts` the number of terms in each entry.
Sparse sparse_product(const Sparse& a, const Sparse& b, bool counts) {
  Sparse product{a.rows, b.cols};
  for (const auto& [at, value] : a.entries) {
    const auto end = b.entries.lower_bound({at.second + 1, 0});
    for (auto right = b.entries.lower_bound({at.second, 0}); right != end; ++right)
      product.entries[{at.first, right->first.second}] += counts ? 1 : value * right->second;
  }
  return product;
}

// A row on each side of every power of two, in random order. Column j stands at j * spacing.
Sparse rows_of_all_shapes(Index spacing, model::Random& random) {
  std::vector<Index> lengths = {0,  0,  1,  1,  2,  3,  4,  4,  5,  7,  8,  8,  9,  15,
                                16, 16, 17, 31, 32, 33, 48, 49, 63, 64, 65, 96, 97, 150};
  random.shuffle(lengths);
  Sparse sparse{lengths.size(), 160 * spacing};
  for (Index row = 0; row < sparse.rows; ++row) {
    // Short rows keep to few columns, or they would seldom meet.
    const Index width = std::min<Index>(160, 2 * lengths[row] + 6);
    for (const auto& [at, value] : model::random_rows(random, 1, width, {lengths[row]}).entries)
      sparse.entries[{row, at.second * spacing}] = 1;
  }
  return sparse;
}

void check_masked_counts(const Sparse& a, const Sparse& b, GrB_Matrix A, GrB_Matrix B,
                         const Sparse& mask) {
  Sparse expected = sparse_product(a, transpose(b), true);
  std::erase_if(expected.entries, [&](const auto& at) { return !mask.entries.contains(at.first); });
  int64_t total = 0;
  for (const auto& [at, count] : expected.entries) total += count;
  for (const std::string& name : test::available_isas()) {
    for (const int thread_count : {1, 3}) {
      const test::Setting isa(BitGB_ISA, name);
      const test::ForcedThreads threads(thread_count);
      const test::Matrix M =
          make_matrix(mask, GrB_BOOL, {thread_count == 1 ? GxB_SPARSE : GxB_HYPERSPARSE});
      const test::Matrix C = test::new_matrix(GrB_INT64, a.rows, b.rows);
      const test::Trace trace;
      OK(GrB_mxm(C, M, nullptr, GxB_PLUS_PAIR_INT64, A, B, GrB_DESC_ST1));
      int64_t sum = 0;
      OK(GrB_Matrix_reduce_INT64(&sum, nullptr, GrB_PLUS_MONOID_INT64, C, nullptr));
      REQUIRE(trace.contains("csr bin-bin-sum spgemm-masked-dot"));
      CHECK(sum == total);
      model::expect_entries(C, expected);
    }
  }
}

TEST_CASE("dot products of patterns count the terms of every two lengths of row") {
  const test::Setting tiles(BitGB_TILES, "off");
  model::Random random(GENERATE(range(0, 6)));
  const Sparse a = rows_of_all_shapes(1, random);
  const Sparse b = rows_of_all_shapes(1, random);
  const Sparse mask = model::random_rows(random, a.rows, b.rows, {0, 1, 20, b.rows, b.rows});
  const test::Matrix A = make_matrix(a, GrB_BOOL);
  check_masked_counts(a, b, A, make_matrix(b, GrB_BOOL), mask);
  check_masked_counts(a, a, A, A, mask);
}

TEST_CASE("dot products of patterns mark bits where the columns are many") {
  const test::Setting tiles(BitGB_TILES, "off");
  model::Random random(1);
  Sparse a = rows_of_all_shapes(GENERATE(1, 3400), random);
  a.cols = 160 * 3400;
  const Sparse mask = model::random_rows(random, a.rows, a.rows, {1, 20, a.rows});
  const test::Matrix A = make_matrix(a, GrB_BOOL);
  check_masked_counts(a, a, A, A, mask);
}

TEST_CASE("a count is cast, or repeats its term, in every type") {
  constexpr Index kTerms = 300;
  const test::Setting tiles(BitGB_TILES, GENERATE("off", "8"));
  Sparse a{40, kTerms + 1};
  for (Index at = 0; at < a.rows * kTerms; ++at) a.entries[{at / kTerms, at % kTerms}] = 3;
  const test::Matrix A = make_matrix(a, GrB_INT8);
  OK(GrB_Matrix_assign_INT8(A, A, nullptr, 3, GrB_ALL, a.rows, GrB_ALL, a.cols, GrB_DESC_S));
  const std::pair<GrB_Semiring, int64_t> cases[] = {{GxB_PLUS_PAIR_UINT8, kTerms % 256},
                                                    {GxB_PLUS_PAIR_INT32, kTerms},
                                                    {GxB_PLUS_PAIR_FP32, kTerms},
                                                    {GxB_PLUS_PAIR_UINT64, kTerms},
                                                    {GrB_PLUS_TIMES_SEMIRING_INT32, 9 * kTerms},
                                                    {GrB_PLUS_TIMES_SEMIRING_FP64, 9 * kTerms}};
  for (const auto& [ring, value] : cases) {
    const Sparse expected{a.rows, a.rows, {{{0, 1}, value}, {{7, 7}, value}, {{39, 2}, value}}};
    const test::Matrix C = test::new_matrix(GrB_INT64, a.rows, a.rows);
    OK(GrB_mxm(C, make_matrix(expected, GrB_BOOL), nullptr, ring, A, A, GrB_DESC_ST1));
    model::expect_entries(C, expected);
  }
}

constexpr int64_t kSlowFactor = 1000;

void slow_times(void* z, const void* x, const void* y) {
  const int64_t left = *static_cast<const int64_t*>(x);
  if (left == kSlowFactor) std::this_thread::sleep_for(std::chrono::microseconds(100));
  *static_cast<int64_t*>(z) = left * *static_cast<const int64_t*>(y);
}

// The first row takes far longer than the others, whose threads then have to wait for it.
TEST_CASE("threads that wait for a slow row go on when it ends or fails") {
  model::Random random(6);
  const Sparse b = model::random_rows(random, 100, 2000, {20});
  Sparse a = model::random_rows(random, 100, b.rows, {1});
  for (Index col = 0; col < a.cols; ++col) a.entries[{0, col}] = col == 0 ? kSlowFactor : 1;
  const Sparse expected = sparse_product(a, b, false);
  const test::Matrix A = make_matrix(a, GrB_INT64);
  const test::Matrix B = make_matrix(b, GrB_INT64);
  test::BinaryOp times;
  test::Semiring ring;
  OK(GrB_BinaryOp_new(times.out(), slow_times, GrB_INT64, GrB_INT64, GrB_INT64));
  OK(GrB_Semiring_new(ring.out(), GrB_PLUS_MONOID_INT64, times));
  const test::ForcedThreads threads(4);
  const auto span = GENERATE(test::AllocationFault::Span::one_request,
                             test::AllocationFault::Span::all_later_requests);
  bool struck = true;
  for (long granted = 0; struck; ++granted) {
    const test::Matrix C = test::new_matrix(GrB_INT64, a.rows, b.cols);
    GrB_Info info = GrB_SUCCESS;
    {
      const test::AllocationFault fault(granted, span);
      info = GrB_mxm(C, nullptr, nullptr, ring, A, B, nullptr);
      struck = fault.struck();
    }
    REQUIRE((info == GrB_SUCCESS || (struck && info == GrB_OUT_OF_MEMORY)));
    model::expect_entries(C, info == GrB_SUCCESS ? expected : Sparse{a.rows, b.cols});
  }
}

}  // namespace
}  // namespace csr
