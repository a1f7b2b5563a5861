// What the benchmark times.
#pragma once

#include <cstdlib>
#include <memory>
#include <span>
#include <string_view>

#include "algorithms/handles.hpp"
#include "workload.hpp"

namespace bench {

using demo::check;
using demo::Matrix;
using demo::Vector;

// The matrix that a job starts from.
enum class Input {
  kNone,
  kPattern,      // BOOL
  kUnitWeights,  // INT32
  kWeights,      // INT32, symmetric
  kReals,        // FP64 whole numbers, so that no sum depends on its order
  kRealWeights,  // kWeights as FP64, with a zero on the diagonal, which Bellman-Ford needs
  // These two keep each direction of an edge, by itself, two times in three.
  kDirectedPattern,
  kDirectedWeights,
};

// A job fills one of these.
struct Result {
  Matrix matrix;
  Vector vector;
  uint64_t count = 0;
};

// Everything that a job works on. It is made afresh for each first run.
struct State {
  const Workload& graph;
  bool directed = false;
  Matrix A = {}, B = {};
  Vector x = {}, mask = {};
  std::vector<GrB_Index> rows = {}, columns = {};
  std::vector<double> values = {};
  std::shared_ptr<void> kept = {};  // whatever else the first run leaves for later ones
  Result result = {};
};

// A result in brief, for comparing between processes.
struct Digest {
  uint64_t hash = 0;  // of all that must be equal
  std::vector<double> projections =
      {};  // of rounded values: their norm, then sums with random signs
};

Digest digest_exact(const State& state);
Digest digest_rounded(const State& state);
Digest digest_partition(const State& state);  // any labels that group the vertices alike
Digest digest_tree(const State& state);       // any breadth-first tree; throws if it is not one

// The hash of the levels that a vector of parents implies. It throws as digest_tree does.
uint64_t hash_tree(const Workload& graph, uint64_t source, GrB_Vector tree);

struct Job {
  std::string_view name;
  Input input;
  void (*run)(State& state);
  Digest (*digest)(const State& state) = digest_exact;
  void (*prepare)(State& state) = nullptr;  // not timed
};

std::span<const Job> operation_jobs();
std::span<const Job> traversal_jobs();
std::span<const Job> kernel_jobs();

// These three come from LAGraph or from the demo, as the build has chosen.
std::vector<Job> algorithm_jobs();
const char* algorithm_provider();
void start_library();

inline constexpr float kDamping = 0.85F;
inline constexpr int kPageRankRounds = 20;

// Delta-stepping's step, which compare.py finds for each graph and passes as BENCH_DELTA.
inline int delta_step() {
  const char* step = std::getenv("BENCH_DELTA");
  return step != nullptr ? std::stoi(step) : 256;
}

}  // namespace bench
