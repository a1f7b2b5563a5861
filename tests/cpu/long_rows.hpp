// Rows that cross the windows, chunks and words of the element-wise kernels.
#pragma once

#include "harness/catch.hpp"
#include "model/model.hpp"

namespace long_rows {

using model::Index;
using model::Sparse;

constexpr Index kSize = 300;
// Spread so, the largest index is near the limit of 32-bit arrays, or far beyond it.
constexpr Index kNarrowSpacing = INT32_MAX / kSize;
constexpr Index kWideSpacing = Index{1} << 50;

// The mean length of a row picks the window that cuts it, and the chunks that copy it.
inline Sparse shaped(int shape, Index spacing, model::Random& random) {
  const std::vector<Index> lengths[] = {{0, 0, 0, 0, 0, 1, 1, 2, 9},
                                        {0, 0, 0, 1, 2, 3, 7, 8, 9, 16, 17},
                                        {0, 0, 0, 0, 0, 1, 15, 16, 17, 31, 32, 33, 65, 290}};
  Sparse sparse =
      model::random_rows(random, shape == 2 ? 70 : kSize, kSize, lengths[shape], spacing);
  sparse.rows = sparse.cols;
  return sparse;
}

inline model::Layout sparse_layout(Index spacing, bool by_column = false) {
  return {spacing == 1 ? GxB_SPARSE : GxB_HYPERSPARSE, by_column};
}

template <class Keep>
Sparse kept_if(Sparse sparse, const Keep& keep) {
  std::erase_if(sparse.entries,
                [&](const auto& entry) { return !keep(entry.first, entry.second); });
  return sparse;
}

}  // namespace long_rows
