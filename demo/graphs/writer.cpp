// An undirected graph is a symmetric matrix, of which the format lists the lower triangle.
#include "graphs/writer.hpp"

#include <cinttypes>
#include <utility>

namespace demo {

void write_matrix_market(const Graph& graph, std::FILE* file) {
  const bool weighted = !graph.weights.empty();
  std::fprintf(file, "%%%%MatrixMarket matrix coordinate %s %s\n", weighted ? "real" : "pattern",
               graph.undirected ? "symmetric" : "general");
  std::fprintf(file, "%" PRIu64 " %" PRIu64 " %zu\n", graph.rows, graph.columns,
               graph.sources.size());
  for (size_t edge = 0; edge < graph.sources.size(); ++edge) {
    uint64_t row = graph.sources[edge] + 1, column = graph.targets[edge] + 1;
    if (graph.undirected && row < column) std::swap(row, column);
    if (weighted) {
      std::fprintf(file, "%" PRIu64 " %" PRIu64 " %.17g\n", row, column, graph.weights[edge]);
    } else {
      std::fprintf(file, "%" PRIu64 " %" PRIu64 "\n", row, column);
    }
  }
}

}  // namespace demo
