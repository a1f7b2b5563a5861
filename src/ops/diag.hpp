// A vector to a diagonal and back. Diagonal k lies k places above the main one.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

// The order of the square matrix that has v as diagonal k. GrB_INVALID_VALUE beyond 2^60.
Index diagonal_matrix_order(const Matrix& v, int64_t k);
// GxB_Matrix_diag; GrB_Matrix_diag calls it on a new matrix of that order.
void vector_to_diagonal(Matrix& c, const Matrix& v, int64_t k);
// GxB_Vector_diag.
void diagonal_to_vector(Matrix& v, const Matrix& a, int64_t k);

}  // namespace bitgb
