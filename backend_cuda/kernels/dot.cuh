// Tile (I, J) of A B as the dot product of tile row I of A and tile row J of B's transpose, a warp
// for each tile wanted. The lanes search 32 tiles of the shorter row in the longer at a time, and
// each group multiplies one matching pair as the paper's Listing 2 does: a lane holds a row of A,
// the rows of the other tile go round by shuffle, and __popc counts what they share.
//
// A sink says what becomes of the counts:
//   add(state, c, terms)       takes in terms of column c of the calling lane's row
//   finish(state, target)      writes out; all lanes call
#pragma once

#include "kernels/tiles.cuh"

namespace bitgb::gpu {

struct DotOperands {
  Tiles left;
  Tiles right_columns;
  Tiles targets;   // the entries to compute; whole tiles if it has no bits
  Tiles excluded;  // a complemented mask, or of size 0
};

// The tile that a warp computes.
struct Target {
  uint32_t tile;
  uint32_t tile_row;
  uint32_t tile_col;
  uint32_t wanted;  // the entries of the calling lane's row
};

template <uint32_t E>
__device__ Target own_target(const DotOperands& operands) {
  const Tiles& targets = operands.targets;
  const uint32_t tile = warp_id();
  const uint32_t row = lane_in_group<E>();
  Target target{tile, tile_rows_of<E>(targets, tile), load(targets.columns + tile),
                targets.bits != nullptr ? load_row<E>(targets, tile, row) : low_bits(E)};
  if (const Tiles& mask = operands.excluded; mask.size != 0) {
    const uint32_t found =
        find_tile(mask.columns, extent_of(mask, target.tile_row), target.tile_col);
    if (found != kNoTile) target.wanted &= ~load_row<E>(mask, found, row);
  }
  return target;
}

// Tiles of the two operands in the same tile column.
struct Match {
  uint32_t left;
  uint32_t right;
  __device__ bool found() const { return left != kNoTile && right != kNoTile; }
};

// Where the tile at that place of the shorter tile row meets the longer.
__device__ inline Match match_at(const DotOperands& operands, Extent left, Extent right,
                                 uint32_t place) {
  const Tiles& a = operands.left;
  const Tiles& b = operands.right_columns;
  if (place >= smaller(left.length(), right.length())) return {kNoTile, kNoTile};
  // One search serves both cases, so that lanes with different tile rows stay together.
  const bool walks_left = left.length() <= right.length();
  const uint32_t own = (walks_left ? left.begin : right.begin) + place;
  const uint32_t other = find_tile(walks_left ? b.columns : a.columns, walks_left ? right : left,
                                   load((walks_left ? a.columns : b.columns) + own));
  return walks_left ? Match{own, other} : Match{other, own};
}

__device__ inline uint32_t without_lowest_bits(uint32_t word, uint32_t count) {
  for (; count != 0; --count) word &= word - 1;
  return word;
}

// Deals the lanes' matches to the groups. All lanes must call.
template <uint32_t E, class Sink>
__device__ void multiply_matches(const DotOperands& operands, Match own, uint32_t wanted,
                                 typename Sink::State& state) {
  if constexpr (E == 1) {
    if (own.found() && wanted != 0) Sink::add(state, 0, 1);
  } else {
    const uint32_t row = lane_in_group<E>();
    for (uint32_t waiting = __ballot_sync(kAllLanes, own.found()); waiting != 0;
         waiting = without_lowest_bits(waiting, kGroups<E>)) {
      const uint32_t turn = without_lowest_bits(waiting, group_id<E>());
      const int source = turn != 0 ? static_cast<int>(lowest_bit(turn)) : 0;
      const uint32_t left = __shfl_sync(kAllLanes, own.left, source);
      const uint32_t right = __shfl_sync(kAllLanes, own.right, source);
      const uint32_t a = turn != 0 ? load_row<E>(operands.left, left, row) : 0;
      const uint32_t b = turn != 0 ? load_row<E>(operands.right_columns, right, row) : 0;
      BITGB_UNROLL
      for (uint32_t c = 0; c < E; ++c) {
        const uint32_t column = __shfl_sync(kAllLanes, b, static_cast<int>(c), E);
        if ((wanted >> c & 1) != 0) Sink::add(state, c, __popc(a & column));
      }
    }
  }
}

template <uint32_t E, class Sink>
__global__ void dot(DotOperands operands, Sink sink) {
  if (warp_id() >= operands.targets.count) return;
  const Target target = own_target<E>(operands);
  const Extent left = extent_of(operands.left, target.tile_row);
  const Extent right = extent_of(operands.right_columns, target.tile_col);
  typename Sink::State state{};
  for (uint32_t first = 0; first < smaller(left.length(), right.length()); first += kLanes) {
    const Match own = match_at(operands, left, right, first + lane_id());
    multiply_matches<E, Sink>(operands, own, target.wanted, state);
  }
  sink.finish(state, target);
}

}  // namespace bitgb::gpu
