// GrB_extract. For a vector, `cols` is IndexList::all().
#pragma once

#include "cpu/index/index_list.hpp"
#include "storage/operands.hpp"

namespace bitgb {

void extract(const Output& c, Input a, const IndexList& rows, const IndexList& cols);
void extract_col(const Output& w, Input a, const IndexList& rows, Index col);

}  // namespace bitgb
