// Digests of results. A matrix is first multiplied by a vector of small whole numbers, since
// reading out a large one would take longer than the job.
#include <bit>
#include <cmath>
#include <unordered_map>

#include "job.hpp"

namespace bench {
namespace {

constexpr size_t kProjections = 8;

uint64_t hash(const demo::Entries& entries) {
  uint64_t sum = 0;
  for (size_t k = 0; k < entries.size(); ++k) {
    sum += scramble(scramble(entries.indices[k]) + std::bit_cast<uint64_t>(entries.values[k]));
  }
  return sum;
}

uint64_t hash(GrB_Matrix matrix) {
  constexpr uint64_t kLargestFactor = 1021;
  GrB_Index rows = 0, columns = 0;
  check(GrB_Matrix_nrows(&rows, matrix));
  check(GrB_Matrix_ncols(&columns, matrix));
  const Vector x = demo::new_vector(GrB_FP64, columns), y = demo::new_vector(GrB_FP64, rows);
  for (GrB_Index j = 0; j < columns; ++j) {
    check(GrB_Vector_setElement_FP64(x, 1 + scramble(j) % kLargestFactor, j));
  }
  check(GrB_mxv(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, matrix, x, nullptr));
  return hash(demo::Entries(y)) + demo::entry_count(matrix);
}

}  // namespace

Digest digest_exact(const State& state) {
  const Result& result = state.result;
  if (result.matrix) return {hash(result.matrix) + result.count};
  return {result.vector ? hash(demo::Entries(result.vector)) : result.count};
}

Digest digest_rounded(const State& state) {
  const demo::Entries entries(state.result.vector);
  std::vector<double> sums(1 + kProjections);
  uint64_t exact = entries.size();
  for (size_t k = 0; k < entries.size(); ++k) {
    const double value = entries.values[k];
    const uint64_t signs = scramble(entries.indices[k]);
    if (!std::isfinite(value)) {  // betweenness overflows its path counts on a large grid
      exact += signs;
      continue;
    }
    sums[0] += value * value;
    for (size_t p = 1; p <= kProjections; ++p) sums[p] += signs >> p & 1 ? value : -value;
  }
  sums[0] = std::sqrt(sums[0]);
  return {exact, sums};
}

Digest digest_partition(const State& state) {
  demo::Entries labels(state.result.vector);
  std::unordered_map<double, GrB_Index> first_member;
  for (size_t k = 0; k < labels.size(); ++k) {
    labels.values[k] = first_member.try_emplace(labels.values[k], labels.indices[k]).first->second;
  }
  return {hash(labels)};
}

uint64_t hash_tree(const Workload& graph, uint64_t source, GrB_Vector tree) {
  const std::vector<int64_t> levels = plain_levels(graph, source);
  demo::Entries parents(tree);
  for (size_t k = 0; k < parents.size(); ++k) {
    const GrB_Index vertex = parents.indices[k];
    const auto parent = static_cast<GrB_Index>(parents.values[k]);
    const bool fits = vertex == source
                          ? parent == vertex
                          : graph.has_edge(vertex, parent) && levels[parent] + 1 == levels[vertex];
    if (!fits) throw std::runtime_error("vertex " + std::to_string(vertex) + " has a wrong parent");
    parents.values[k] = levels[vertex];
  }
  return hash(parents);
}

Digest digest_tree(const State& state) {
  return {hash_tree(state.graph, state.graph.sources[0], state.result.vector)};
}

}  // namespace bench
