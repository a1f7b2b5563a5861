// SpMSpV: y = A' x for a small frontier x, reading only the tile rows that x touches.
//
// frontier.cu cuts those tile rows into pieces, and this kernel deals the pieces to warps. A lane
// works on one column of a tile.
#pragma once

#include "kernels/schemes.cuh"
#include "operations.hpp"
#include "recycler.hpp"

namespace bitgb::gpu {

using recycler::FrontierSize;

inline constexpr uint32_t kStepsPerPiece = 8;

constexpr uint32_t tiles_per_piece(uint32_t size) { return kLanes / size * kStepsPerPiece; }

// One launch, which also clears y's bits and fills its values. What it gives is on the device,
// until the next call.
const FrontierSize* list_frontier(const Bmv& product, Piece* pieces, Fill values);

// Where the words of y are listed as they get their first bit.
struct ListRoom {
  uint32_t* words;  // null if they are not
  uint32_t capacity;
};

// Sets bits in a word of y, and gives the number that are new.
__device__ inline uint32_t mark(const Bitmaps& bitmaps, ListRoom list, uint32_t word,
                                uint32_t bits) {
  const uint32_t old = atomic_or(bitmaps.y + word, bits);
  if (old == 0 && list.words != nullptr) {
    const uint32_t place = atomic_add(&bitmaps.census->words, 1U);
    if (place < list.capacity) store(list.words + place, word);
  }
  return __popc(bits & ~old);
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

// Gives the calling lane's share of the entries that are new in y.
template <uint32_t E, class Scheme>
__device__ uint32_t push_piece(const Tiles& a, Piece piece, const Bitmaps& bitmaps, ListRoom list,
                               const Scheme& scheme) {
  const uint32_t frontier = bitmaps.x_segment<E>(piece.tile_row);
  uint32_t added = 0;
  for (uint32_t first = piece.begin; first < piece.end; first += kGroups<E>) {
    const uint32_t tile = first + group_id<E>();
    const bool inside = tile < piece.end;
    const uint32_t tile_col = inside ? load(a.columns + tile) : 0;
    const bool wanted = inside && (bitmaps.allowed<E>(tile_col) >> lane_in_group<E>() & 1) != 0;
    const uint32_t bits = wanted ? own_column<E>(a, tile, frontier) : 0;
    if (bits != 0) {
      scheme.deposit(tile_col * E + lane_in_group<E>(),
                     scheme.fold(scheme.start(), {tile, piece.tile_row * E}, bits));
    }
    // Many edges lead to a vertex of high degree, and only the first few need to write its bit.
    const uint32_t present = group_part<E>(vote(bits != 0));
    if (lane_in_group<E>() != 0 || present == 0) continue;
    if ((present & ~load_segment<E>(bitmaps.y, tile_col)) != 0) {
      added += mark(bitmaps, list, tile_col / kGroups<E>, present << tile_col % kGroups<E> * E);
    }
  }
  return added;
}

template <uint32_t E, class Scheme>
__global__ void push(Tiles a, const Piece* pieces, const FrontierSize* size, Bitmaps bitmaps,
                     ListRoom list, Scheme scheme) {
  const uint32_t count = load(&size->pieces);
  if (warp_id() >= count) return;
  uint32_t added = 0;
  for (uint32_t at = warp_id(); at < count; at += gridDim.x * kWarpsPerBlock) {
    added += push_piece<E>(a, load(pieces + at), bitmaps, list, scheme);
  }
  added = warp_sum(added);
  if (lane_id() == 0 && added != 0) atomic_add(&bitmaps.census->entries, added);
}

}  // namespace bitgb::gpu
