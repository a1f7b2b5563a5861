// What the jobs that call LAGraph share. A first run also computes the graph's cached properties,
// so that no packing can hide in them.
#pragma once

#include "job.hpp"

// After GraphBLAS.h, which job.hpp includes with C linkage.
#include <LAGraph.h>
#include <LAGraphX.h>

#define BENCH_LAGRAPH_1_2 (LAGRAPH_VERSION_MAJOR > 1 || LAGRAPH_VERSION_MINOR >= 2)

namespace bench {

inline constexpr int kPropagationRounds = 5;

inline char message[LAGRAPH_MSG_LEN];

inline void check_lagraph(int status) {
  if (status >= 0) return;
  throw std::runtime_error("LAGraph failed with " + std::to_string(status) + ": " + message);
}

// The graph takes the state's matrix, and is kept for later runs.
inline LAGraph_Graph graph_of(State& state) {
  if (!state.kept) {
    LAGraph_Graph graph = nullptr;
    const LAGraph_Kind kind =
        state.directed ? LAGraph_ADJACENCY_DIRECTED : LAGraph_ADJACENCY_UNDIRECTED;
    check_lagraph(LAGraph_New(&graph, state.A.address(), kind, message));
    graph->nself_edges = 0;
    state.kept.reset(graph, [](LAGraph_Graph owned) { LAGraph_Delete(&owned, message); });
  }
  return static_cast<LAGraph_Graph>(state.kept.get());
}

inline LAGraph_Graph graph_with_transpose(State& state) {
  LAGraph_Graph graph = graph_of(state);
  if (state.directed) check_lagraph(LAGraph_Cached_AT(graph, message));
  return graph;
}

inline LAGraph_Graph graph_with_degrees(State& state) {
  LAGraph_Graph graph = graph_with_transpose(state);
  check_lagraph(LAGraph_Cached_OutDegree(graph, message));
  return graph;
}

// The algorithms of LAGraph's experimental folder, other than k-truss.
std::span<const Job> experimental_jobs();
std::span<const Job> jobs_of_1_2();  // none with an older LAGraph

}  // namespace bench
