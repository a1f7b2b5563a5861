// Looking up a few cells of a matrix, whatever its size, format and orientation.
#pragma once

#include "storage/content.hpp"

namespace bitgb {

// The entries of `source` at the cells of a sparse pattern, which is held by column or by row as
// `by_col` says, and so is the result.
Content entries_at(const Content& source, const PatternRef& cells, bool by_col);

// The rows of a sparse pattern that have an entry, or the column of each entry.
List<Index> indices_in_use(const Pattern& sparse, bool of_columns);

}  // namespace bitgb
