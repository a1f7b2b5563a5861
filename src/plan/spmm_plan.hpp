// The kernels that take all the searches or features of a thin matrix in one pass over a graph.
#pragma once

#include "cpu/spmm/kernels.hpp"
#include "plan/trace.hpp"

namespace bitgb {

struct BitsPlan {
  Route route;
  spmm::BitsProduct operands;
  bool by_vertex;  // the result's rows are the vertices: the thin operand is the right one
};

struct FeaturePlan {
  Route route;
  spmm::FeatureProduct operands;
  bool by_vertex;
};

// Each gives nothing if its kernels cannot run the product, or another is expected to be faster.
// The operands may be held either way.
std::optional<BitsPlan> plan_bits_product(const Product& product);
std::optional<FeaturePlan> plan_feature_product(const Product& product);

}  // namespace bitgb
