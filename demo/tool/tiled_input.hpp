// From a file straight into tiles, for a graph whose list of edges would not fit in memory.
#pragma once

#include "tool/adjacency.hpp"

namespace demo {

struct TiledGraph {
  Graph graph;  // which lists no edges
  Matrix A{};
  std::vector<uint64_t> edges_out{};  // of each vertex, as the file lists them
};

// Whether reading the file whole would take more memory than there is, and it can be read in parts.
bool should_read_into_tiles(const InputOptions& options, Needs needs);

// The file is an uncompressed Matrix Market file or numeric edge list, and has no weights that are
// needed. It takes the memory of the tiles and of a few vectors.
TiledGraph read_into_tiles(const InputOptions& options, Needs needs);

}  // namespace demo
