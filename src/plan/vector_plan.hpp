// How a structure-only product of a vector and a matrix runs: push or pull, and on which view.
#pragma once

#include "cpu/neighbours.hpp"

namespace bitgb {

enum class Direction : uint8_t { Push, Pull };

struct VectorProblem {
  const PatternRef& matrix;  // sparse, and can_tile holds
  Direction as_stored;       // the direction that needs no transpose
  const Pattern& x;
  RowMask mask;          // if it is a bitmap
  double allowed_share;  // of the outputs, by the mask
  Scheme scheme;
  const Folding& folding;
  bool stops_early;  // a row is done at its first term
};

struct VectorPlan {
  Direction direction;
  unsigned tile_size;  // 0 for CSR
  Index edges;         // that leave x's entries
  const char* reason;
  bool sliced = false;
};

// May build the transpose, and books the savings of views that are not yet repaid.
VectorPlan plan_vector_product(const VectorProblem& problem);

// The size that a run of products with a full FP32 vector ends up on, or 0.
unsigned tile_size_for_repeated_mxv(const PatternRef& matrix);

}  // namespace bitgb
