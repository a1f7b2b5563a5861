// The inner loop of spmm-features: sums of whole rows of a dense matrix, for each instruction set.
#pragma once

#include "cpu/primitives/lane_monoid.hpp"

namespace bitgb::spmm {

// Row v of y becomes the sum, in their order, of the rows of x that row v of the graph names.
struct RowSums {
  CsrView<uint32_t> graph;
  Index width;  // of x and y, in lanes
  const void* x;
  void* y;
  const void* neutral;
  const Word* sources;  // a bit for each row of x that is to be read, or null for all
  const Word* targets;  // the same for the rows of y that are wanted
};

using SumRows = void (*)(const RowSums& sums, Extent stored_rows);
// The monoid is neither generic nor ANY.
SumRows row_summer(const LaneMonoid& add, Index width);

}  // namespace bitgb::spmm
