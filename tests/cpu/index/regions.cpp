// GrB_extract and GrB_assign on rows of every length.
#include <numeric>
#include <set>

#include "cpu/long_rows.hpp"

namespace long_rows {

using model::make_matrix;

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

TEST_CASE("the leading block loses exactly the entries outside it") {
  constexpr Index kRows = 3000, kCols = 40;
  const int format = GENERATE(GxB_SPARSE, GxB_HYPERSPARSE);
  const test::ForcedThreads threads(GENERATE(1, 3));
  Sparse block{kRows, kCols};
  for (Index row = 1; row < kRows; row += 1 + row % 3) block.entries[{row, row % kCols}] = row;
  const std::vector<Sparse::Place> strays[] = {
      {}, {{kRows, 0}}, {{0, kCols}}, {{kRows - 1, kCols}}, {{2000, kCols + 1}}};
  for (const std::vector<Sparse::Place>& outside : strays) {
    Sparse a{kRows + 5, kCols + 5, block.entries};
    for (const Sparse::Place& at : outside) a.entries[at] = 7;
    const test::Matrix A = make_matrix(a, GrB_INT32, {format});
    const test::Matrix C = make_matrix({kRows, kCols}, GrB_INT32);
    OK(GrB_Matrix_extract(C, nullptr, nullptr, A, GrB_ALL, kRows, GrB_ALL, kCols, nullptr));
    model::expect_entries(C, block);
    // The two may share arrays, but not their changes.
    OK(GrB_Matrix_setElement_INT32(C, -1, 1, 1));
    OK(GrB_Matrix_resize(A, kRows, kCols));
    model::expect_entries(A, block);
  }
}

TEST_CASE("a narrow range of columns is taken from every row") {
  const Index spacing = GENERATE(Index{1}, kNarrowSpacing, kWideSpacing);
  const test::ForcedThreads threads(GENERATE(1, 3));
  model::Random random(3);
  const Sparse a = shaped(GENERATE(0, 2), spacing, random);
  const test::Matrix A = make_matrix(a, GrB_INT32, sparse_layout(spacing));
  for (const Index width : {Index{1}, 4 * spacing}) {
    for (const Index first : {Index{0}, 77 * spacing, a.cols - width}) {
      Sparse expected{a.rows, width};
      for (const auto& [at, value] : a.entries) {
        if (at.second - first < width) expected.entries[{at.first, at.second - first}] = value;
      }
      const test::Matrix C = make_matrix({a.rows, width}, GrB_INT32, sparse_layout(spacing));
      const Index range[] = {first, first + width - 1};
      OK(GrB_Matrix_extract(C, nullptr, nullptr, A, GrB_ALL, a.rows, range, GxB_RANGE, nullptr));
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

}  // namespace long_rows
