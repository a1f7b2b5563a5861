// A pull tests whether x has each term's entry, which costs more than the term. If the gaps of x
// hold a value that leaves any sum as it is, only a sum that never moved needs that test.
#pragma once

#include "storage/content.hpp"

namespace bitgb {

// One row as a bitmap, unless it is full, with `gap` in its absent places. Its type has 4 or 8
// bytes.
Content with_gaps_filled(const Content& x, const void* gap);

}  // namespace bitgb
