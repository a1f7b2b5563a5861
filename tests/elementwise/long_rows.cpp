// Select, extract, assign and eWiseAdd on rows that cross the kernels' windows, chunks and words.
#include <numeric>
#include <set>

#include "harness/catch.hpp"
#include "model/model.hpp"

namespace {

using model::Index;
using model::make_matrix;
using model::Sparse;

constexpr Index kSize = 300;
// Spread so, the largest index is near the limit of 32-bit arrays, or far beyond it.
constexpr Index kNarrowSpacing = INT32_MAX / kSize;
constexpr Index kWideSpacing = Index{1} << 50;

// The mean length of a row picks the window that cuts it, and the chunks that copy it.
Sparse shaped(int shape, Index spacing, model::Random& random) {
  const std::vector<Index> lengths[] = {{0, 0, 0, 0, 0, 1, 1, 2, 9},
                                        {0, 0, 0, 1, 2, 3, 7, 8, 9, 16, 17},
                                        {0, 0, 0, 0, 0, 1, 15, 16, 17, 31, 32, 33, 65, 290}};
  Sparse sparse =
      model::random_rows(random, shape == 2 ? 70 : kSize, kSize, lengths[shape], spacing);
  sparse.rows = sparse.cols;
  return sparse;
}

model::Layout sparse_layout(Index spacing, bool by_column = false) {
  return {spacing == 1 ? GxB_SPARSE : GxB_HYPERSPARSE, by_column};
}

template <class Keep>
Sparse kept_if(Sparse sparse, const Keep& keep) {
  std::erase_if(sparse.entries,
                [&](const auto& entry) { return !keep(entry.first, entry.second); });
  return sparse;
}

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

std::vector<Index> shuffled_indices(Index count, Index spacing, model::Random& random) {
  std::vector<Index> indices(kSize);
  std::iota(indices.begin(), indices.end(), 0);
  random.shuffle(indices);
  indices.resize(count);
  for (Index& index : indices) index *= spacing;
  return indices;
}

TEST_CASE("permuted rows of every length are sorted again") {
  constexpr Index kLongest = 132;
  model::Random random(2);
  const std::vector<Index> order = shuffled_indices(kSize, 1, random);
  Sparse a{kLongest + 1, kSize};
  Sparse expected = a;
  for (Index row = 0; row <= kLongest; ++row) {
    for (const Index col : shuffled_indices(row, 1, random))
      a.entries[{row, order[col]}] = expected.entries[{row, col}] = random.between(1, 100);
  }
  for (GrB_Type type : {GrB_BOOL, GrB_INT32}) {
    const test::Matrix A = make_matrix(a, type);
    for (const std::string& name : test::available_isas()) {
      const test::Setting isa(BitGB_ISA, name);
      const test::Matrix C = make_matrix({a.rows, kSize}, type);
      OK(GrB_Matrix_extract(C, nullptr, nullptr, A, GrB_ALL, a.rows, order.data(), kSize, nullptr));
      model::expect_entries(C, expected);
    }
  }
}

TEST_CASE("assign clears its region, and nothing else") {
  const int shape = GENERATE(0, 2);
  const Index spacing = GENERATE(Index{1}, kWideSpacing);
  const bool by_column = GENERATE(false, true);
  const test::ForcedThreads threads(GENERATE(1, 3));
  model::Random random(shape);
  const Sparse c = shaped(shape, spacing, random);
  for (const Index count : {Index{3}, Index{150}, kSize}) {
    const std::vector<Index> rows = shuffled_indices(count, spacing, random);
    const std::vector<Index> cols = shuffled_indices(count, spacing, random);
    const Sparse a = model::random_rows(random, count, count, {0, by_column ? 0u : 3u});
    const std::set<Index> in_rows(rows.begin(), rows.end());
    const std::set<Index> in_cols(cols.begin(), cols.end());
    Sparse expected = kept_if(c, [&](Sparse::Place at, int64_t /*value*/) {
      return !in_rows.contains(at.first) || !in_cols.contains(at.second);
    });
    for (const auto& [at, value] : a.entries)
      expected.entries[{rows[at.first], cols[at.second]}] = value;
    const test::Matrix C = make_matrix(c, GrB_INT32, sparse_layout(spacing, by_column));
    OK(GrB_Matrix_assign(C, nullptr, nullptr, make_matrix(a, GrB_FP64), rows.data(), count,
                         cols.data(), count, nullptr));
    model::expect_entries(C, expected);
  }
}

TEST_CASE("the union of rows of unlike lengths") {
  const Index spacing = GENERATE(Index{1}, kWideSpacing);
  const test::ForcedThreads threads(GENERATE(1, 3));
  GrB_Type right_type = GENERATE(false, true) ? GrB_BOOL : GrB_INT64;
  model::Random random(4);
  const Sparse a = shaped(2, spacing, random);
  const Sparse b = shaped(1, spacing, random);
  Sparse expected = a;
  for (const auto& [at, value] : b.entries)
    expected.entries[at] += right_type == GrB_BOOL ? 1 : value;
  const model::Layout layout = sparse_layout(spacing);
  const test::Matrix C = make_matrix({a.rows, a.cols}, GrB_INT64, layout);
  OK(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, GrB_PLUS_INT64,
                                  make_matrix(a, GrB_INT64, layout),
                                  make_matrix(b, right_type, layout), nullptr));
  model::expect_entries(C, expected);
}

// Equal lengths give every mix of matched and unmatched entries; the others, runs of one side.
TEST_CASE("a union of many batches, for each size of index and value") {
  const Index spacing = GENERATE(Index{1}, kWideSpacing);
  const Index right_length = GENERATE(4, 150, 299);
  model::Random random(right_length);
  const Sparse a = model::random_rows(random, 41, kSize, {150}, spacing);
  const Sparse b = model::random_rows(random, 41, kSize, {right_length}, spacing);
  Sparse difference = a;
  for (const auto& [at, value] : b.entries)
    difference.entries[at] = a.entries.contains(at) ? a.entries.at(at) - value : value;
  Sparse pattern = difference;
  for (auto& entry : pattern.entries) entry.second = 1;

  const model::Layout layout = sparse_layout(spacing);
  for (const std::string& name : test::available_isas()) {
    const test::Setting isa(BitGB_ISA, name);
    for (GrB_Type type : {GrB_INT16, GrB_INT32, GrB_FP64, GrB_BOOL}) {
      const test::ForcedThreads threads(random.pick({1, 3}));
      const test::Matrix C = make_matrix({a.rows, a.cols}, type, layout);
      OK(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr,
                                      type == GrB_BOOL   ? GrB_LOR
                                      : type == GrB_FP64 ? GrB_MINUS_FP64
                                                         : GrB_MINUS_INT32,
                                      make_matrix(a, type, layout), make_matrix(b, type, layout),
                                      nullptr));
      model::expect_entries(C, type == GrB_BOOL ? pattern : difference);
    }
  }
}

}  // namespace
