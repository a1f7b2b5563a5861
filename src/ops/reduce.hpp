// GrB_reduce.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

// Each row to one entry of a vector.
void reduce_to_vector(const Output& w, const Monoid& monoid, Input a);
// *value = accum(*value, sum), where the sum of no entries is the identity.
void reduce_to_value(void* value, const Type& type, const BinaryOp* accum, const Monoid& monoid,
                     const Matrix& a);
// The forms that take an operator. GrB_DOMAIN_MISMATCH if its three types differ.
void reduce_to_vector(const Output& w, const BinaryOp& op, Input a);
void reduce_to_scalar(Matrix& scalar, const BinaryOp* accum, const BinaryOp& op, const Matrix& a);
// The sum of no entries is an empty scalar.
void reduce_to_scalar(Matrix& scalar, const BinaryOp* accum, const Monoid& monoid, const Matrix& a);

}  // namespace bitgb
