// GxB_Matrix_concat.
#pragma once

#include <span>

#include "storage/operands.hpp"

namespace bitgb {

// The blocks form a grid, in row-major order, that has `grid_cols` of them in each row.
void concat(Matrix& c, std::span<const Matrix* const> blocks, Index grid_cols);

}  // namespace bitgb
