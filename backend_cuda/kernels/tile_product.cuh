// The product of two tiles, as in the paper's Listing 2: a lane holds a row of one, the columns of
// the other go round by shuffle, and __popc counts what they share.
//
// A sink says what becomes of the counts. Any number of groups may work on one target.
//   add(state, c, terms)       takes in terms of column c of the calling lane's row
//   finish(state, target)      adds them to the output; all lanes call
#pragma once

#include "kernels/tiles.cuh"

namespace bitgb::gpu {

// A tile of the result.
struct Target {
  uint32_t tile;
  uint32_t tile_row;
  uint32_t wanted;  // the entries of the calling lane's row
};

// Lane r of each group gives row r of the left tile and column r of the right. All lanes must call.
template <uint32_t E, class Sink>
__device__ void multiply_tiles(uint32_t row, uint32_t own_column, uint32_t wanted,
                               typename Sink::State& state) {
  BITGB_UNROLL
  for (uint32_t c = 0; c < E; ++c) {
    const uint32_t column =
        E == 1 ? own_column : __shfl_sync(kAllLanes, own_column, static_cast<int>(c), E);
    if ((wanted >> c & 1) != 0) Sink::add(state, c, __popc(row & column));
  }
}

}  // namespace bitgb::gpu
