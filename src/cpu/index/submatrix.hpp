// The rows and columns of a matrix that two index lists choose.
#pragma once

#include "cpu/index/index_list.hpp"
#include "storage/content.hpp"

namespace bitgb {

// The lists are in the matrix's terms, and have been through IndexList::within. The result has the
// matrix's orientation.
Content submatrix(const Content& a, const IndexList& rows, const IndexList& cols);

}  // namespace bitgb
