// GrB_resize.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

// GrB_INVALID_VALUE beyond 2^60.
void resize(Matrix& c, Index nrows, Index ncols);

}  // namespace bitgb
