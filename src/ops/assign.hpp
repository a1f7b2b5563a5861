// GrB_assign and GxB_subassign. For a vector, `cols` is IndexList::all().
#pragma once

#include "cpu/index/index_list.hpp"
#include "storage/operands.hpp"

namespace bitgb {

// What the mask and replace cover: the whole output (or its whole row or column) as in GrB_assign,
// or only the addressed region as in GxB_subassign.
enum class MaskScope : bool { Whole, Region };

void assign(const Output& c, Input a, const IndexList& rows, const IndexList& cols,
            MaskScope scope);
// A null x.value is an empty GrB_Scalar of type x.type.
void assign_scalar(const Output& c, ScalarRef x, const IndexList& rows, const IndexList& cols,
                   MaskScope scope);
// u and the mask are vectors.
void assign_row(const Output& c, const Matrix& u, Index row, const IndexList& cols,
                MaskScope scope);
void assign_col(const Output& c, const Matrix& u, const IndexList& rows, Index col,
                MaskScope scope);

}  // namespace bitgb
