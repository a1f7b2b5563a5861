// The planner: from a product, the settings and the number of threads, to one named kernel.
//
// plan_product sorts products by their operands. The file for each kind then chooses the kernel, by
// the figures in costs.hpp, and brings the operands to the form that it reads.
#pragma once

#include <variant>

#include "plan/pattern_plan.hpp"
#include "plan/spmm_plan.hpp"
#include "plan/vector_plan.hpp"
#include "storage/operands.hpp"

namespace bitgb {

// A boolean operand that stores false is two structures, each with a product and a plan of its own.
struct SplitPlan {
  Side side;
};

// All rows of a full structure on the left give the same row, and all columns of one on the right
// the same column. That line is a product with a plan of its own.
struct RepeatPlan {
  Side side;
};

// The GPU takes a product of matrices. If it fails, the product is planned again without it.
struct DevicePlan {};

// A few rows times a structure, each with a plan from plan_vector_product.
struct ThinPlan {
  Product product;
  bool is_transposed;  // of a structure times a few columns
  Content terms;
  List<Index> rows;  // those with entries
  int threads;
  // Rows planned in one batch. A batch with a row for each thread runs its rows in parallel.
  size_t rows_at_once;
};

using Plan = std::variant<ValuedPlan, VectorPlan, ThinPlan, BitsPlan, FeaturePlan, PatternPlan,
                          SplitPlan, RepeatPlan, DevicePlan>;

struct Request {
  bool may_add_in_place;  // as in VectorRequest
  bool may_use_device;
};
Plan plan_product(const Product& product, Request request);

// Whether the kernel is to be given the mask. If not, the write-back applies it.
bool should_pass_mask(const Mask& mask, const Product& product);

}  // namespace bitgb
