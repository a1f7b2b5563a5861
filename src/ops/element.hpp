// Single entries, with casts. An index out of range is GrB_INVALID_INDEX.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

// A null x.value is an empty GrB_Scalar, and removes the entry.
void set_element(Matrix& c, ScalarRef x, Index row, Index col);
void remove_element(Matrix& c, Index row, Index col);

// False, with *value untouched, if the entry is absent.
bool extract_element(void* value, const Type& type, const Matrix& a, Index row, Index col);
// An absent entry empties the scalar.
void extract_element(Matrix& scalar, const Matrix& a, Index row, Index col);
bool is_stored_element(const Matrix& a, Index row, Index col);

}  // namespace bitgb
