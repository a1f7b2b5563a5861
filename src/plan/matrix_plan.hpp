// How a product of two matrices runs: by Gustavson's method or dot products, on tiles or on CSR.
#pragma once

#include "cpu/product.hpp"

namespace bitgb {

enum class Method : uint8_t { Gustavson, Dot };

// For the CSR path. The left operand is held by row.
Method method_for_values(const Product& product);

// A product of two patterns. All are in the form that the method reads.
struct PatternOperands {
  PatternRef left;
  PatternRef right;  // transposed for dot products
  PatternMask mask;
  Method method;
};

// `left` is held by row.
Method method_for_patterns(const Pattern& left, const PatternRef& right, bool right_by_col,
                           const PatternMask& mask);

struct MatrixPlan {
  unsigned tile_size;  // 0 for CSR
  Index tile_pairs;    // about how many meet
  const char* reason;
};

// What is wanted of a product of patterns.
enum class Outcome : uint8_t { Pattern, Counts, Sum };

// Books the savings of tiles that are not yet repaid.
MatrixPlan plan_pattern_product(const PatternOperands& operands, Outcome outcome);

// The size that a run of boolean products of the matrix and itself ends up on, or 0.
unsigned tile_size_for_squaring(const PatternRef& matrix);

}  // namespace bitgb
