// Tile (I, J) of A B as the dot product of tile row I of A and tile row J of B's transpose, a warp
// for each tile of a mask. The lanes search 32 tiles of the shorter row in the longer at a time,
// and each group multiplies one matching pair. A long dot product is set aside, for a second launch
// to split among warps.
#pragma once

#include <algorithm>

#include "kernels/tile_product.cuh"

namespace bitgb::gpu {

// The most tiles in the shorter row that one warp takes alone.
inline constexpr uint32_t kLongestDot = 256;

struct DotOperands {
  Tiles left;
  Tiles right_columns;
  Tiles targets;
};

// The targets that were set aside.
struct LongDots {
  uint32_t* tiles;  // has room for all targets
  uint32_t* count;  // starts at 0

  __device__ void add(uint32_t tile) const { store(tiles + atomic_add(count, 1U), tile); }
};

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
      multiply_tiles<E, Sink>(a, b, wanted, state);
    }
  }
}

// With `parts` 1 it takes all `count` targets, and sets the long ones aside. With more, it gives
// that many warps to each of the `count` that were set aside.
template <uint32_t E, class Sink>
__global__ void dot(DotOperands operands, Sink sink, LongDots aside, uint32_t count,
                    uint32_t parts) {
  const Tiles& targets = operands.targets;
  const uint32_t item = warp_id() / parts;
  if (item >= count) return;
  const uint32_t tile = parts == 1 ? item : load(aside.tiles + item);
  const Target target{tile, tile_rows_of<E>(targets, tile),
                      load_row<E>(targets, tile, lane_in_group<E>())};
  const Extent left = extent_of(operands.left, target.tile_row);
  const Extent right = extent_of(operands.right_columns, load(targets.columns + tile));
  const uint32_t length = smaller(left.length(), right.length());
  if (parts == 1 && length > kLongestDot) {
    if (lane_id() == 0) aside.add(tile);
    return;
  }
  typename Sink::State state{};
  for (uint32_t first = warp_id() % parts * kLanes; first < length; first += parts * kLanes) {
    const Match own = match_at(operands, left, right, first + lane_id());
    multiply_matches<E, Sink>(operands, own, target.wanted, state);
  }
  sink.finish(state, target);
}

template <uint32_t E, class Sink>
void run_short_dots(const DotOperands& operands, const Sink& sink, LongDots aside) {
  launch_warps(dot<E, Sink>, operands.targets.count, operands, sink, aside, operands.targets.count,
               1U);
}

// However few they are, they get enough warps to fill a large device.
template <uint32_t E, class Sink>
void run_long_dots(const DotOperands& operands, const Sink& sink, LongDots aside, uint32_t count) {
  constexpr uint32_t kFillingWarps = 4096;
  if (count == 0) return;
  const uint32_t parts = std::max(kLongestDot / kLanes, kFillingWarps / count);
  launch_warps(dot<E, Sink>, uint64_t{count} * parts, operands, sink, aside, count, parts);
}

}  // namespace bitgb::gpu
