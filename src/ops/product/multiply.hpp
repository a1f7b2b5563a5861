// Running a product: ask the planner, and call the kernel that it names.
#pragma once

#include "ops/write_back.hpp"
#include "plan/planner.hpp"

namespace bitgb {

struct ProductResult {
  Content content;  // of the monoid's type, held by row
  Masked masked;    // whether the product's mask has been applied
  // If not null, stands for the content, or for its transpose if the product is swapped.
  std::shared_ptr<const Deferred> deferred{};
  bool accumulated = false;  // into `sums`, and so there is no content
};

// `operation` names the product in the trace. With `may_defer`, a counting product is planned and
// packed, and the rest may be left until the result is read, or is summed by a fused kernel.
// `sums` is a full vector of the monoid's type, to which a product of one row and no mask may be
// added in place.
ProductResult multiply(const Product& product, const char* operation, bool may_defer = false,
                       Matrix* sums = nullptr);

// The pattern of the result, with unsigned counts if the tally asks for them.
Content run_kernel(const PatternPlan& plan);
Content run_kernel(Kernel kernel, const VectorProduct& operands);

// See vectors.cpp.
ProductResult multiply_vector(const Product& product, VectorPlan& plan, Matrix* sums);
ProductResult multiply_by_vectors(const ThinPlan& plan, Route& route);

// A counting product that is put off. Without a plan it is the GPU's. `one` is its term.
std::shared_ptr<const Deferred> defer_counts(const Product& product, Content one,
                                             std::optional<PatternPlan> plan);
// The product that the matrix stands for, if it is such a one without a plan.
std::optional<Product> product_put_off_for_device(const Matrix& matrix);

}  // namespace bitgb
