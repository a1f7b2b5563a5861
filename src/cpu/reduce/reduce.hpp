// GrB_reduce: sums by a monoid, of all entries, of each row or of each column.
#pragma once

#include "algebra/operators.hpp"
#include "storage/content.hpp"

namespace bitgb {

// The sum of a matrix that has entries. Reads no indices, and no more than one value if it is iso.
Buffer reduce_all(const Monoid& monoid, const Content& a);

// A vector with the sum of each row of the matrix's pattern.
Content reduce_rows(const Monoid& monoid, const Content& a);

// A vector with the sum of each row of an iso matrix that has entries and is kept as tiles, in
// either orientation. It takes no transpose.
Content reduce_tiled_rows(const Monoid& monoid, const Content& a);

// A vector with the sum of each column of the pattern of a full matrix that is not iso.
Content reduce_columns(const Monoid& monoid, const Content& a);

// The same for any matrix that has entries, is not iso, and has at most kNarrowLimit columns. One
// thread scatters the entries in their order, so the sums are those of the transpose's rows.
Content scatter_columns(const Monoid& monoid, const Content& a);

}  // namespace bitgb
