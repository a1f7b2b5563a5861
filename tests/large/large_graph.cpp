// Builds a clustered graph in batches straight into tiles, runs the algorithms on it, and checks
// each answer against a plain loop over the graph's rule.
//
// usage: large_graph [CLUSTERS GIGABYTES]
// It fails if its peak memory passes that limit. By default the graph has over 2^32 entries.
#include <sys/resource.h>
#include <sys/sysinfo.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>

#include "algorithms/degrees.h"
#include "algorithms/handles.hpp"
#include "clusters.hpp"

namespace large {
namespace {

using demo::check;
using demo::Matrix;
using demo::Vector;

constexpr uint64_t kFullClusters = 512;
constexpr double kFullGigabytes = 8;

void require(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error(what);
}

double peak_gigabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024e-9 * usage.ru_maxrss;
}

template <class Work>
void step(const char* name, Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::printf("%-24s %7.2f s, peak so far %.2f GB\n", name, time.count(), peak_gigabytes());
  std::fflush(stdout);
}

// A vertex with no entry counts as `absent`. The tolerance is relative.
void compare(const char* what, GrB_Vector vector, const std::vector<double>& expected,
             double absent = 0, double tolerance = 0) {
  const demo::Entries entries(vector);
  std::vector<double> found(expected.size(), absent);
  for (size_t at = 0; at < entries.size(); ++at) found[entries.indices[at]] = entries.values[at];
  for (size_t vertex = 0; vertex < found.size(); ++vertex) {
    if (std::abs(found[vertex] - expected[vertex]) <= tolerance * std::abs(expected[vertex]))
      continue;
    throw std::runtime_error(std::string(what) + " is wrong at vertex " + std::to_string(vertex));
  }
}

void require_tiles_alone(GrB_Matrix A) {
  int32_t tiles_only = 0;
  check(GrB_Matrix_get_INT32(A, &tiles_only, BitGB_TILES_ONLY));
  require(tiles_only == 1, "the matrix was expanded");
}

// A batch is a few rows, and the batches come in a random order.
Matrix build(const Clusters& graph) {
  constexpr uint64_t kBatchRows = 256;
  const uint64_t n = graph.vertices();
  std::vector<uint64_t> order(n / kBatchRows);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::mt19937_64(1));

  Matrix A = demo::new_matrix(GrB_BOOL, n, n);
  check(GrB_Matrix_set_INT32(A, 1, BitGB_TILES_ONLY));
  std::vector<GrB_Index> sources, targets;
  for (const uint64_t batch : order) {
    sources.clear();
    targets.clear();
    for (uint64_t vertex = batch * kBatchRows; vertex < (batch + 1) * kBatchRows; ++vertex) {
      graph.for_each_run(vertex, [&](uint64_t begin, uint64_t end) {
        sources.insert(sources.end(), end - begin, vertex);
        targets.resize(sources.size());
        std::iota(targets.end() - (end - begin), targets.end(), begin);
      });
    }
    check(GrB_Matrix_eWiseAdd_BinaryOp(A, nullptr, nullptr, GrB_LOR, A,
                                       demo::pattern_matrix(n, n, sources, targets), nullptr));
  }
  return A;
}

void check_degrees(const Clusters& graph, GrB_Matrix A) {
  const std::vector<double> out = graph.out_degrees();
  const auto entries = static_cast<uint64_t>(std::accumulate(out.begin(), out.end(), 0.0));
  uint64_t sum = 0;
  check(GrB_Matrix_reduce_UINT64(&sum, nullptr, GrB_PLUS_MONOID_UINT64, A, nullptr));
  require(demo::entry_count(A) == entries && sum == entries, "the count of entries is wrong");

  Vector degree = demo::new_vector(GrB_INT64, graph.vertices());
  check(GrB_Matrix_reduce_Monoid(degree, nullptr, nullptr, GrB_PLUS_MONOID_INT64, A, nullptr));
  compare("the sum of a row", degree, out);
  check(GrB_Matrix_reduce_Monoid(degree, nullptr, nullptr, GrB_PLUS_MONOID_INT64, A, GrB_DESC_T0));
  compare("the sum of a column", degree, graph.received(std::vector<double>(out.size(), 1)));
  check(out_degrees(degree.out(), A));
  compare("the product with a full vector", degree, out);
}

// Where the machine is smaller than the rows, asking for them must fail and change nothing.
void check_refusal(GrB_Matrix A) {
  struct sysinfo machine {};
  sysinfo(&machine);
  const GrB_Index entries = demo::entry_count(A);
  const uint64_t row_bytes = entries * (entries > INT32_MAX ? 8 : 4);
  if (row_bytes <= (machine.totalram + machine.totalswap) * machine.mem_unit) return;
  step("refusing to expand", [&] {
    require(GrB_Matrix_set_INT32(A, 0, BitGB_TILES_ONLY) == GrB_OUT_OF_MEMORY &&
                GrB_Matrix_setElement_BOOL(A, false, 0, 0) == GrB_OUT_OF_MEMORY,
            "an expansion was not refused");
    require(demo::entry_count(A) == entries, "a refused call changed the matrix");
  });
}

void run(uint64_t clusters, double gigabytes) {
  constexpr float kDamping = 0.85F;
  constexpr int kRounds = 10;
  // FP32 sums of thousands of terms, against sums that are all but exact.
  constexpr double kRankTolerance = 1e-4;
  const Clusters graph(clusters);
  Matrix A;
  Vector answer;
  step("building", [&] { A = build(graph); });
  require(clusters != kFullClusters || demo::entry_count(A) > uint64_t{1} << 32, "too few entries");
  step("degrees, with checks", [&] { check_degrees(graph, A); });
  size_t bytes = 0;
  check(GxB_Matrix_memoryUsage(&bytes, A));
  std::printf("%lu vertices and %lu entries in %.2f GB\n", graph.vertices(), demo::entry_count(A),
              1e-9 * bytes);
  check_refusal(A);

  step("BFS", [&] { check(bfs_levels(answer.out(), A, 0)); });
  compare("the level", answer, graph.levels(0), -1);
  int rounds = 0;
  step("PageRank, 10 rounds",
       [&] { check(pagerank(answer.out(), &rounds, A, kDamping, 0, kRounds)); });
  compare("the rank", answer, graph.ranks(kDamping, kRounds), 0, kRankTolerance);
  require_tiles_alone(A);

  step("adding the transpose", [&] {
    check(GrB_Matrix_eWiseAdd_BinaryOp(A, nullptr, nullptr, GrB_LOR, A, A, GrB_DESC_T1));
  });
  step("components", [&] { check(components(answer.out(), A)); });
  compare("the component", answer, graph.components(), -1);
  require_tiles_alone(A);

  require(peak_gigabytes() <= gigabytes, "the peak is over " + std::to_string(gigabytes) + " GB");
  std::printf("All answers are right, and the peak is %.2f GB.\n", peak_gigabytes());
}

}  // namespace
}  // namespace large

int main(int argc, char** argv) try {
  large::require(argc == 1 || argc == 3, "usage: large_graph [CLUSTERS GIGABYTES]");
  demo::check(GrB_init(GrB_NONBLOCKING));
  large::run(argc == 3 ? std::stoull(argv[1]) : large::kFullClusters,
             argc == 3 ? std::stod(argv[2]) : large::kFullGigabytes);
  return GrB_finalize();
} catch (const std::exception& error) {
  std::fprintf(stderr, "large_graph: %s\n", error.what());
  return 1;
}
