// How the C API hands an operation its arguments. Handles are valid by now; an operation checks
// dimensions and types itself, before it changes anything.
#pragma once

#include "algebra/operators.hpp"
#include "storage/matrix.hpp"

namespace bitgb {

struct Input {
  const Matrix* matrix;
  bool transposed = false;

  const Type& type() const { return matrix->type(); }
  Index nrows() const { return transposed ? matrix->ncols() : matrix->nrows(); }
  Index ncols() const { return transposed ? matrix->nrows() : matrix->ncols(); }
  // A snapshot, which later changes to the matrix leave alone.
  Content read() const {
    Content content = matrix->read();
    content.by_col = content.by_col != transposed;
    return content;
  }
};

struct Mask {
  const Matrix* matrix = nullptr;
  bool structural = false;
  bool complement = false;  // with no matrix, nothing is written
};

// matrix<mask, replace> = accum(matrix, result)
struct Output {
  Matrix* matrix;
  Mask mask{};
  const BinaryOp* accum = nullptr;
  bool replace = false;
};

}  // namespace bitgb
