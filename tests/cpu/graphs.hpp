// Graphs large enough for the planner to have a choice.
#pragma once

#include <vector>

#include "harness/handle.hpp"
#include "model/random.hpp"

namespace products {

class Edges {
 public:
  void add(GrB_Index from, GrB_Index to) {
    sources.push_back(from);
    targets.push_back(to);
  }
  void add_both_ways(GrB_Index a, GrB_Index b) {
    add(a, b);
    add(b, a);
  }
  test::Matrix matrix(GrB_Index n) const {
    auto result = test::new_matrix(GrB_BOOL, n, n);
    const std::vector<int> ones(sources.size(), 1);
    OK(GrB_Matrix_build_INT32(result, sources.data(), targets.data(), ones.data(), ones.size(),
                              GrB_LOR));
    return result;
  }

  std::vector<GrB_Index> sources;
  std::vector<GrB_Index> targets;
};

inline test::Matrix mycielskian(int order) {
  Edges edges;
  edges.add_both_ways(0, 1);
  GrB_Index n = 2;
  for (int step = 2; step < order; ++step, n = 2 * n + 1) {
    const size_t old_edges = edges.sources.size();
    for (size_t at = 0; at < old_edges; ++at)
      edges.add_both_ways(edges.sources[at], n + edges.targets[at]);
    for (GrB_Index v = 0; v < n; ++v) edges.add_both_ways(n + v, 2 * n);
  }
  return edges.matrix(n);
}

inline test::Matrix band(GrB_Index n, GrB_Index width) {
  Edges edges;
  for (GrB_Index v = 0; v < n; ++v) {
    for (GrB_Index w = v + 1; w < n && w <= v + width; ++w) edges.add_both_ways(v, w);
  }
  return edges.matrix(n);
}

inline test::Matrix scattered(GrB_Index n, GrB_Index degree) {
  Edges edges;
  model::Random random(1);
  for (GrB_Index at = 0; at < n * degree; ++at) edges.add(at / degree, random.below(n));
  return edges.matrix(n);
}

inline int integer_field(GrB_Matrix matrix, int field) {
  int value = -1;
  OK(GrB_Matrix_get_INT32(matrix, &value, field));
  return value;
}

}  // namespace products
