// GrB_build. The output must be empty, or the result is GrB_OUTPUT_NOT_EMPTY.
#pragma once

#include "storage/operands.hpp"

namespace bitgb {

struct Tuples {
  const Index* rows;
  const Index* cols;  // null for a vector
  const void* values;
  const Type* type;
  Index count;
  bool iso = false;  // `values` is one value, which every tuple has
};

// What becomes of tuples with the same indices. By default they are GrB_INVALID_VALUE.
struct Duplicates {
  const BinaryOp* op = nullptr;  // folds them left, in input order
  bool keep_last = false;        // GxB_IGNORE_DUP, and the builds from one GrB_Scalar
};

void build(Matrix& c, const Tuples& tuples, Duplicates duplicates);

}  // namespace bitgb
