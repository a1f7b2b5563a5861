// GrB_transpose.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

// c = a', so an input that is itself transposed is copied.
void transpose(const Output& c, Input a);

}  // namespace bitgb
