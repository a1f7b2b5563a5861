// A B by rows, as in the paper: each tile A(I, K) multiplies tile row K of B, so B needs no
// transpose. Each lane looks up one pair of tiles, and its group multiplies those in turn.
#pragma once

#include "kernels/pairs.cuh"
#include "kernels/tile_product.cuh"

namespace bitgb::gpu {

struct RowWiseOperands {
  TilePairs pairs;
  Tiles targets;   // the entries to compute; whole tiles if it has no bits
  Tiles excluded;  // a complemented mask, or of size 0
};

__device__ inline uint32_t tile_at(const Tiles& tiles, TilePair pair) {
  if (tiles.size == 0) return kNoTile;
  return find_tile(tiles.columns, extent_of(tiles, pair.tile_row), pair.tile_col);
}

template <uint32_t E, class Sink>
__global__ void row_wise(RowWiseOperands operands, Sink sink) {
  const auto& [pairs, targets, excluded] = operands;
  if (thread_id() - lane_id() >= pairs.count) return;
  const bool inside = thread_id() < pairs.count;
  const TilePair own = inside ? pairs[static_cast<uint32_t>(thread_id())] : TilePair{};
  const uint32_t own_target = inside ? tile_at(targets, own) : kNoTile;
  const uint32_t own_excluded = inside ? tile_at(excluded, own) : kNoTile;

  const uint32_t row = lane_in_group<E>();
  for (uint32_t turn = 0; turn < E; ++turn) {
    const uint32_t source = group_id<E>() * E + turn;
    Target target{broadcast(own_target, source), broadcast(own.tile_row, source), 0};
    const uint32_t mask_tile = broadcast(own_excluded, source);
    if (target.tile != kNoTile) {
      target.wanted =
          targets.bits != nullptr ? load_row<E>(targets, target.tile, row) : low_bits(E);
      if (mask_tile != kNoTile) target.wanted &= ~load_row<E>(excluded, mask_tile, row);
    }
    const uint32_t a = load_row<E>(pairs.left, broadcast(own.left, source), row);
    const uint32_t b = load_row<E>(pairs.right, broadcast(own.right, source), row);
    typename Sink::State state{};
    multiply_tiles<E, Sink>(a, transpose_in_group<E>(b), target.wanted, state);
    sink.finish(state, target);
  }
}

}  // namespace bitgb::gpu
