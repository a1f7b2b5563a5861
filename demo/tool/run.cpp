// bitgb run: reads a graph, runs one algorithm, and reports the answer, the time and the kernels.
#include <algorithm>

#include "graphs/lines.hpp"
#include "tool/answers.hpp"
#include "tool/library.hpp"
#include "tool/output_file.hpp"
#include "tool/progress.hpp"

namespace demo {
namespace {

constexpr int kTimeDigits = 3;

void require_vertices(const Graph& graph, const std::string& path) {
  if (graph.rows != graph.columns) {
    throw std::runtime_error(path + ": a graph needs a square matrix, and this one is " +
                             std::to_string(graph.rows) + " by " + std::to_string(graph.columns));
  }
  if (graph.rows == 0) throw std::runtime_error(path + ": the graph has no vertices");
}

GrB_Index choose_source(const Graph& graph, const RunOptions& options) {
  if (!options.source.empty()) {
    if (const std::optional<uint64_t> vertex = graph.find_vertex(options.source)) return *vertex;
    throw std::runtime_error(options.input.path + " has no vertex " + quote(options.source) +
                             "; its first is " + graph.label(0) + " and its last is " +
                             graph.label(graph.rows - 1));
  }
  std::vector<uint64_t> edges(graph.rows);
  for (const uint64_t vertex : graph.sources) ++edges[vertex];
  if (graph.undirected) {
    for (const uint64_t vertex : graph.targets) ++edges[vertex];
  }
  return std::max_element(edges.begin(), edges.end()) - edges.begin();
}

// A name is quoted, and an apostrophe keeps a spreadsheet from taking it for a formula.
std::string csv_vertex(const Graph& graph, uint64_t vertex) {
  if (graph.names.empty()) return graph.label(vertex);
  const std::string& name = graph.names[vertex];
  std::string cell = name.find_first_of("=+-@") == 0 ? "\"'" : "\"";
  for (const char letter : name) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

void write_csv(OutputFile& file, const Graph& graph, const Algorithm& algorithm,
               const Entries& values) {
  file.write(std::string("vertex,") + algorithm.column_name + '\n');
  size_t next = 0;
  for (uint64_t vertex = 0; vertex < graph.rows; ++vertex) {
    std::string cell(algorithm.column == Column::kCount, '0');
    if (next < values.size() && values.indices[next] == vertex) {
      const double value = values.values[next++];
      cell = algorithm.column == Column::kVertex ? csv_vertex(graph, static_cast<uint64_t>(value))
                                                 : Value(value).text;
    }
    file.write(csv_vertex(graph, vertex) + ',' + cell + '\n');
  }
  file.commit();
}

Table kernel_table(const KernelLog& log) {
  Table table{{"kernel", "products"}};
  for (const auto& [kernel, count] : log.counts()) table.rows.push_back({kernel, count});
  return table;
}

}  // namespace

Report run_command(const RunOptions& options) {
  const Algorithm& algorithm =
      *std::ranges::find(algorithms(), options.algorithm, &Algorithm::name);
  if (!options.source.empty() && !algorithm.has_source) {
    throw std::runtime_error(options.algorithm + " takes no --source");
  }
  const Library library;
  std::optional<OutputFile> output;
  if (!options.output.empty()) output.emplace(options.output, options.input.path);

  Needs needs = algorithm.needs;
  needs.weights &= !options.unweighted;
  Graph graph = read_input(options.input, needs.weights);
  require_vertices(graph, options.input.path);
  const GrB_Index source = algorithm.has_source ? choose_source(graph, options) : 0;
  const Matrix A = adjacency_matrix(graph, needs);

  Report report;
  report.add("algorithm", options.algorithm);
  report.add("file", options.input.path);
  report.add("format", graph.format);
  report.add("vertices", graph.rows);
  report.add("entries", entry_count(A));
  report.add_list("notes", graph.notes);
  if (algorithm.has_source) report.add("source", graph.label(source));

  Answer answer{report};
  {
    const Progress progress("running " + options.algorithm);
    const KernelLog log;
    algorithm.answer({options, graph, A, source}, answer);
    report.add("seconds", Value(answer.seconds, kTimeDigits));
    report.add("kernels", kernel_table(log));
  }
  if (output) write_csv(*output, graph, algorithm, answer.by_vertex);
  return report;
}

}  // namespace demo
