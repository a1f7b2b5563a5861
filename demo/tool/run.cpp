// bitgb run: reads a graph, runs one algorithm, and reports the answer, the time and the kernels.
#include <algorithm>

#include "tool/library.hpp"
#include "tool/output_file.hpp"
#include "tool/progress.hpp"
#include "tool/tiled_input.hpp"
#include "tool/wording.hpp"

namespace demo {
namespace {

// `edges` has the counts of those that the graph no longer lists.
GrB_Index choose_source(const Graph& graph, std::vector<uint64_t> edges,
                        const RunOptions& options) {
  if (!options.source.empty()) {
    if (const std::optional<uint64_t> vertex = graph.find_vertex(options.source)) return *vertex;
    refuse_source(options, graph.label(0), graph.label(graph.rows - 1));
  }
  count_edges_out(graph, edges);
  return std::max_element(edges.begin(), edges.end()) - edges.begin();
}

void write_csv(OutputFile& file, const Graph& graph, const Algorithm& algorithm,
               const Entries& values) {
  file.write(csv_header(algorithm));
  size_t next = 0;
  for (uint64_t vertex = 0; vertex < graph.rows; ++vertex) {
    std::string cell = csv_absent(algorithm);
    if (next < values.size() && values.indices[next] == vertex) {
      const double value = values.values[next++];
      cell = algorithm.column == Column::kVertex ? csv_vertex(graph, static_cast<uint64_t>(value))
                                                 : Value(value).text;
    }
    file.write(csv_vertex(graph, vertex) + ',' + cell + '\n');
  }
  file.commit();
}

}  // namespace

Report run_command(const RunOptions& options) {
  const Algorithm& algorithm = chosen_algorithm(options);
  const Library library;
  std::optional<OutputFile> output;
  if (!options.output.empty()) output.emplace(options.output, options.input.path);

  Needs needs = algorithm.needs;
  needs.weights &= !options.unweighted;
  const bool in_tiles = options.tiles_only || should_read_into_tiles(options.input, needs);
  auto [graph, A, edges_out] = in_tiles ? read_into_tiles(options.input, needs)
                                        : TiledGraph{read_input(options.input, needs.weights)};
  require_vertices(graph, options.input.path);
  const GrB_Index source =
      algorithm.has_source ? choose_source(graph, std::move(edges_out), options) : 0;
  if (!in_tiles) A = adjacency_matrix(graph, needs);
  if (in_tiles && !options.tiles_only)
    graph.notes.emplace_back("too large to be read whole, and so read straight into tiles");

  Report report = start_report(options, graph, entry_count(A));
  if (algorithm.has_source) report.add("source", graph.label(source));

  Answer answer{report};
  {
    const Progress progress("running " + options.algorithm);
    const KernelLog log;
    algorithm.answer({options, graph, A, source}, answer);
    tell_work(report, answer.seconds, log.counts());
  }
  if (output) write_csv(*output, graph, algorithm, answer.by_vertex);
  return report;
}

}  // namespace demo
