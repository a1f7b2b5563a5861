// Ties go to the vertex that comes first, so that an answer does not depend on who computed it.
#include "tool/wording.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graphs/lines.hpp"

namespace demo {

const Algorithm& chosen_algorithm(const RunOptions& options) {
  const Algorithm& algorithm =
      *std::ranges::find(algorithms(), options.algorithm, &Algorithm::name);
  if (!options.source.empty() && !algorithm.has_source) {
    throw std::runtime_error(options.algorithm + " takes no --source");
  }
  return algorithm;
}

void require_vertices(const Graph& graph, const std::string& path) {
  if (graph.rows != graph.columns) {
    throw std::runtime_error(path + ": a graph needs a square matrix, and this one is " +
                             std::to_string(graph.rows) + " by " + std::to_string(graph.columns));
  }
  if (graph.rows == 0) throw std::runtime_error(path + ": the graph has no vertices");
}

void refuse_source(const RunOptions& options, const std::string& first_vertex,
                   const std::string& last_vertex) {
  throw std::runtime_error(options.input.path + " has no vertex " + quote(options.source) +
                           "; its first is " + first_vertex + " and its last is " + last_vertex);
}

WeightSummary::WeightSummary(const Graph& graph) {
  for (size_t edge = 0; edge < graph.weights.size(); ++edge) {
    const double weight = graph.weights[edge];
    if (weight < 0) {
      throw std::runtime_error("sssp takes no negative weight, but the edge from " +
                               graph.label(graph.sources[edge]) + " to " +
                               graph.label(graph.targets[edge]) + " has " + Value(weight).text +
                               "; pass --unweighted to count edges instead");
    }
    if (std::isinf(weight)) continue;
    sum += weight;
    most = std::max(most, weight);
    ++count;
  }
}

WeightSummary& WeightSummary::operator+=(const WeightSummary& other) {
  sum += other.sum;
  most = std::max(most, other.most);
  count += other.count;
  return *this;
}

double WeightSummary::mean(uint64_t vertices) const {
  if (!std::isfinite(most * vertices)) {
    throw std::runtime_error("weights up to " + Value(most).text +
                             " could overflow a path's length");
  }
  return count > 0 ? sum / count : 1;
}

Report start_report(const RunOptions& options, const Graph& graph, uint64_t entries) {
  Report report;
  report.add("algorithm", options.algorithm);
  report.add("file", options.input.path);
  report.add("format", graph.format);
  report.add("vertices", graph.rows);
  report.add("entries", entries);
  report.add_list("notes", graph.notes);
  return report;
}

void tell_reach(Report& report, const Graph& graph, const Entries& entries, uint64_t reached,
                const char* measure) {
  const size_t farthest = greatest(entries);
  report.add("reached", reached);
  report.add("farthest", graph.label(entries.indices[farthest]));
  report.add(measure, entries.values[farthest]);
}

void tell_rounds(Report& report, const RunOptions& options, int rounds) {
  report.add("rounds", rounds);
  report.add("stopped_by", rounds < options.max_rounds ? "tolerance" : "max-rounds");
}

void tell_work(Report& report, double seconds, const std::map<std::string, uint64_t>& kernels) {
  constexpr int kTimeDigits = 3;
  report.add("seconds", Value(seconds, kTimeDigits));
  Table table{{"kernel", "products"}};
  for (const auto& [kernel, count] : kernels) table.rows.push_back({kernel, count});
  report.add("kernels", table);
}

size_t greatest(const Entries& entries) {
  return std::max_element(entries.values.begin(), entries.values.end()) - entries.values.begin();
}

std::vector<size_t> top_places(const Entries& scores) {
  constexpr size_t kShown = 5;
  std::vector<size_t> order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  const auto top_end = order.begin() + std::min(kShown, order.size());
  std::ranges::partial_sort(order, top_end, {},
                            [&](size_t k) { return std::pair(-scores.values[k], k); });
  return {order.begin(), top_end};
}

Table top_vertices(const Graph& graph, const Entries& scores, const char* measure) {
  constexpr int kDigits = 5;
  Table top{{"vertex", measure}};
  for (const size_t k : top_places(scores)) {
    top.rows.push_back({graph.label(scores.indices[k]), Value(scores.values[k], kDigits)});
  }
  return top;
}

std::string csv_header(const Algorithm& algorithm) {
  return std::string("vertex,") + algorithm.column_name + '\n';
}

// A name is quoted, and an apostrophe keeps a spreadsheet from taking it for a formula.
std::string csv_vertex(const Graph& graph, uint64_t vertex) {
  if (graph.names.empty()) return graph.label(vertex);
  const std::string& name = graph.names[vertex];
  std::string cell = name.find_first_of("=+-@") == 0 ? "\"'" : "\"";
  for (const char letter : name) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

std::string csv_absent(const Algorithm& algorithm) {
  return algorithm.column == Column::kCount ? "0" : "";
}

}  // namespace demo
