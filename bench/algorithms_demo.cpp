// The algorithms, from demo/, for a build without LAGraph. There is no k-truss or betweenness.
#include "job.hpp"
#include "meter.hpp"

namespace bench {
namespace {

void levels(State& state) {
  check(bfs_levels(state.result.vector.out(), state.A, state.graph.sources[0]));
}

void parents(State& state) {
  check(bfs_parents(state.result.vector.out(), state.A, state.graph.sources[0]));
}

void shortest_paths(State& state) {
  check(sssp(state.result.vector.out(), state.A, state.graph.sources[0], delta_step()));
}

void ranks(State& state) {
  int rounds = 0;
  check(pagerank(state.result.vector.out(), &rounds, state.A, kDamping, 0, kPageRankRounds));
}

void labels(State& state) { check(components(state.result.vector.out(), state.A)); }

void triangle_count(State& state) { check(triangles(&state.result.count, state.A)); }

constexpr Job kJobs[] = {
    {"bfs-levels", Input::kPattern, levels},
    {"bfs-parents", Input::kPattern, parents, digest_tree},
    {"sssp-unit", Input::kUnitWeights, shortest_paths},
    {"sssp-weights", Input::kWeights, shortest_paths},
    {"pagerank", Input::kPattern, ranks, digest_rounded},
    {"components", Input::kPattern, labels, digest_partition},
    {"triangles", Input::kPattern, triangle_count},
    {"bfs-directed", Input::kDirectedPattern, levels},
    {"sssp-directed", Input::kDirectedWeights, shortest_paths},
};

}  // namespace

std::vector<Job> algorithm_jobs() { return {std::begin(kJobs), std::end(kJobs)}; }

const char* algorithm_provider() { return "demo"; }

void start_library() {
  check(GxB_init(GrB_NONBLOCKING, meter::allocate, meter::allocate_zeros, meter::reallocate,
                 meter::release));
}

}  // namespace bench
