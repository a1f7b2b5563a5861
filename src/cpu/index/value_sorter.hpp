// GxB_Matrix_sort: putting the entries of one row after another in the order of their values.
#pragma once

#include "algebra/operators.hpp"
#include "storage/content.hpp"

namespace bitgb {

class ValueSorter {
 public:
  // The values have the comparison's type. Both must outlive this.
  ValueSorter(const Content& values, const BinaryOp& less);

  // Writes the row's positions in order. Equal values keep theirs. Both arrays have the row's size.
  void sort(Extent row, Index* positions, Index* scratch) const;

 private:
  void write_keys(Extent row, uint64_t* keys) const;
  void merge_sort(Index* positions, Index* spare, Index count) const;

  const Content& values_;
  const BinaryOp& less_;
  bool rises_;  // by the built-in LT
  bool falls_;  // by the built-in GT
};

}  // namespace bitgb
