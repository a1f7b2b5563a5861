// What the tests of matrices that are kept as tiles share.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "cpu/graphs.hpp"
#include "harness/catch.hpp"

namespace kept {

using Cell = std::pair<GrB_Index, GrB_Index>;
using Cells = std::vector<Cell>;

// Row i has the `width` columns from i on that are not multiples of 7, as far as the matrix goes.
inline Cells ribbon(GrB_Index n, GrB_Index width) {
  Cells cells;
  for (GrB_Index row = 0; row < n; ++row) {
    for (GrB_Index col = row; col < std::min(n, row + width); ++col) {
      if (col % 7 != 0) cells.emplace_back(row, col);
    }
  }
  return cells;
}

// With a size of 0 the library chooses.
inline test::Matrix empty(GrB_Index n, int size = 0) {
  test::Matrix a = test::new_matrix(GrB_BOOL, n, n);
  if (size != 0) OK(GrB_Matrix_set_INT32(a, size, BitGB_TILE_SIZE));
  OK(GrB_Matrix_set_INT32(a, 1, BitGB_TILES_ONLY));
  return a;
}

inline void build(GrB_Matrix a, const Cell* cells, size_t count) {
  std::vector<GrB_Index> rows(count + 1), cols(count + 1);
  for (size_t at = 0; at < count; ++at) {
    rows[at] = cells[at].first;
    cols[at] = cells[at].second;
  }
  const std::vector<uint8_t> ones(count + 1, 1);
  OK(GrB_Matrix_build_UINT8(a, rows.data(), cols.data(), ones.data(), count, GrB_LOR));
}

inline test::Matrix ordinary(GrB_Index n, const Cell* cells, size_t count) {
  test::Matrix a = test::new_matrix(GrB_BOOL, n, n);
  build(a, cells, count);
  return a;
}

inline Cells cells_of(GrB_Matrix a) {
  GrB_Index count = test::nvals(a);
  std::vector<GrB_Index> rows(count + 1), cols(count + 1);
  OK(GrB_Matrix_extractTuples_BOOL(rows.data(), cols.data(), nullptr, &count, a));
  Cells cells(count);
  for (size_t at = 0; at < count; ++at) cells[at] = {rows[at], cols[at]};
  if (!std::is_sorted(cells.begin(), cells.end())) std::sort(cells.begin(), cells.end());
  return cells;
}

// Catch2 would print both lists.
inline bool has_cells(GrB_Matrix a, const Cells& cells) { return cells_of(a) == cells; }

inline bool is_tiles_only(GrB_Matrix a) {
  return products::integer_field(a, BitGB_TILES_ONLY) == 1;
}

inline size_t bytes_requested(const std::function<void()>& call) {
  const test::AllocationWatch watch;
  call();
  return watch.bytes();
}

}  // namespace kept
