// GrB_eWiseAdd on rows of every length.
#include "cpu/long_rows.hpp"

namespace long_rows {

using model::make_matrix;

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
  const Index right_length = GENERATE(0, 4, 8, 20, 150, 299);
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

// Long vectors are cut at common columns, and a much smaller operand is inserted into the larger.
TEST_CASE("the union of long vectors, and of a large matrix with a small one") {
  const auto [rows, left_length, right_length] = GENERATE(table<Index, Index, Index>(
      {{1, 3000, 2500}, {1, 3000, 200}, {1, 3000, 40}, {1, 5, 3000}, {90, 900, 20}}));
  const Index spacing = GENERATE(Index{1}, Index{1} << 40);
  const test::ForcedThreads threads(GENERATE(1, 5));
  model::Random random(right_length);
  const Sparse a =
      model::random_rows(random, rows, 4000, {left_length, rows > 1 ? 0 : left_length}, spacing);
  const Sparse b =
      model::random_rows(random, rows, 4000, {right_length, rows > 1 ? 0 : right_length}, spacing);
  for (GrB_Type left_type : {GrB_INT64, GrB_BOOL}) {
    Sparse expected = a;
    for (auto& entry : expected.entries) entry.second = left_type == GrB_BOOL ? 1 : entry.second;
    for (const auto& [at, value] : b.entries)
      expected.entries[at] = a.entries.contains(at) ? expected.entries[at] - value : value;
    for (const int right_sparsity :
         {GxB_HYPERSPARSE, spacing == 1 ? GxB_SPARSE : GxB_HYPERSPARSE}) {
      const test::Matrix C = make_matrix({a.rows, a.cols}, GrB_INT64, sparse_layout(spacing));
      OK(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, GrB_MINUS_INT64,
                                      make_matrix(a, left_type, sparse_layout(spacing)),
                                      make_matrix(b, GrB_INT64, {right_sparsity}), nullptr));
      model::expect_entries(C, expected);
    }
  }
}

}  // namespace long_rows
