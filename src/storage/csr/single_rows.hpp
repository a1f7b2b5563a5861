// Taking a pattern's rows apart as one-row matrices, and putting such rows together.
#pragma once

#include <span>

#include "storage/content.hpp"

namespace bitgb {

// The rows that have an entry.
List<Index> rows_in_use(const Pattern& pattern);

// Borrows the arrays, so the row must not outlive the matrix.
Content row_of(const Content& matrix, Index row);

// These take a sparse matrix, and rows that rise. Those beyond its last are empty.
Index entries_in_rows(const Pattern& pattern, std::span<const Index> rows);
// A hypersparse matrix of only those rows, with dimensions that may be larger.
Content only_rows(const Content& matrix, std::span<const Index> rows, Index nrows, Index ncols);
// The same entries in a larger matrix, which needs no wider indices.
Content enlarged(Content matrix, Index nrows, Index ncols);

// A matrix of `row_count` rows with at least one piece, where row ids[k] is pieces[k]. Ids rise.
Content stack_rows(std::span<const Content> pieces, std::span<const Index> ids, Index row_count);
// A matrix of so many copies of one row.
Content repeated_row(Content row, Index count);

}  // namespace bitgb
