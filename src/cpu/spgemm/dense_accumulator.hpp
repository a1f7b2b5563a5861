// The sums of a row that has a term for every few columns. A byte for each column says whether it
// has been reached: storing one costs less than listing the column, and the row repays their scan.
#pragma once

#include "cpu/spgemm/fused_semirings.hpp"
#include "support/workspace.hpp"

namespace bitgb::spgemm {

class DenseAccumulator {
 public:
  // For a fused product of at most kNarrowLimit columns. It takes time for each of them.
  explicit DenseAccumulator(const ValuedProduct& product);

  void add(std::span<const Source> sources);
  // Appends the sums in rising order of column, and starts afresh.
  void drain(EntryBuffer& piece);

 private:
  template <class Bits>
  void drain_as(EntryBuffer& piece);

  const FusedKernels& kernels_;
  FusedOperands operands_;
  size_t size_;
  Workspace sums_;
  Workspace flags_;
  Index first_ = kMostEntries;  // the least and the greatest column that have been reached
  Index last_ = 0;
  Index terms_ = 0;
};

}  // namespace bitgb::spgemm
