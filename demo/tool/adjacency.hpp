// From a file to the adjacency matrix that a command needs.
#pragma once

#include "algorithms/handles.hpp"
#include "tool/commands.hpp"

namespace demo {

// The graph has weights only if they are asked for.
Graph read_input(const InputOptions& options, bool weights);

struct Needs {
  bool weights = false;     // FP64 values if the graph has any; otherwise the matrix is BOOL
  bool undirected = false;  // symmetric, and with no diagonal
};

// Adds a note to the graph for each way in which the matrix differs from the file.
Matrix adjacency_matrix(Graph& graph, Needs needs);

}  // namespace demo
