// Push or pull, and on which view of the matrix, for a structure-only product with a vector.
//
// This is direction optimisation (Beamer, Asanović and Patterson, 2012): a push costs the edges of
// the frontier, and a pull the rows that the mask leaves, or only their first entries if rows stop
// early.
#pragma once

#include "cpu/primitives/vector_product.hpp"
#include "plan/kernel.hpp"

namespace bitgb {

struct VectorProblem {
  const PatternRef& matrix;  // sparse, and can_tile holds
  Method as_stored;          // the direction that needs no transpose
  const Pattern& x;
  RowMask mask;          // if it is a bitmap
  double allowed_share;  // of the outputs, by the mask
  Scheme scheme;
  const LaneMonoid& add;
  bool stops_early;                 // a row is done at its first term
  int threads;                      // at most
  const Pattern* listed = nullptr;  // the mask's row, if spmv::csr_listed could follow it
};

struct Course {
  Method direction;
  unsigned tile_size;  // 0 for CSR
  Index edges;         // that leave x's entries
  const char* reason;
  bool on_sell = false;
  Index listed_edges = 0;  // if not 0, a pull on CSR follows the mask's list, to about so many
};

// May build the transpose, and books the savings of views that are not yet repaid.
Course choose_course(const VectorProblem& problem);

// Whether a pull on CSR has enough terms to repay filling the gaps of x (cpu/primitives/gaps.hpp).
bool should_fill_gaps(const VectorProblem& problem);

// The size that a run of products with a full FP32 vector ends up on, or 0.
unsigned tile_size_for_repeated_mxv(const PatternRef& matrix);

}  // namespace bitgb
