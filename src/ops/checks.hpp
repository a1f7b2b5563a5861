// Checks of arguments that several operations share.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

inline constexpr Index kLargestDimension = Index{1} << 60;

struct Shape {
  Index nrows;
  Index ncols;
  bool operator==(const Shape&) const = default;
};

template <class Shaped>
Shape shape_of(const Shaped& shaped) {
  return {shaped.nrows(), shaped.ncols()};
}

// GrB_DIMENSION_MISMATCH unless they agree. The names are as in "the first input".
void require_shape(Shape actual, const char* name, Shape wanted, const char* wanted_name);
// GrB_INVALID_VALUE beyond the largest dimension.
void require_dimensions(Shape shape);
// GrB_INVALID_INDEX unless the index is below the dimension. `what` is "row" or "column".
void require_index(Index index, Index dimension, const char* what);

// GrB_DOMAIN_MISMATCH unless the operands that the operator reads can be cast to its types.
void require_x(const Operator& op, const Type& x, const char* name);
void require_operands(const BinaryOp& op, const Type& x, const Type& y);
void require_indexed_operands(const IndexUnaryOp& op, const Type& x, const Type& y);
// For an accumulator, a dup operator or a comparison, which has no one place to report.
void require_no_indices(const BinaryOp& op, const char* role);
// For an operator that is fed its own results.
void require_one_type(const BinaryOp& op, const char* role);
// That a result of this type can be written to, or accumulated into, an output of that one.
void require_writable(const Type& output, const BinaryOp* accum, const Type& result);
void require_mask(const Mask& mask, Shape shape, const char* shape_name);

}  // namespace bitgb
