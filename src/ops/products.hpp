// GrB_mxm, GrB_mxv and GrB_vxm.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

void mxm(const Output& c, const Semiring& semiring, Input a, Input b);
void mxv(const Output& w, const Semiring& semiring, Input a, const Matrix& u);
void vxm(const Output& w, const Semiring& semiring, const Matrix& u, Input a);

// If the matrix is a product that was put off, and the fused product-and-sum gives its reduction
// by this monoid, returns that as a 1x1 matrix of the monoid's type, empty if the product is.
std::optional<Content> reduce_deferred_product(const Matrix& matrix, const Monoid& monoid);

}  // namespace bitgb
