// The kernel for a vector times a structure.
#pragma once

#include "cpu/primitives/product.hpp"
#include "plan/trace.hpp"

namespace bitgb {

struct VectorPlan {
  Route route;
  VectorProduct operands;
  Content terms;           // the left operand after the multiply, before it became lanes
  PatternRef spread_mask;  // holds the bits of the operands' mask, if they had to be made
  bool in_place = false;   // the kernel is to add to the output
};

// Whether each entry of the result is the lowest inner index among its terms.
bool gives_first_index(const Product& product);

// One row of a product.
struct VectorRequest {
  const PatternRef& matrix;      // the right operand's pattern, sparse; can_tile holds
  std::optional<Content> terms;  // left_terms of the row; may be left out if gives_first_index
  Index row;
  // The output is full, has no mask, and accumulates by the product's monoid.
  bool may_add_in_place;
  int threads;  // at most
};

// Builds the view that the kernel reads.
VectorPlan plan_vector_product(const Product& product, VectorRequest request);

}  // namespace bitgb
