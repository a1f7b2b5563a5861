// The kernel for a product whose values matter, or whose shapes suit no structure-only kernel.
#pragma once

#include "cpu/spgemm/valued.hpp"
#include "plan/trace.hpp"

namespace bitgb {

struct ValuedPlan {
  Route route;
  spgemm::ValuedProduct operands;  // in the formats and orientations that the kernel reads
  spgemm::MakeAccumulator accumulator = nullptr;
  Side diagonal = Side::Right;  // for spgemm-diagonal
  bool in_place = false;        // the kernel adds to the output's values
};

// The left operand is held by row, and the mask is not full. `may_add_in_place` is as in
// VectorRequest.
ValuedPlan plan_valued_product(const Product& product, const char* reason,
                               bool may_add_in_place = false);

// Whether dot products under a positive mask beat the saxpy method. `flip_cost` is what the
// right operand's other orientation would take.
bool prefers_dot(const Pattern& left, const Pattern& right, bool right_by_col, const Pattern& mask,
                 double flip_cost);

}  // namespace bitgb
