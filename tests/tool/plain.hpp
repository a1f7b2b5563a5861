// Textbook graph algorithms on adjacency lists, against which those of demo/ are checked.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace plain {

using Graph = std::vector<std::map<uint64_t, double>>;  // for each vertex: target -> weight
using Values = std::map<uint64_t, double>;              // vertex -> value

Values distances(const Graph& graph, uint64_t source, bool weighted);
Values pagerank(const Graph& graph, double damping, int rounds);
Values betweenness(const Graph& graph, const std::vector<uint64_t>& sources);
Values closeness(const Graph& graph, const std::vector<uint64_t>& sources);
Graph k_truss(Graph graph, int k);  // each weight becomes the edge's number of triangles
Values components(const Graph& graph);
Values triangles_by_vertex(const Graph& graph);
Values first_fit_colours(const Graph& graph, const std::vector<uint64_t>& priority);
double diameter(const Graph& graph);
double conductance(const Graph& graph, const Values& members);
Values local_cluster(const Graph& graph, uint64_t seed, double restart, double epsilon);

}  // namespace plain
