// Closes the gaps between vertex ids.
#pragma once

#include "graphs/graph.hpp"

namespace demo {

// Lists the ids that the edges use, and the others, in graph.ids, and replaces each by its place
// there. The order of the ids is kept, because it is what makes a graph clustered or not.
void renumber(Graph& graph, const std::vector<uint64_t>& other_ids);

}  // namespace demo
