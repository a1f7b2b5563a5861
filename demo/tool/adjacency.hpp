// From a file to the adjacency matrix that a command needs.
#pragma once

#include "algorithms/handles.hpp"
#include "tool/commands.hpp"

namespace demo {

// The graph has weights only if they are asked for.
Graph read_input(const InputOptions& options, bool weights);

// Follows --undirected, for a graph or a part of one.
void apply_direction(const InputOptions& options, Graph& graph);

// Adds the edges that leave each vertex to its count.
void count_edges_out(const Graph& graph, std::vector<uint64_t>& counts);

struct Needs {
  bool weights = false;     // FP64 values if the graph has any; otherwise the matrix is BOOL
  bool undirected = false;  // symmetric, and with no diagonal
};

// How many entries a matrix had after each step from the file's edges.
struct EntryCounts {
  uint64_t edges = 0, distinct = 0, mirrored = 0, kept = 0;
};

// Adds a note to the graph for each step that made a difference.
void note_changes(Graph& graph, const EntryCounts& counts, bool weighted);

// Adds a note to the graph for each way in which the matrix differs from the file.
Matrix adjacency_matrix(Graph& graph, Needs needs);

// Its last steps, for a matrix of that many edges as they were listed: mirrors it and drops loops.
void adapt_matrix(GrB_Matrix A, Graph& graph, uint64_t edges, Needs needs);

}  // namespace demo
