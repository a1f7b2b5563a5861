// Sorting the distinct columns of one row after another.
#pragma once

#include "support/buffer.hpp"
#include "support/rank_sort.hpp"

namespace bitgb {

class RowSorter {
 public:
  // For rows of up to `longest` entries, whose columns are below `width`.
  RowSorter(Index longest, Index width);

  // The positions move with their columns; they may be null.
  void sort(uint32_t* columns, Index* positions, size_t count);
  // This one also takes repeated columns, and keeps their order.
  void sort(uint64_t* columns, Index* positions, size_t count);

 private:
  RankSorter ranks_;
  unsigned column_bits_;
  Array<Index> spare_;  // two items for each entry
};

}  // namespace bitgb
