// The algorithms that LAGraph's v1.2 branch had added by February 2025. Two of its files have no
// job: LAGraph_HelloWorld is no algorithm, and LAGraph_dnn takes the layers of a network.
#include "lagraph.hpp"

namespace bench {

#if !BENCH_LAGRAPH_1_2
std::span<const Job> jobs_of_1_2() { return {}; }
#else
namespace {

constexpr uint64_t kSeed = 1;
constexpr GrB_Index kSearches = 64;

GrB_Index source_of(const Workload& graph, GrB_Index search) {
  return scramble(search) % graph.vertices;
}

void make_sources(State& state) {
  state.x = demo::new_vector(GrB_UINT64, kSearches);
  for (GrB_Index search = 0; search < kSearches; ++search) {
    check(GrB_Vector_setElement_UINT64(state.x, source_of(state.graph, search), search));
  }
  check(GrB_Vector_wait(state.x, GrB_MATERIALIZE));
}

void many_levels(State& state) {
  check_lagraph(LAGraph_MultiSourceBFS(state.result.matrix.out(), nullptr, graph_of(state), state.x,
                                       message));
}

void many_parents(State& state) {
  check_lagraph(LAGraph_MultiSourceBFS(nullptr, state.result.matrix.out(), graph_of(state), state.x,
                                       message));
}

// Each row may be any breadth-first tree from its source.
Digest digest_trees(const State& state) {
  const Workload& graph = state.graph;
  const Vector parents = demo::new_vector(GrB_INT64, graph.vertices);
  Digest digest;
  for (GrB_Index search = 0; search < kSearches; ++search) {
    check(GrB_Col_extract(parents, nullptr, nullptr, state.result.matrix, GrB_ALL, graph.vertices,
                          search, GrB_DESC_T0));
    digest.hash = scramble(digest.hash) + hash_tree(graph, source_of(graph, search), parents);
  }
  return digest;
}

// The result is the peripheral vertices, each with the diameter as its value.
void estimated_diameter(State& state) {
  constexpr GrB_Index kSources = 8, kMostRounds = 10;
  GrB_Index diameter = 0;
  check_lagraph(LAGraph_EstimateDiameter(&diameter, state.result.vector.out(), graph_of(state),
                                         kSources, kMostRounds, kSeed, message));
}

// The result is the eccentricities.
void exact_diameter(State& state) {
  GrB_Index diameter = 0;
  check_lagraph(LAGraph_ExactDiameter(&diameter, nullptr, state.result.vector.out(),
                                      graph_of(state), kSearches, message));
}

void hubs(State& state) {
  LAGraph_Graph graph = graph_with_degrees(state);
  check_lagraph(LAGraph_Cached_InDegree(graph, message));
  Vector authorities;
  int rounds = 0;
  check_lagraph(LAGr_HITS(state.result.vector.out(), authorities.out(), &rounds, graph, 0,
                          kPageRankRounds, message));
}

void graphalytics_ranks(State& state) {
  int rounds = 0;
  check_lagraph(LAGr_PageRankGX(state.result.vector.out(), &rounds, graph_with_degrees(state),
                                kDamping, kPageRankRounds, message));
}

// Despite its name, this function asks for no GPU. Its default method is that of `triangles`.
void cohen_triangles(State& state) {
  LAGr_TriangleCount_Method method = LAGr_TriangleCount_Cohen;
  check_lagraph(
      LAGr_TriangleCount_GPU(&state.result.count, graph_of(state), &method, nullptr, message));
}

void sorted_label_propagation(State& state) {
  check_lagraph(LAGraph_cdlp_withsort(state.result.vector.out(), graph_of(state),
                                      kPropagationRounds, message));
}

// Votes are not normalised, so they are whole numbers and no rounding breaks a tie.
void peer_pressure(State& state) {
  check_lagraph(LAGr_PeerPressureClustering(state.result.vector.out(), false, false, 0,
                                            kPropagationRounds, graph_of(state), message));
}

// LAGraph fails on any GraphBLAS if pruning empties the first column. A heavy loop prevents that.
void anchor_first_vertex(State& state) {
  check(GrB_Matrix_setElement_INT32(state.A, INT32_MAX, 0, 0));
  check(GrB_Matrix_wait(state.A, GrB_MATERIALIZE));
}

// The weights leave no ties for rounding to break.
void markov_clusters(State& state) {
  constexpr int kExpansion = 2, kInflation = 2, kMostRounds = 100;
  constexpr double kPruned = 1e-4, kConverged = 1e-8;
  check_lagraph(LAGr_MarkovClustering(state.result.vector.out(), kExpansion, kInflation, kPruned,
                                      kConverged, kMostRounds, graph_of(state), message));
}

// A cluster is a run of vertices, named after its first.
void make_clusters(State& state) {
  constexpr GrB_Index kClusterSize = 32;
  state.x = demo::new_vector(GrB_INT64, state.graph.vertices);
  for (GrB_Index vertex = 0; vertex < state.graph.vertices; ++vertex) {
    check(GrB_Vector_setElement_UINT64(state.x, vertex - vertex % kClusterSize, vertex));
  }
  check(GrB_Vector_wait(state.x, GrB_MATERIALIZE));
}

Vector vector_of(std::initializer_list<double> values) {
  Vector vector = demo::new_vector(GrB_FP64, values.size());
  GrB_Index index = 0;
  for (const double value : values) check(GrB_Vector_setElement_FP64(vector, value, index++));
  return vector;
}

// These two scores are computed from whole numbers, in one order, and so must be equal.
void modularity(State& state) {
  double score = 0;
  check_lagraph(LAGr_Modularity(&score, 1, state.x, graph_of(state), message));
  state.result.vector = vector_of({score});
}

void partition_quality(State& state) {
  double coverage = 0, performance = 0;
  check_lagraph(LAGr_PartitionQuality(&coverage, &performance, state.x, graph_of(state), message));
  state.result.vector = vector_of({coverage, performance});
}

void incidence(State& state) {
  check_lagraph(LAGraph_Incidence_Matrix(state.result.matrix.out(), graph_of(state), message));
}

// A becomes the incidence matrix, and B its transpose.
void make_incidence(State& state) {
  LAGraph_Graph graph = graph_of(state);
  check_lagraph(LAGraph_Incidence_Matrix(state.A.out(), graph, message));
  state.kept.reset();
  state.B = demo::new_matrix(GrB_INT32, state.graph.entries() / 2, state.graph.vertices);
  check(GrB_transpose(state.B, nullptr, nullptr, state.A, nullptr));
  check(GrB_Matrix_wait(state.A, GrB_MATERIALIZE));
  check(GrB_Matrix_wait(state.B, GrB_MATERIALIZE));
}

// The seed decides the matching, here and in `coarsen`.
void heavy_matching(State& state) {
  check_lagraph(LAGraph_MaximalMatching(state.result.vector.out(), state.A, state.B,
                                        LAGraph_Matching_heavy, kSeed, message));
}

void coarsen(State& state) {
  constexpr bool kKeepLabels = false, kAddWeights = true;
  check_lagraph(LAGraph_Coarsen_Matching(state.result.matrix.out(), nullptr, nullptr, nullptr,
                                         graph_of(state), LAGraph_Matching_unweighted, kKeepLabels,
                                         kAddWeights, kSeed, message));
}

// No tolerance ends the iteration, so that rounding cannot change its length.
void fiedler(State& state) {
  constexpr double kOuterRounds = 2, kInnerRounds = 10;
  Matrix laplacian;
  Vector rounds;
  float norm = 0, eigenvalue = 0;
  check_lagraph(LAGraph_Laplacian(laplacian.out(), &norm, state.A, message));
  check_lagraph(LAGraph_Hdip_Fiedler(rounds.out(), &eigenvalue, state.result.vector.out(),
                                     laplacian, norm, vector_of({kOuterRounds, kInnerRounds}), 0, 0,
                                     message));
}

// An eigenvector's length and sign are arbitrary, and on a disconnected graph rounding decides
// them.
Digest digest_direction(const State& state) {
  Digest digest = digest_rounded(state);
  const std::span signed_ones = std::span(digest.projections).subspan(1);
  const double largest = std::ranges::max(signed_ones, {}, [](double x) { return std::abs(x); });
  const double scale = std::copysign(std::exchange(digest.projections[0], 1), largest);
  for (double& projection : signed_ones) projection /= scale;
  return digest;
}

// The far end of each vertex's lightest edge: into it if `Dimension` is 1, and out of it if 2.
template <int Dimension, auto Argmin = LAGraph_argminmax>
void lightest_edges(State& state) {
  Vector& ends = state.result.vector;
  if constexpr (requires { Argmin(ends.out(), ends.out(), state.A, Dimension, true, message); }) {
    check_lagraph(Argmin(Vector().out(), ends.out(), state.A, Dimension, true, message));
  } else {  // the first version returns matrices, and frees its input
    GrB_Matrix copy = nullptr;
    check(GrB_Matrix_dup(&copy, state.A));
    check_lagraph(
        Argmin(Matrix().out(), state.result.matrix.out(), copy, Dimension, true, message));
  }
}

constexpr Job kJobsOf12[] = {
    {"multi-bfs-levels", Input::kPattern, many_levels, digest_exact, make_sources},
    {"multi-bfs-parents", Input::kPattern, many_parents, digest_trees, make_sources},
    {"diameter-estimate", Input::kPattern, estimated_diameter},
    {"diameter", Input::kPattern, exact_diameter},
    {"hits", Input::kDirectedPattern, hubs, digest_rounded},
    {"pagerank-gx", Input::kDirectedPattern, graphalytics_ranks, digest_rounded},
    {"triangles-cohen", Input::kPattern, cohen_triangles},
    {"cdlp-sorted", Input::kPattern, sorted_label_propagation},
    {"peer-pressure", Input::kPattern, peer_pressure},
    {"markov", Input::kWeights, markov_clusters, digest_partition, anchor_first_vertex},
    {"modularity", Input::kPattern, modularity, digest_exact, make_clusters},
    {"partition-quality", Input::kPattern, partition_quality, digest_exact, make_clusters},
    {"incidence", Input::kWeights, incidence},
    {"matching", Input::kWeights, heavy_matching, digest_exact, make_incidence},
    {"coarsen", Input::kWeights, coarsen},
    {"fiedler", Input::kPattern, fiedler, digest_direction},
    {"argmin-columns", Input::kDirectedWeights, lightest_edges<1>},
    {"argmin-rows", Input::kDirectedWeights, lightest_edges<2>},
};

}  // namespace

std::span<const Job> jobs_of_1_2() { return kJobsOf12; }
#endif

}  // namespace bench
