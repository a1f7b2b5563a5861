// GrB_select on rows of every length.
#include "cpu/long_rows.hpp"

namespace long_rows {

using model::make_matrix;

TEST_CASE("select cuts rows of every length at a diagonal, a row or a column") {
  using Test = bool (*)(int64_t row, int64_t col, int64_t bound);
  const std::pair<GrB_IndexUnaryOp, Test> selections[] = {
      {GrB_TRIL, [](int64_t i, int64_t j, int64_t k) { return j <= i + k; }},
      {GrB_TRIU, [](int64_t i, int64_t j, int64_t k) { return j >= i + k; }},
      {GrB_DIAG, [](int64_t i, int64_t j, int64_t k) { return j == i + k; }},
      {GrB_COLLE, [](int64_t /*i*/, int64_t j, int64_t k) { return j <= k; }},
      {GrB_COLGT, [](int64_t /*i*/, int64_t j, int64_t k) { return j > k; }},
      {GrB_ROWGT, [](int64_t i, int64_t /*j*/, int64_t k) { return i > k; }}};
  const int shape = GENERATE(0, 1, 2);
  const Index spacing = GENERATE(Index{1}, kNarrowSpacing, kWideSpacing);
  model::Random random(shape + spacing);
  const Sparse a = shaped(shape, spacing, random);
  for (const auto& [op, holds] : selections) {
    for (const int64_t step : {-40, 0, 20, 280}) {
      const int64_t bound = step * static_cast<int64_t>(spacing);
      const Sparse expected = kept_if(a, [&, holds = holds](Sparse::Place at, int64_t /*value*/) {
        return holds(at.first, at.second, bound);
      });
      GrB_Type type = random.pick({GrB_BOOL, GrB_INT8, GrB_FP64, GxB_FC64});
      const model::Layout layout = sparse_layout(spacing, random.chance(0.2));
      const test::Matrix A = make_matrix(a, type, layout);
      for (const std::string& name : test::available_isas()) {
        const test::Setting isa(BitGB_ISA, name);
        const test::ForcedThreads threads(random.pick({1, 3}));
        const test::Matrix C = make_matrix({a.rows, a.cols}, type, layout);
        OK(GrB_Matrix_select_INT64(C, nullptr, nullptr, op, A, bound, nullptr));
        model::expect_entries(C, expected);
      }
    }
  }
}

TEST_CASE("select by value keeps none, some or all of each word of entries") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  const test::Setting isa(BitGB_ISA, GENERATE("auto", "scalar"));
  model::Random random(1);
  for (const Index past_a_word : {0, 1, 63}) {
    Sparse a = shaped(1, 1, random);
    while (a.entries.size() % 64 != past_a_word) a.entries.erase(std::prev(a.entries.end()));
    const test::Matrix A = make_matrix(a, GrB_INT16);
    for (const int64_t bound : {0, 1, 50, 99, 100}) {
      const test::Matrix C = make_matrix({kSize, kSize}, GrB_INT16);
      OK(GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_VALUEGT_INT16, A, bound, nullptr));
      model::expect_entries(
          C, kept_if(a, [=](Sparse::Place /*at*/, int64_t value) { return value > bound; }));
    }
  }
}

}  // namespace long_rows
