// GrB_kronecker.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

void kronecker(const Output& c, const BinaryOp& op, Input a, Input b);

}  // namespace bitgb
