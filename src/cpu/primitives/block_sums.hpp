// A running total over a range, kept for each block of 64 items. It is summed in parallel, and
// finds where to cut the range into parts of equal weight.
#pragma once

#include <algorithm>

#include "storage/pattern.hpp"
#include "support/parallel.hpp"

namespace bitgb {

// Both are at most kMostEntries.
constexpr Index saturated_sum(Index a, Index b) { return std::min(a + b, kMostEntries); }

class BlockSums {
 public:
  static constexpr Index kBlock = 64;

  // weigh(items) gives the weight of a block. `work` is that of weighing them all.
  template <class Weigh>
  BlockSums(Index count, Index work, const Weigh& weigh) : before_(ceil_div(count, kBlock) + 1) {
    parallel_ranges(count, work, [&](Index begin, Index end) {
      for (Index first = begin; first < end; first += kBlock)
        before_[first / kBlock + 1] = weigh(Extent{first, std::min(first + kBlock, end)});
    });
    for (size_t block = 1; block < before_.size(); ++block)
      before_[block] = saturated_sum(before_[block - 1], before_[block]);
  }

  Index total() const { return before_.back(); }
  // The weight of the items before one that starts a block.
  Index before(Index item) const { return before_[item / kBlock]; }
  // The first item of the block in which the running total passes `weight`, which is below total().
  Index block_at(Index weight) const {
    return (std::ranges::upper_bound(before_, weight) - before_.begin() - 1) * kBlock;
  }

 private:
  List<Index> before_;
};

}  // namespace bitgb
