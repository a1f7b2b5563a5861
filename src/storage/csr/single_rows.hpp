// Taking a pattern's rows apart as one-row matrices, and putting such rows together.
#pragma once

#include <span>

#include "storage/content.hpp"

namespace bitgb {

// The rows that have an entry.
List<Index> rows_in_use(const Pattern& pattern);

// Borrows the arrays, so the row must not outlive the matrix.
Content row_of(const Content& matrix, Index row);

// A matrix of `row_count` rows with at least one piece, where row ids[k] is pieces[k]. Ids rise.
Content stack_rows(std::span<const Content> pieces, std::span<const Index> ids, Index row_count);

}  // namespace bitgb
