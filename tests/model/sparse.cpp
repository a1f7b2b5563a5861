#include "model/sparse.hpp"

namespace model {

Sparse random_rows(Random& random, Index rows, Index cols, const std::vector<Index>& lengths,
                   Index spacing) {
  Sparse sparse{rows * spacing, cols * spacing};
  for (Index row = 0; row < rows; ++row) {
    const Index wanted = sparse.entries.size() + random.pick(lengths);
    while (sparse.entries.size() < wanted)
      sparse.entries[{row * spacing, random.below(cols) * spacing}] = random.between(1, 100);
  }
  return sparse;
}

Sparse transpose(const Sparse& sparse) {
  Sparse flipped{sparse.cols, sparse.rows};
  for (const auto& [at, value] : sparse.entries) flipped.entries[{at.second, at.first}] = value;
  return flipped;
}

test::Matrix make_matrix(const Sparse& sparse, GrB_Type type, const Layout& layout) {
  std::vector<Index> rows;
  std::vector<Index> cols;
  std::vector<std::int64_t> values;
  for (const auto& [at, value] : sparse.entries) {
    rows.push_back(at.first);
    cols.push_back(at.second);
    values.push_back(type == GrB_BOOL ? 1 : value);
  }
  test::Matrix matrix = test::new_matrix(type, sparse.rows, sparse.cols);
  if (!values.empty()) {
    OK(GrB_Matrix_build_INT64(matrix, rows.data(), cols.data(), values.data(), values.size(),
                              nullptr));
  }
  OK(set_layout(matrix, layout));
  return matrix;
}

void expect_entries(GrB_Matrix matrix, const Sparse& expected, const char* file, int line) {
  const std::string where = std::string(file) + ":" + std::to_string(line) + ": ";
  Index count = test::nvals(matrix);
  if (count != expected.entries.size()) {
    test::fail(where + std::to_string(count) + " entries, not " +
               std::to_string(expected.entries.size()));
  }
  if (count == 0) return;
  std::vector<Index> major(count);
  std::vector<Index> minor(count);
  std::vector<std::int64_t> values(count);
  OK(GrB_Matrix_extractTuples_INT64(major.data(), minor.data(), values.data(), &count, matrix));
  std::int32_t format = 0;
  GrB_Type type = nullptr;
  OK(GxB_Matrix_Option_get_INT32(matrix, GxB_FORMAT, &format));
  OK(GxB_Matrix_type(&type, matrix));
  const bool by_column = format == GxB_BY_COL;
  const Sparse flipped = by_column ? transpose(expected) : Sparse{};
  if (by_column) major.swap(minor);
  Index at = 0;
  for (const auto& [place, value] : (by_column ? flipped : expected).entries) {
    if (place != Sparse::Place{major[at], minor[at]} || (type != GrB_BOOL && values[at] != value))
      test::fail(where + "entry " + std::to_string(at) + " is wrong");
    ++at;
  }
}

}  // namespace model
