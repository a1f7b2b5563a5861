// GxB_Matrix_reshape and GxB_Matrix_reshapeDup.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

// The entries keep their order by column, or by row. The result has a's orientation, unless it
// is a single row or column, which is held as such.
Content reshaped(const Matrix& a, bool by_col, Index nrows, Index ncols);
void reshape(Matrix& c, bool by_col, Index nrows, Index ncols);

}  // namespace bitgb
