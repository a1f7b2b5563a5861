// Cutting tile rows into pieces, so that no warp's work is much longer than another's.
#pragma once

#include "kernels/tiles.cuh"

namespace bitgb::gpu {

struct PieceList {
  Piece* pieces;    // null if they are only counted
  uint32_t* count;  // starts at 0
  uint32_t length;  // the most tiles in a piece

  // Appends each lane's tile row, which may be empty. The warp takes its room with one atomic
  // operation, and writes the pieces of a long row together. All lanes must call.
  __device__ void append(uint32_t tile_row, Extent tiles) const {
    const uint32_t waiting = vote(tiles.length() != 0);
    if (waiting == 0) return;
    const uint32_t own = (tiles.length() + length - 1) / length;
    uint32_t through = own;  // the pieces of this lane and those before it
    for (uint32_t step = 1; step < kLanes; step *= 2) {
      const uint32_t before = broadcast(through, lane_id() - step);
      if (lane_id() >= step) through += before;
    }
    const uint32_t base = lane_id() == kLanes - 1 ? atomic_add(count, through) : 0;
    if (pieces == nullptr) return;
    const uint32_t first = broadcast(base, kLanes - 1) + through - own;
    if (own == 1) store(pieces + first, Piece{tile_row, tiles.begin, tiles.end});
    for (uint32_t longer = vote(own > 1); longer != 0; longer &= longer - 1) {
      const uint32_t lane = lowest_bit(longer);
      write(broadcast(first, lane),
            {broadcast(tile_row, lane), broadcast(tiles.begin, lane), broadcast(tiles.end, lane)});
    }
  }

 private:
  __device__ void write(uint32_t first, Piece row) const {
    for (uint32_t k = lane_id(); k * length < row.end - row.begin; k += kLanes) {
      const uint32_t begin = row.begin + k * length;
      store(pieces + first + k, Piece{row.tile_row, begin, smaller(begin + length, row.end)});
    }
  }
};

}  // namespace bitgb::gpu
