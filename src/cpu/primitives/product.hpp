// A product as the kernels see it: result<mask> = left * right, with the result held by row.
//
// Every product takes this form. GrB_vxm has one row on the left. GrB_mxv, and a product whose
// output is held by column, are computed as their transpose, with `swapped` set.
#pragma once

#include "cpu/primitives/mask.hpp"

namespace bitgb {

struct Product {
  // In any format, and of any type that casts to the multiply's. Each kernel names the
  // orientations that it takes.
  Content left;
  Content right;
  PatternMask mask;  // with the result's shape and orientation
  const Monoid* add;
  const BinaryOp* multiply;
  // The term of left(i, k) and right(k, j) is multiply(left at (i, k), right at (k, j)), or if
  // swapped, multiply(right at (j, k), left at (k, i)).
  bool swapped = false;

  Index rows() const { return left.nrows(); }
  Index inner() const { return left.ncols(); }
  Index cols() const { return right.ncols(); }
};

// What a product of two patterns gives for each entry.
enum class Tally : uint8_t {
  Exists,  // nothing but the entry
  Count,   // the number of its terms
};

}  // namespace bitgb
