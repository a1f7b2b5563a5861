// The sources' set comes first, and each set keeps its order.
#include "graphs/tables/vertex_sets.hpp"

namespace demo {
namespace {

void name_vertices(Graph& graph, std::vector<std::string> names, const std::string& source_set,
                   const std::string& target_set) {
  graph.names = std::move(names);
  graph.ids.clear();
  graph.rows = graph.columns = graph.names.size();
  graph.first_set = source_set;
  graph.notes.push_back("the two sets of vertices are told apart as " + source_set + ":ID and " +
                        target_set + ":ID");
}

}  // namespace

void separate_sets(Graph& graph, const std::string& source_set, const std::string& target_set) {
  std::vector<bool> is_source(graph.rows), is_target(graph.rows);
  for (const uint64_t vertex : graph.sources) is_source[vertex] = true;
  bool overlap = false;
  for (const uint64_t vertex : graph.targets) {
    is_target[vertex] = true;
    overlap |= is_source[vertex];
  }
  if (!overlap) return;

  std::vector<std::string> names;
  std::vector<uint64_t> place(graph.rows);
  const auto add_set = [&](const std::string& set, const std::vector<bool>& is_member,
                           std::vector<uint64_t>& ends) {
    for (uint64_t vertex = 0; vertex < graph.rows; ++vertex) {
      if (!is_member[vertex]) continue;
      place[vertex] = names.size();
      names.push_back(set + ':' + graph.label(vertex));
    }
    for (uint64_t& end : ends) end = place[end];
  };
  add_set(source_set, is_source, graph.sources);
  add_set(target_set, is_target, graph.targets);
  name_vertices(graph, std::move(names), source_set, target_set);
}

void separate_declared_sets(Graph& graph, const std::string& source_set, uint64_t source_size,
                            const std::string& target_set, uint64_t target_size) {
  std::vector<std::string> names;
  names.reserve(source_size + target_size);
  const auto add_set = [&](const std::string& set, uint64_t size, std::vector<uint64_t>& ends) {
    for (uint64_t& end : ends) end = names.size() + graph.id(end) - 1;
    for (uint64_t id = 1; id <= size; ++id) names.push_back(set + ':' + std::to_string(id));
  };
  add_set(source_set, source_size, graph.sources);
  add_set(target_set, target_size, graph.targets);
  name_vertices(graph, std::move(names), source_set, target_set);
}

}  // namespace demo
