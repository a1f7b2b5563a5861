// bitgb generate and bitgb convert: each writes a graph as Matrix Market.
#include "graphs/generators.hpp"
#include "graphs/writer.hpp"
#include "tool/output_file.hpp"
#include "tool/progress.hpp"
#include "tool/wording.hpp"

namespace demo {
namespace {

Report describe_written(const Graph& graph, const std::string& path) {
  Report report;
  report.add("file", path);
  report.add("vertices", graph.rows);
  report.add("edges", graph.sources.size());
  return report;
}

}  // namespace

Report generate_command(const GenerateOptions& options) {
  OutputFile file(options.output);
  const Graph graph = [&] {
    const Progress progress("generating");
    return generate(options.family, options.size, options.seed);
  }();
  write_matrix_market(graph, file.stream());
  file.commit();
  return describe_written(graph, options.output);
}

Report convert_command(const ConvertOptions& options) {
  if (options.labels == options.output)
    throw std::runtime_error("--labels and --output need a file each");
  OutputFile file(options.output, options.input.path);
  std::optional<OutputFile> labels;
  if (!options.labels.empty()) labels.emplace(options.labels, options.input.path);
  const Graph graph = read_input(options.input, !options.unweighted);
  require_vertices(graph, options.input.path);
  write_matrix_market(graph, file.stream());
  if (labels) {
    labels->write("vertex,label\n");
    for (uint64_t vertex = 0; vertex < graph.rows; ++vertex) {
      labels->write(std::to_string(vertex + 1) + ',' + csv_vertex(graph, vertex) + '\n');
    }
    labels->commit();
  }
  file.commit();

  Report report = describe_written(graph, options.output);
  report.add_list("notes", graph.notes);
  return report;
}

}  // namespace demo
