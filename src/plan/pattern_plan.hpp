// The kernel for a structure times a structure, where all the terms of an entry are the same.
#pragma once

#include "cpu/spgemm/kernels.hpp"
#include "plan/valued_plan.hpp"

namespace bitgb {

struct PatternPlan {
  Route route;
  spgemm::PatternProduct operands;  // these keep the tiles alive
  spgemm::TileProduct tiles{};
  // Set where no kernel for patterns suits the operands, which are then multiplied as matrices of
  // ones.
  std::optional<ValuedPlan> ones{};
};

bool is_pattern_product(const Product& product);
// The same, but either operand may be full.
bool has_equal_terms(const Product& product);

// The left operand is held by row. Packs tiles that are repaid, and books the savings of others.
PatternPlan plan_pattern_product(const Product& product);

// Whether a kernel can give the total of the counts without storing them.
bool can_sum(const PatternPlan& plan);
// The plan for that. Tiles that would not repay writing the counts out may still repay summing
// them.
PatternPlan plan_sum(PatternPlan plan);

// The size that a run of boolean products of the matrix and itself ends up on, or 0.
unsigned tile_size_for_squaring(const PatternRef& matrix);

}  // namespace bitgb
