// Translates between a graph's vertices and what its file calls them, and gives edges directions.
#include "graphs/graph.hpp"

#include <unistd.h>

#include <algorithm>

#include "graphs/numbers.hpp"
#include "support/system_memory.hpp"

namespace demo {

std::string Graph::label(uint64_t vertex) const {
  return names.empty() ? std::to_string(id(vertex)) : names[vertex];
}

std::optional<uint64_t> Graph::find_vertex(std::string_view label) const {
  if (!names.empty()) {
    auto found = std::ranges::find(names, label);
    if (found == names.end() && !first_set.empty()) {
      found = std::ranges::find(names, first_set + ':' + std::string(label));
    }
    return found == names.end() ? std::nullopt : std::optional(found - names.begin());
  }
  const std::optional<uint64_t> wanted = parse_whole(label);
  if (!wanted) return std::nullopt;
  const uint64_t vertex =
      ids.empty() ? *wanted - 1 : std::lower_bound(ids.begin(), ids.end(), *wanted) - ids.begin();
  return vertex < rows && id(vertex) == *wanted ? std::optional(vertex) : std::nullopt;
}

void set_directions(Graph& graph, const std::vector<bool>& is_undirected) {
  graph.undirected |=
      std::find(is_undirected.begin(), is_undirected.end(), false) == is_undirected.end();
  if (graph.undirected) return;
  for (size_t edge = 0; edge < is_undirected.size(); ++edge) {
    if (!is_undirected[edge] || graph.sources[edge] == graph.targets[edge]) continue;
    graph.add_edge(graph.targets[edge], graph.sources[edge]);
    if (!graph.weights.empty()) graph.weights.push_back(graph.weights[edge]);
  }
}

uint64_t machine_memory() {
  static const uint64_t bytes = std::min<uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGE_SIZE),
                                                   bitgb::control_group_limit());
  return bytes;
}

}  // namespace demo
