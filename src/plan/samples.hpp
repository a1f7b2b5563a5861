// What small samples tell about the operands of a product.
#pragma once

#include "cpu/primitives/vector_product.hpp"

namespace bitgb {

// The terms of a product: over the entries (i, k) of `left`, the sum of the lengths of row k of
// `right`. Sampled where both are CSR, since on a skewed graph the mean length says little.
double estimate_terms(const Pattern& left, const Pattern& right, Index samples = 64);
// The same for a vector x. `by_source` is the matrix held with a row for each index of x, or null.
Index edges_of_frontier(const Pattern& matrix, const Pattern* by_source, const Pattern& x);

// The share of x's entries that are the first in their aligned group of `size` columns. x is
// sparse, or has one row.
double share_leading_a_tile_row(const Pattern& x, unsigned size);

// How many entries a pull reads, on average, of a row that the mask allows, if it stops at the
// first that x has. Nothing if that cannot be told.
std::optional<double> entries_read_before_a_hit(const Pattern& by_target, const Pattern& x,
                                                RowMask mask);

}  // namespace bitgb
