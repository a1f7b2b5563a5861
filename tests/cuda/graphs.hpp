// Generated graphs as matrices.
#pragma once

#include "algorithms/handles.hpp"
#include "graphs/generators.hpp"

namespace gpu_test {

// Undirected.
inline demo::Matrix adjacency(const demo::Graph& graph) {
  std::vector<GrB_Index> rows = graph.sources;
  std::vector<GrB_Index> cols = graph.targets;
  rows.insert(rows.end(), graph.targets.begin(), graph.targets.end());
  cols.insert(cols.end(), graph.sources.begin(), graph.sources.end());
  return demo::pattern_matrix(graph.rows, graph.rows, rows, cols);
}

}  // namespace gpu_test
