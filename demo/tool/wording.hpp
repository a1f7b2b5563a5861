// What `run` refuses, reports and writes, so that bitgb and bitgb-mpi say it in the same words.
#pragma once

#include <map>

#include "tool/answers.hpp"

namespace demo {

// Each throws if the command cannot go on.
const Algorithm& chosen_algorithm(const RunOptions& options);
void require_vertices(const Graph& graph, const std::string& path);
[[noreturn]] void refuse_source(const RunOptions& options, const std::string& first_vertex,
                                const std::string& last_vertex);

// Of the finite weights.
struct WeightSummary {
  double sum = 0, most = 0;
  uint64_t count = 0;

  WeightSummary() = default;
  explicit WeightSummary(const Graph& graph);  // refuses a negative weight
  WeightSummary& operator+=(const WeightSummary& other);

  // Refuses weights that could overflow along a path through so many vertices.
  double mean(uint64_t vertices) const;
};

// The items of a report, in their order.
Report start_report(const RunOptions& options, const Graph& graph, uint64_t entries);
// Of the `reached` vertices, `entries` need hold only the farthest.
void tell_reach(Report& report, const Graph& graph, const Entries& entries, uint64_t reached,
                const char* measure);
void tell_rounds(Report& report, const RunOptions& options, int rounds);
void tell_work(Report& report, double seconds, const std::map<std::string, uint64_t>& kernels);

// The place of the first greatest value.
size_t greatest(const Entries& entries);

// The places of the few greatest values that a report shows, and their table.
std::vector<size_t> top_places(const Entries& scores);
Table top_vertices(const Graph& graph, const Entries& scores, const char* measure);

// The parts of the --output file.
std::string csv_header(const Algorithm& algorithm);
std::string csv_vertex(const Graph& graph, uint64_t vertex);
std::string csv_absent(const Algorithm& algorithm);  // the cell of a vertex that has no value

}  // namespace demo
