// Finding where a diagonal or a column crosses each row.
#pragma once

#include "storage/csr/csr.hpp"

namespace bitgb {

// A diagonal, which turns to run down a column where it would leave `cols`.
struct Boundary {
  int64_t diagonal;
  Extent cols;

  Index column_in(Index row) const {
    return std::min<int64_t>(std::max<int64_t>(row + diagonal, cols.begin), cols.end);
  }
};

// Sets cuts[stored] to the position of the row's first entry on or beyond the boundary, or to the
// row's end. Returns the number of entries before the cuts.
Index cut_rows(CsrView<uint32_t> rows, Extent stored_rows, Boundary boundary, uint32_t* cuts);
Index cut_rows(CsrView<uint64_t> rows, Extent stored_rows, Boundary boundary, uint64_t* cuts);

}  // namespace bitgb
