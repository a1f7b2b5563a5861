// Counting the terms of a product of patterns at each entry of a sparse mask.
#pragma once

#include "storage/rows.hpp"

namespace bitgb::csr {

using NarrowRows = RowsView<uint32_t>;

struct MaskedPatterns {
  NarrowRows left;  // the operands have a slot for every row
  NarrowRows right;
  NarrowRows mask;
  Index inner;
  Index cols;
};

// `right` holds the columns of the right operand.
void count_by_dots(const MaskedPatterns& patterns, uint32_t* counts);
// The total of those counts.
Index sum_by_dots(const MaskedPatterns& patterns);
// `right` holds its rows.
void count_by_rows(const MaskedPatterns& patterns, uint32_t* counts);

}  // namespace bitgb::csr
