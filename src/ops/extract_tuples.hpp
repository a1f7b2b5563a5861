// GrB_extractTuples.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

// A caller's arrays; any may be null.
struct TupleArrays {
  Index* rows;
  Index* cols;
  void* values;
  const Type* type;  // of the values
  Index capacity;
};

// Returns the number of entries. GrB_INSUFFICIENT_SPACE if they outnumber the capacity.
Index extract_tuples(const TupleArrays& out, const Matrix& a);

}  // namespace bitgb
