// Segmented reduce, in vector instructions: the sum of each of 64 consecutive rows of terms.
#pragma once

#include "cpu/primitives/lane_monoid.hpp"
#include "support/workspace.hpp"

namespace bitgb {

// Terms may be read this many bytes past their end.
inline constexpr size_t kTermPadding = 96;

// For each of 64 rows, y[r] = the fold of the terms from starts[r] up to starts[r + 1], or the
// identity if there are none. starts[0] is 0. Returns a bit for each row that has terms.
using SegmentedReduce = Word (*)(const void* terms, const uint32_t* starts, void* y);

// Null if there are no vectors, or the monoid is ANY or generic.
SegmentedReduce segmented_reduce_for(const LaneMonoid& add);

// The same for any monoid: on lanes where it has them, and else one segment at a time.
class SegmentReducer {
 public:
  // For at most `capacity` terms at once.
  SegmentReducer(const Monoid& monoid, size_t capacity);

  // Returns a bit for each segment that has terms. The sums of the others hold anything.
  Word operator()(const std::byte* terms, const uint32_t* starts, std::byte* sums) const;

 private:
  LaneMonoid add_;
  SegmentedReduce in_lanes_;
  Workspace widened_;  // the terms, if their type is narrower than a lane
};

}  // namespace bitgb
