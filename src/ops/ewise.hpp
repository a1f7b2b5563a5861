// GrB_eWiseMult, GrB_eWiseAdd and GxB_eWiseUnion.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

void ewise_mult(const Output& c, const BinaryOp& op, Input a, Input b);
void ewise_add(const Output& c, const BinaryOp& op, Input a, Input b);
// alpha stands in for a missing entry of a, and beta for one of b.
void ewise_union(const Output& c, const BinaryOp& op, Input a, ScalarRef alpha, Input b,
                 ScalarRef beta);

}  // namespace bitgb
