// The main algorithms, from LAGraph.
#include "lagraph.hpp"
#include "meter.hpp"

namespace bench {
namespace {

constexpr uint32_t kTrussOrder = 4;

void levels(State& state) {
  check_lagraph(LAGr_BreadthFirstSearch(state.result.vector.out(), nullptr,
                                        graph_with_degrees(state), state.graph.sources[0],
                                        message));
}

void parents(State& state) {
  check_lagraph(LAGr_BreadthFirstSearch(nullptr, state.result.vector.out(),
                                        graph_with_degrees(state), state.graph.sources[0],
                                        message));
}

void shortest_paths(State& state) {
  LAGraph_Graph graph = graph_of(state);
  demo::Scalar delta;
  check(GrB_Scalar_new(delta.out(), GrB_INT32));
  check(GrB_Scalar_setElement_INT32(delta, delta_step()));
  check_lagraph(LAGraph_Cached_EMin(graph, message));
  check_lagraph(LAGr_SingleSourceShortestPath(state.result.vector.out(), graph,
                                              state.graph.sources[0], delta, message));
}

void ranks(State& state) {
  int rounds = 0;
  check_lagraph(LAGr_PageRankGAP(state.result.vector.out(), &rounds, graph_with_degrees(state),
                                 kDamping, 0, kPageRankRounds, message));
}

// This one shares out the rank of vertices that have no way out.
void ranks_with_sinks(State& state) {
  int rounds = 0;
  constexpr float kTolerance = 1e-4F;
  constexpr int kMostIterations = 100;
  check_lagraph(LAGr_PageRank(state.result.vector.out(), &rounds, graph_with_degrees(state),
                              kDamping, kTolerance, kMostIterations, message));
}

void labels(State& state) {
  check_lagraph(LAGr_ConnectedComponents(state.result.vector.out(), graph_of(state), message));
}

void triangle_count(State& state) {
  check_lagraph(LAGr_TriangleCount(&state.result.count, graph_with_degrees(state), nullptr, nullptr,
                                   message));
}

void truss(State& state) {
  check_lagraph(LAGraph_KTruss(state.result.matrix.out(), graph_of(state), kTrussOrder, message));
}

void betweenness(State& state) {
  const auto& sources = state.graph.sources;
  check_lagraph(LAGr_Betweenness(state.result.vector.out(), graph_with_transpose(state),
                                 sources.data(), sources.size(), message));
}

constexpr Job kJobs[] = {
    {"bfs-levels", Input::kPattern, levels},
    {"bfs-parents", Input::kPattern, parents, digest_tree},
    {"sssp-unit", Input::kUnitWeights, shortest_paths},
    {"sssp-weights", Input::kWeights, shortest_paths},
    {"pagerank", Input::kPattern, ranks, digest_rounded},
    {"components", Input::kPattern, labels, digest_partition},
    {"triangles", Input::kPattern, triangle_count},
    {"k-truss", Input::kPattern, truss},
    {"betweenness", Input::kPattern, betweenness, digest_rounded},
    {"bfs-directed", Input::kDirectedPattern, levels},
    {"sssp-directed", Input::kDirectedWeights, shortest_paths},
    {"pagerank-directed", Input::kDirectedPattern, ranks_with_sinks, digest_rounded},
    {"betweenness-directed", Input::kDirectedPattern, betweenness, digest_rounded},
};

// Where LAGraph lacks this function, LAGr_Init has done its work.
void start_random_numbers(auto* text) {
  if constexpr (requires { LAGraph_Random_Init(text); }) check_lagraph(LAGraph_Random_Init(text));
}

}  // namespace

std::vector<Job> algorithm_jobs() {
  std::vector<Job> jobs(std::begin(kJobs), std::end(kJobs));
  for (const auto group : {experimental_jobs(), jobs_of_1_2()}) {
    jobs.insert(jobs.end(), group.begin(), group.end());
  }
  return jobs;
}

const char* algorithm_provider() { return "LAGraph"; }

void start_library() {
  check_lagraph(LAGr_Init(GrB_NONBLOCKING, meter::allocate, meter::allocate_zeros,
                          meter::reallocate, meter::release, message));
  start_random_numbers(message);
}

}  // namespace bench
