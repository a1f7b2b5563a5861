// A pull tests whether x has each term's entry, which costs more than the term. If the gaps of x
// hold a value that leaves any sum as it is, only a sum that never moved needs that test.
#pragma once

#include "cpu/primitives/lane_monoid.hpp"

namespace bitgb {

// One row as a bitmap, unless it is full, with `gap` in its absent places. Its type has 4 or 8
// bytes.
Content with_gaps_filled(const Content& x, const void* gap);

// Whether every sum of x's lanes is sure to differ from the neutral one, as that of positive
// numbers does. Then a sum that never moved has no term, and needs no test either.
bool moves_every_sum(const Content& x, const LaneMonoid& add);

// A bit for each of 64 sums that differs from the neutral one, and so has a term.
using MovedSums = Word (*)(const void* sums);
MovedSums moved_sums(const LaneMonoid& add);

}  // namespace bitgb
