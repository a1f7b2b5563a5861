// What small samples tell about the vector of a product.
#pragma once

#include "cpu/neighbours.hpp"

namespace bitgb {

// About how many of the matrix's entries leave those of x. `by_source` is the matrix held with a
// row for each index of x, or null.
Index edges_of_frontier(const Pattern& matrix, const Pattern* by_source, const Pattern& x);

// The share of x's entries that are the first in their group of `size` indices.
double share_leading_a_tile_row(const Pattern& x, unsigned size);

// How many entries a pull reads, on average, of a row that the mask allows, if it stops at the
// first that x has. Nothing if that cannot be told.
std::optional<double> entries_read_before_a_hit(const Pattern& by_target, const Pattern& x,
                                                RowMask mask);

}  // namespace bitgb
