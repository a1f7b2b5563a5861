// SpMSpV: y = A' x for a small frontier x, reading only the tile rows that x touches.
//
// One kernel cuts those tile rows into pieces, and a second deals the pieces to warps. A lane works
// on one column of a tile.
#pragma once

#include "kernels/pieces.cuh"
#include "kernels/schemes.cuh"

namespace bitgb::gpu {

inline constexpr uint32_t kStepsPerPiece = 8;

template <uint32_t E>
inline constexpr uint32_t kTilesPerPiece = kGroups<E>* kStepsPerPiece;

struct FrontierSize {
  uint32_t pieces;
  uint32_t tiles;
};

template <uint32_t E>
__global__ void list_frontier(Tiles a, Bitmaps bitmaps, Piece* pieces, FrontierSize* size) {
  const auto tile_row = static_cast<uint32_t>(thread_id());
  const bool touched = tile_row < tile_rows(a) && bitmaps.x_segment<E>(tile_row) != 0;
  if (vote(touched) == 0) return;
  const Extent tiles = touched ? extent_of(a, tile_row) : Extent{};
  PieceList{pieces, &size->pieces, kTilesPerPiece<E>}.append(tile_row, tiles);
  const uint32_t total = warp_sum(tiles.length());
  if (lane_id() == 0) atomic_add(&size->tiles, total);
}

// The rows of the frontier that have an entry in the calling lane's column of a tile.
template <uint32_t E>
__device__ uint32_t own_column(const Tiles& a, uint32_t tile, uint32_t frontier) {
  uint32_t column = 0;
  for (; frontier != 0; frontier &= frontier - 1) {
    const uint32_t row = lowest_bit(frontier);
    column |= (load_row<E>(a, tile, row) >> lane_in_group<E>() & 1) << row;
  }
  return column;
}

template <uint32_t E, class Scheme>
__device__ void push_piece(const Tiles& a, Piece piece, const Bitmaps& bitmaps,
                           const Scheme& scheme) {
  const uint32_t frontier = bitmaps.x_segment<E>(piece.tile_row);
  for (uint32_t first = piece.begin; first < piece.end; first += kGroups<E>) {
    const uint32_t tile = first + group_id<E>();
    const bool inside = tile < piece.end;
    const uint32_t tile_col = inside ? load(a.columns + tile) : 0;
    const bool wanted = inside && (bitmaps.allowed<E>(tile_col) >> lane_in_group<E>() & 1) != 0;
    const uint32_t bits = wanted ? own_column<E>(a, tile, frontier) : 0;
    if (bits != 0) {
      scheme.deposit(tile_col * E + lane_in_group<E>(),
                     scheme.fold(scheme.start(), piece.tile_row * E, bits));
    }
    // Many edges lead to a vertex of high degree, and only the first few need to write its bit.
    const uint32_t present = group_part<E>(vote(bits != 0));
    if (lane_in_group<E>() == 0 && present != 0) {
      add_to_segment<E>(bitmaps.y, tile_col, present & ~load_segment<E>(bitmaps.y, tile_col));
    }
  }
}

template <uint32_t E, class Scheme>
__global__ void push(Tiles a, const Piece* pieces, const FrontierSize* size, Bitmaps bitmaps,
                     Scheme scheme) {
  const uint32_t count = load(&size->pieces);
  for (uint32_t at = warp_id(); at < count; at += gridDim.x * kWarpsPerBlock) {
    push_piece<E>(a, load(pieces + at), bitmaps, scheme);
  }
}

}  // namespace bitgb::gpu
