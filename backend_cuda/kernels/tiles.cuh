// Reading and writing B2SR in a kernel. E is the tile size; CSR is the case E = 1, where a tile is
// an entry and has no bits, so each kernel over tiles is also the pattern-only CSR kernel.
//
// Kernels share out a tile in one of two ways: a group of E lanes takes it, a row or a column each,
// or each lane takes a slab of several rows.
#pragma once

#include <type_traits>

#include "kernels/grid.cuh"

namespace bitgb::gpu {

inline constexpr uint32_t kNoTile = 0xffffffff;

template <uint32_t E>
inline constexpr uint32_t kGroups = kLanes / E;

template <uint32_t E>
__device__ uint32_t group_id() {
  return lane_id() / E;
}
template <uint32_t E>
__device__ uint32_t lane_in_group() {
  return lane_id() % E;
}
// The calling lane's group's part of a ballot.
template <uint32_t E>
__device__ uint32_t group_part(uint32_t ballot) {
  return ballot >> group_id<E>() * E & low_bits(E);
}

__host__ __device__ inline uint32_t tile_rows(const Tiles& tiles) {
  return (tiles.rows + tiles.size - 1) / tiles.size;
}
__host__ __device__ inline uint32_t tile_cols(const Tiles& tiles) {
  return (tiles.cols + tiles.size - 1) / tiles.size;
}

// Keys rise in the order in which tiles are stored.
__device__ inline uint64_t key_of(const Tiles& shape, uint32_t tile_row, uint32_t tile_col) {
  return uint64_t{tile_row} * tile_cols(shape) + tile_col;
}

// The tile row that a tile is in.
__device__ inline uint32_t tile_row_of(const Tiles& tiles, uint32_t tile) {
  return lower_bound(tiles.offsets, 1, tile_rows(tiles), tile + 1) - 1;
}

// The same for the tiles of all lanes, which do not fall from lane to lane. The warp finds the
// first by a 32-way search, and the others are usually in the next few tile rows. All lanes must
// call.
template <uint32_t E>
__device__ uint32_t tile_rows_of(const Tiles& tiles, uint32_t tile) {
  const uint32_t rows = (tiles.rows + E - 1) / E;
  const uint32_t first = broadcast(tile, 0);
  uint32_t row = 0;
  for (uint32_t span = rows; span > 1;) {
    span = (span + kLanes - 1) / kLanes;
    const uint32_t probe = smaller(row + lane_id() * span, rows);
    row += (__popc(vote(load(tiles.offsets + probe) <= first)) - 1) * span;
  }
  uint32_t reach = 1;
  for (; load(tiles.offsets + smaller(row + reach, rows)) <= tile; reach *= 2) row += reach;
  return lower_bound(tiles.offsets, row + 1, smaller(row + reach, rows), tile + 1) - 1;
}

struct Extent {
  uint32_t begin;
  uint32_t end;
  __device__ uint32_t length() const { return end - begin; }
};

__device__ inline Extent extent_of(const Tiles& tiles, uint32_t tile_row) {
  return {load(tiles.offsets + tile_row), load(tiles.offsets + tile_row + 1)};
}

// Numbers the rows of all tiles in the order in which a row-major walk meets them. This gives the
// calling lane's row of a tile.
template <uint32_t E>
__device__ uint64_t row_major_rank(const Tiles& tiles, uint32_t tile_row, uint32_t tile) {
  const Extent extent = extent_of(tiles, tile_row);
  return uint64_t{extent.begin} * E + uint64_t{extent.length()} * lane_in_group<E>() +
         (tile - extent.begin);
}

// The tile of that extent in that tile column, or kNoTile.
__device__ inline uint32_t find_tile(const uint32_t* columns, Extent extent, uint32_t tile_col) {
  if (extent.length() == 0) return kNoTile;
  uint32_t tile = extent.begin;
  for (uint32_t left = extent.length(); left > 1; left -= left / 2) {
    if (load(columns + (tile + left / 2)) <= tile_col) tile += left / 2;
  }
  return load(columns + tile) == tile_col ? tile : kNoTile;
}

// Segment k of a bit array is its bits E * k to E * k + E - 1: a row of a tile, or the part of a
// vector that meets a tile.
template <uint32_t E, class Index>
__device__ uint32_t load_segment(const uint32_t* words, Index segment) {
  if constexpr (E == 8 || E == 16) {
    return load(reinterpret_cast<const std::conditional_t<E == 8, uint8_t, uint16_t>*>(words) +
                segment);
  } else {
    return load(words + segment / kGroups<E>) >> segment % kGroups<E> * E & low_bits(E);
  }
}
template <uint32_t E>
__device__ void add_to_segment(uint32_t* words, uint64_t segment, uint32_t bits) {
  if (bits != 0) atomic_or(words + segment / kGroups<E>, bits << segment % kGroups<E> * E);
}

template <uint32_t E>
__device__ uint32_t load_row(const Tiles& tiles, uint32_t tile, uint32_t row) {
  if constexpr (E == 1) {
    return 1;
  } else {
    return load_segment<E>(tiles.bits, uint64_t{tile} * E + row);
  }
}
template <uint32_t E>
__device__ void add_to_row(const Tiles& tiles, uint32_t tile, uint32_t row, uint32_t bits) {
  if constexpr (E != 1) add_to_segment<E>(tiles.bits, uint64_t{tile} * E + row, bits);
}

// A slab is as many whole rows of a tile as fit in a 32-bit word, the first row lowest. A lane that
// holds one works on all its rows at once.
template <uint32_t E>
struct Slab {
  static constexpr uint32_t kRows = E * E <= 32 ? E : 32 / E;
  static constexpr uint32_t kPerTile = E / kRows;
  static constexpr uint32_t kFirstColumn = low_bits(kRows * E) / low_bits(E);

  __device__ static uint32_t read(const Tiles& tiles, uint32_t tile, uint32_t part) {
    if constexpr (E == 1) {
      return 1;
    } else if constexpr (E == 4) {
      return load(reinterpret_cast<const uint16_t*>(tiles.bits) + tile);
    } else {
      return load(tiles.bits + part + uint64_t{tile} * kPerTile);
    }
  }

  __device__ static constexpr uint32_t row(uint32_t r) { return low_bits(E) << r * E; }
  // The slab that has these E bits in every row.
  __device__ static uint32_t of_columns(uint32_t columns) { return columns * kFirstColumn; }
  // The slab whose row r is full if bit r is set, and empty if not.
  __device__ static uint32_t of_rows(uint32_t rows) {
    uint32_t slab = 0;
    BITGB_UNROLL
    for (uint32_t r = 0; r < kRows; ++r) slab |= (rows >> r & 1) != 0 ? row(r) : 0;
    return slab;
  }
};

// Lane r of each group gives row r of its tile, and gets column r. All lanes must call.
template <uint32_t E>
__device__ uint32_t transpose_in_group(uint32_t row) {
  uint32_t column = 0;
  for (uint32_t c = 0; c < E; ++c) {
    const uint32_t ballot = __ballot_sync(kAllLanes, (row >> c & 1) != 0);
    if (c == lane_in_group<E>()) column = group_part<E>(ballot);
  }
  return column;
}

template <uint32_t E>
using TileSize = std::integral_constant<uint32_t, E>;

template <class Visit>
void with_tile_size(uint32_t size, Visit&& visit) {
  switch (size) {
    case 1: return visit(TileSize<1>{});
    case 4: return visit(TileSize<4>{});
    case 8: return visit(TileSize<8>{});
    case 16: return visit(TileSize<16>{});
    case 32: return visit(TileSize<32>{});
    default: stop(Status::Fault, "there are no kernels for tiles of size %u", size);
  }
}

}  // namespace bitgb::gpu
