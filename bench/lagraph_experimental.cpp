// Each algorithm of LAGraph 1.1's experimental folder that takes a graph and calls GraphBLAS.
#include "lagraph.hpp"

namespace bench {
namespace {

constexpr uint64_t kCoreOrder = 4;

// The weights are symmetric, so the matrix is its own transpose.
template <GrB_Info (*Distances)(GrB_Vector*, GrB_Matrix, GrB_Index)>
void bellman_ford(State& state) {
  check_lagraph(Distances(state.result.vector.out(), state.A, state.graph.sources[0]));
}

void bellman_ford_push_pull(State& state) {
  check_lagraph(LAGraph_BF_basic_pushpull(state.result.vector.out(), state.A, state.A,
                                          state.graph.sources[0]));
}

// These work on a user-defined type of weight, hops and parent.
template <GrB_Info (*Tree)(GrB_Vector*, GrB_Vector*, GrB_Vector*, GrB_Matrix, GrB_Index)>
void bellman_ford_tree(State& state) {
  Vector parents, hops;
  check_lagraph(
      Tree(state.result.vector.out(), parents.out(), hops.out(), state.A, state.graph.sources[0]));
}

void core(State& state) {
  Vector members;
  check_lagraph(LAGraph_KCore(members.out(), graph_of(state), kCoreOrder, message));
  check_lagraph(LAGraph_KCore_Decompose(state.result.matrix.out(), graph_of(state), members,
                                        kCoreOrder, message));
}

void all_cores(State& state) {
  check_lagraph(
      LAGraph_KCore_All(state.result.vector.out(), &state.result.count, graph_of(state), message));
}

void all_trusses(State& state) {
  const size_t most = std::max<size_t>(state.graph.vertices + 1, 4);
  std::vector<GrB_Matrix> trusses(most);
  std::vector<int64_t> triangles(most), edges(most), steps(most);
  int64_t last = 0;
  check_lagraph(LAGraph_AllKTruss(trusses.data(), &last, triangles.data(), edges.data(),
                                  steps.data(), graph_of(state), message));
  for (int64_t order = 3; order <= last; ++order) {
    state.result.count += scramble(order) * (triangles[order] + scramble(edges[order]));
    check(GrB_Matrix_free(&trusses[order]));
  }
}

void graphlets(State& state) {
  check_lagraph(
      LAGraph_FastGraphletTransform(state.result.matrix.out(), graph_of(state), false, message));
}

void independent_set(State& state) {
  check_lagraph(LAGraph_MaximalIndependentSet(state.result.vector.out(), graph_with_degrees(state),
                                              1, nullptr, message));
}

void square_clustering(State& state) {
  check_lagraph(
      LAGraph_SquareClustering(state.result.vector.out(), graph_with_degrees(state), message));
}

void triangle_centrality(State& state) {
  constexpr int kMethod = 3;  // the fastest
  check_lagraph(LAGraph_VertexCentrality_Triangle(state.result.vector.out(), &state.result.count,
                                                  kMethod, graph_of(state), message));
}

void lacc(State& state) {
  check_lagraph(LAGraph_cc_lacc(state.result.vector.out(), state.A, false, message));
}

void fastsv5(State& state) {
  check_lagraph(LG_CC_FastSV5(state.result.vector.out(), graph_of(state), message));
}

// Later versions return the components too.
template <auto Forest>
void spanning_forest(State& state) {
  GrB_Matrix* forest = state.result.matrix.out();
  if constexpr (requires { Forest(forest, state.A, false, message); }) {
    check_lagraph(Forest(forest, state.A, false, message));
  } else {
    check_lagraph(Forest(forest, Vector().out(), state.A, false, message));
  }
}

void strong_components(State& state) {
  check_lagraph(LAGraph_scc(state.result.vector.out(), state.A, message));
}

#if !BENCH_LAGRAPH_1_2
void label_propagation(State& state) {
  double times[2];
  check_lagraph(LAGraph_cdlp(state.result.vector.out(), state.A, true, true, kPropagationRounds,
                             times, message));
}

void local_clustering(State& state) {
  double times[2];
  check_lagraph(LAGraph_lcc(state.result.vector.out(), state.A, true, false, times, message));
}
#else
void label_propagation(State& state) {
  check_lagraph(
      LAGraph_cdlp(state.result.vector.out(), graph_of(state), kPropagationRounds, message));
}

void local_clustering(State& state) {
  check_lagraph(LAGraph_lcc(state.result.vector.out(), graph_of(state), message));
}
#endif

constexpr Job kExperimentalJobs[] = {
    {"bf-basic", Input::kRealWeights, bellman_ford<LAGraph_BF_basic>},
    {"bf-basic-mxv", Input::kRealWeights, bellman_ford<LAGraph_BF_basic_mxv>},
    {"bf-basic-pushpull", Input::kRealWeights, bellman_ford_push_pull},
    {"bf-full", Input::kRealWeights, bellman_ford_tree<LAGraph_BF_full>},
    {"bf-full-mxv", Input::kRealWeights, bellman_ford_tree<LAGraph_BF_full_mxv>},
    {"bf-full1", Input::kRealWeights, bellman_ford_tree<LAGraph_BF_full1>},
    {"bf-full1a", Input::kRealWeights, bellman_ford_tree<LAGraph_BF_full1a>},
    {"bf-full2", Input::kRealWeights, bellman_ford_tree<LAGraph_BF_full2>},
    {"k-core", Input::kPattern, core},
    {"all-k-cores", Input::kPattern, all_cores},
    {"all-k-trusses", Input::kPattern, all_trusses},
    {"graphlets", Input::kPattern, graphlets},
    {"independent-set", Input::kPattern, independent_set},
    {"square-clustering", Input::kPattern, square_clustering, digest_rounded},
    {"triangle-centrality", Input::kPattern, triangle_centrality, digest_rounded},
    {"lacc", Input::kPattern, lacc, digest_partition},
    {"fastsv5", Input::kPattern, fastsv5, digest_partition},
    {"msf", Input::kWeights, spanning_forest<LAGraph_msf>},
    {"scc", Input::kDirectedPattern, strong_components, digest_partition},
    {"cdlp", Input::kPattern, label_propagation},
    {"lcc", Input::kPattern, local_clustering, digest_rounded},
};

}  // namespace

std::span<const Job> experimental_jobs() { return kExperimentalJobs; }

}  // namespace bench
