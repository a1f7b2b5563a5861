// Files that number the edges' sources and their targets apart, as users and films.
#pragma once

#include "graphs/graph.hpp"

namespace demo {

// The graph was read as if both ends came from one set. If an id or a name occurs in both, this
// makes it two vertices, and names each vertex "SET:ID".
void separate_sets(Graph& graph, const std::string& source_set, const std::string& target_set);

// The same for sets that are declared to be numbered from 1 to their sizes, whether or not an edge
// uses each number. The graph's ids must lie within those.
void separate_declared_sets(Graph& graph, const std::string& source_set, uint64_t source_size,
                            const std::string& target_set, uint64_t target_size);

}  // namespace demo
