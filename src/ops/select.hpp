// GrB_select.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

void select(const Output& c, const IndexUnaryOp& op, Input a, ScalarRef y);

}  // namespace bitgb
