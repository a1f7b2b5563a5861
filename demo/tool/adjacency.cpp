// Builds the matrix from the edges as listed, then mirrors it and drops loops in the library.
#include "tool/adjacency.hpp"

#include "tool/progress.hpp"

namespace demo {
namespace {

Matrix as_listed(const Graph& graph, bool weighted) {
  if (!weighted) return pattern_matrix(graph.rows, graph.columns, graph.sources, graph.targets);
  Matrix matrix = new_matrix(GrB_FP64, graph.rows, graph.columns);
  check(GrB_Matrix_build_FP64(matrix, graph.sources.data(), graph.targets.data(),
                              graph.weights.data(), graph.weights.size(), GrB_MIN_FP64));
  return matrix;
}

}  // namespace

Graph read_input(const InputOptions& options, bool weights) {
  Progress progress("reading");
  ReadOptions read = options.read;
  read.weights = weights;
  read.on_progress = [&](double share) { progress.set_share(share); };
  Graph graph = read_graph(options.path, read);
  apply_direction(options, graph);
  return graph;
}

void apply_direction(const InputOptions& options, Graph& graph) {
  if (options.undirected && graph.rows != graph.columns) {
    throw std::runtime_error(options.path + ": a matrix that is not square cannot be undirected");
  }
  graph.undirected |= options.undirected;
}

void count_edges_out(const Graph& graph, std::vector<uint64_t>& counts) {
  counts.resize(graph.rows);
  for (const uint64_t vertex : graph.sources) ++counts[vertex];
  if (!graph.undirected) return;
  for (const uint64_t vertex : graph.targets) ++counts[vertex];
}

void note_changes(Graph& graph, const EntryCounts& counts, bool weighted) {
  const auto note = [&](uint64_t count, const std::string& what) {
    if (count > 0) graph.notes.push_back(what + ": " + std::to_string(count));
  };
  note(counts.edges - counts.distinct,
       weighted ? "repeated edges merged, keeping the least weight" : "repeated edges merged");
  if (!graph.undirected) {
    note(counts.mirrored - counts.distinct,
         "the directed graph was made undirected; reverse edges added");
  }
  note(counts.mirrored - counts.kept, "loops left out");
}

Matrix adjacency_matrix(Graph& graph, Needs needs) {
  const Progress progress("building the matrix");
  Matrix A = as_listed(graph, needs.weights && !graph.weights.empty());
  adapt_matrix(A, graph, graph.sources.size(), needs);
  return A;
}

void adapt_matrix(GrB_Matrix A, Graph& graph, uint64_t edges, Needs needs) {
  const bool weighted = needs.weights && !graph.weights.empty();
  EntryCounts counts{.edges = edges, .distinct = entry_count(A)};
  if (graph.undirected || needs.undirected) {
    check(GrB_Matrix_eWiseAdd_BinaryOp(A, nullptr, nullptr, weighted ? GrB_MIN_FP64 : GrB_LOR, A, A,
                                       GrB_DESC_T1));
  }
  counts.mirrored = entry_count(A);
  if (needs.undirected) {
    check(GrB_Matrix_select_INT64(A, nullptr, nullptr, GrB_OFFDIAG, A, 0, nullptr));
  }
  counts.kept = entry_count(A);
  note_changes(graph, counts, weighted);
  check(GrB_Matrix_wait(A, GrB_MATERIALIZE));
}

}  // namespace demo
