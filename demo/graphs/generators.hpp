// Families of graphs for trials and benchmarks. A family, size and seed always give the same graph.
#pragma once

#include "graphs/graph.hpp"

namespace demo {

// A line for each family: its name, what it is, and what its size means.
std::string describe_families();

// An undirected graph without loops. Each edge is listed once, from its larger vertex, in the order
// of the smaller. Throws for an unknown family, or a size that is too small or would not fit.
Graph generate(std::string_view family, uint32_t size, uint64_t seed = 1);

}  // namespace demo
