// Writes a graph as Matrix Market.
#pragma once

#include <cstdio>

#include "graphs/graph.hpp"

namespace demo {

// Keeps the edges' order, and their weights to the last bit. The vertices are numbered from 1.
void write_matrix_market(const Graph& graph, std::FILE* file);

}  // namespace demo
