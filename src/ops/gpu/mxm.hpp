// What the files of this folder share for products of matrices.
#pragma once

#include "cpu/primitives/product.hpp"
#include "device/residency.hpp"
#include "storage/operands.hpp"

namespace bitgb::gpu {

// Of two structures: the pattern, with counts if the monoid wants those.
Shared<BmmResult> multiply_patterns(const DeviceRef& device, const Product& product);

// GrB_select by value, if the input is a counting product of the GPU's. See counts.cpp.
bool try_select_counts(const Output& c, Operator relation, Input a, ScalarRef y);
// GrB_mxm, if an operand or the mask is such a product.
bool try_counts_mxm(const Output& c, const Semiring& semiring, Input a, Input b);

}  // namespace bitgb::gpu
