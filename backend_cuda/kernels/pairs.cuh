// The pairs of tiles A(I, K) and B(K, J) that meet in a product, in the order of Gustavson's
// row-wise method. A thread finds its pair from its number, so work is even however long a tile
// row is.
#pragma once

#include "kernels/tiles.cuh"

namespace bitgb::gpu {

struct TilePair {
  uint32_t left;
  uint32_t right;
  uint32_t tile_row;  // of their product
  uint32_t tile_col;
};

struct TilePairs {
  Tiles left;
  Tiles right;
  const uint32_t* firsts;  // for each tile of the left, the number of its first pair
  uint32_t count;

  __device__ TilePair operator[](uint32_t at) const {
    const uint32_t tile = lower_bound(firsts, 1, left.count, at + 1) - 1;
    const uint32_t other =
        load(right.offsets + load(left.columns + tile)) + at - load(firsts + tile);
    return {tile, other, tile_row_of(left, tile), load(right.columns + other)};
  }
};

struct OwnedTilePairs {
  DeviceArray<uint32_t> firsts;
  TilePairs view;
};

OwnedTilePairs number_pairs(const Tiles& left, const Tiles& right);
// The tiles of the product that some pair meets in. Their bits are zero.
OwnedTiles candidate_tiles(const TilePairs& pairs);

}  // namespace bitgb::gpu
