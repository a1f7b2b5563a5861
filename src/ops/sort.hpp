// GxB_Matrix_sort and GxB_Vector_sort.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

// Sorts each row of a, or each column if `columns` (as for a vector), and packs it to the front.
// Ties keep their order. `permutation` gets the index that each value came from. Either output may
// be null, or be a.
void sort(Matrix* sorted, Matrix* permutation, const BinaryOp& less, const Matrix& a, bool columns);

}  // namespace bitgb
