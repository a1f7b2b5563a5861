// GrB_apply. A scalar may have any type that casts to the operator's.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

void apply(const Output& c, const UnaryOp& op, Input a);
// op(x, a) and op(a, y).
void apply_bound_first(const Output& c, const BinaryOp& op, ScalarRef x, Input a);
void apply_bound_second(const Output& c, const BinaryOp& op, Input a, ScalarRef y);
void apply_indexed(const Output& c, const IndexUnaryOp& op, Input a, ScalarRef y);

}  // namespace bitgb
