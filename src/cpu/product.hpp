// A product as the kernels see it: result<mask> = left * right, with the result held by row.
//
// Every product takes this form. GrB_vxm has one row on the left. GrB_mxv, and a product whose
// output is held by column, are computed as their transpose, with `swapped` set.
#pragma once

#include "algebra/operators.hpp"
#include "storage/content.hpp"

namespace bitgb {

// A structural mask in any format, with the result's shape and orientation. A kernel that is given
// one applies it exactly.
struct PatternMask {
  PatternRef pattern;  // null for no mask
  bool complement = false;

  explicit operator bool() const { return pattern != nullptr; }
  // Whether the result can have entries only where the pattern has them.
  bool is_positive() const { return pattern != nullptr && !complement; }
};

struct Product {
  // In any format, and of any type that casts to the multiply's. Each kernel names the
  // orientations that it takes.
  Content left;
  Content right;
  PatternMask mask;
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

struct PatternProduct {
  PatternRef pattern;  // sparse
  Buffer counts;       // one for each entry, for Tally::Count
  TypeCode count_type = TypeCode::UInt32;
};

}  // namespace bitgb
