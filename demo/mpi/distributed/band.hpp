// A *band* is the pieces of a row or a column of the grid, one after another: what a block's rows
// or columns stand for. Each piece starts at a multiple of the stride, which keeps tiles aligned.
// The few places between two pieces stand for no vertex.
#pragma once

#include "mpi/distributed/grid.hpp"
#include "mpi/distributed/partition.hpp"

namespace demo::mpi {

struct Band {
  // Of one piece.
  explicit Band(uint64_t size) : stride(size), sizes{size} {}

  Band(const Grid& grid, const Partition& partition, Among among)
      : stride(partition.stride()), sizes(grid.size(among)) {
    for (int at = 0; at < grid.size(among); ++at)
      sizes[at] = partition.size(grid.member(among, at));
  }

  uint64_t length() const { return stride * (sizes.size() - 1) + sizes.back(); }

  uint64_t stride;
  std::vector<uint64_t> sizes;  // of the pieces
};

}  // namespace demo::mpi
