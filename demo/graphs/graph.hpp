// A graph as a list of edges, between a file or a generator and the library.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace demo {

struct Graph {
  uint64_t rows = 0, columns = 0;          // differ only for a rectangular Matrix Market file
  std::vector<uint64_t> sources, targets;  // from 0, in any order, perhaps repeated
  std::vector<double> weights;             // empty, or one for each edge; never NaN
  bool undirected = false;                 // each edge also stands for its reverse

  // What the file calls each vertex. With neither list, vertices are numbered from 1.
  std::vector<uint64_t> ids;  // ascending
  std::vector<std::string> names;
  std::string first_set;  // where names are "SET:ID", the set that a bare id belongs to

  std::string format;  // that the file was read as

  // Choices made in reading that the user should know of.
  std::vector<std::string> notes;

  void add_edge(uint64_t source, uint64_t target) {
    sources.push_back(source);
    targets.push_back(target);
  }

  void reserve(uint64_t edges, bool weighted) {
    sources.reserve(edges);
    targets.reserve(edges);
    if (weighted) weights.reserve(edges);
  }

  uint64_t id(uint64_t vertex) const { return ids.empty() ? vertex + 1 : ids[vertex]; }
  std::string label(uint64_t vertex) const;
  std::optional<uint64_t> find_vertex(std::string_view label) const;
};

// Takes a flag for each edge. A graph with edges of both kinds is directed, and gets the reverse of
// each undirected edge.
void set_directions(Graph& graph, const std::vector<bool>& is_undirected);

// The bytes of memory that this machine has, or that a control group allows, against which sizes
// are checked before work starts.
uint64_t machine_memory();

}  // namespace demo
