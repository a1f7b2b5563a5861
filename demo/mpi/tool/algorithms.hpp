// The first five algorithms of algorithms/algorithms.h, with the same results, on a distributed
// matrix. Each is collective, and gives this rank's piece of its vector.
#pragma once

#include "mpi/distributed.hpp"

namespace demo::mpi {

Vector bfs_levels(const DistributedMatrix& A, GrB_Index source);
Vector sssp(const DistributedMatrix& A, GrB_Index source, double delta);

struct PageRankOptions {
  float damping, tolerance;
  int max_rounds;
  bool is_symmetric;  // of the matrix, whose degrees are then cheaper to find
};
Vector pagerank(const DistributedMatrix& A, const PageRankOptions& options, int& rounds);

// For an undirected graph.
Vector components(const DistributedMatrix& A);
uint64_t triangles(const DistributedMatrix& A);
Vector triangles_by_vertex(const DistributedMatrix& A);

}  // namespace demo::mpi
