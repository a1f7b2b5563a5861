// B2SR: CSR over square tiles of bits (Chen et al., "Bit-GraphBLAS", IPDPS 2022).
//
// A tile of size E takes E * E / 8 bytes, and bit (E * r + c) says whether its entry (r, c) is
// present, so a 4x4 tile holds two rows a byte. Only non-empty tiles are stored, in rising column
// order. Bits beyond the edge of the matrix are zero.
#pragma once

#include <array>
#include <memory>

#include "storage/csr/csr.hpp"
#include "support/bits.hpp"
#include "support/function_ref.hpp"

namespace bitgb {

class Pattern;

inline constexpr std::array<unsigned, 4> kTileSizes{4, 8, 16, 32};

// The place of a size in kTileSizes.
constexpr size_t tile_size_rank(unsigned size) { return std::countr_zero(size) - 2; }
constexpr size_t tile_bytes(unsigned size) { return size * size / 8; }

// Of the three B2SR arrays.
constexpr Index b2sr_bytes(Index rows, Index tiles, unsigned size) {
  return 4 * (ceil_div(rows, size) + 1) + tiles * (4 + tile_bytes(size));
}

struct Tiles {
  unsigned size = 0;
  Index rows = 0;  // in entries
  Index cols = 0;
  Index entries = 0;
  Array<uint32_t> offsets;  // the paper's TileRowPtr
  Array<uint32_t> columns;  // TileColInd
  Buffer bits;              // BitTiles
  Array<Word> occupied;     // a bit for each row that has an entry

  Index tile_rows() const { return ceil_div(rows, size); }
  Index tile_cols() const { return ceil_div(cols, size); }
  Index count() const { return columns.size(); }
  // The upper level, whose entries are tiles.
  CsrView<uint32_t> index() const { return {nullptr, offsets.data(), columns.data(), tile_rows()}; }
  size_t bytes() const { return b2sr_bytes(rows, count(), size) + occupied.buffer().size(); }
};

using TilesRef = std::shared_ptr<const Tiles>;

// The 32-bit offsets of B2SR count tiles, so they put no limit on the entries.
constexpr bool can_index_tiles(Index rows, Index cols) { return !needs_wide(rows, cols, 0); }

// Whether the library may pack tiles unasked. Their kernels then stand in for those on 32-bit CSR,
// and since there is an offset for every tile row, the dimensions must not dwarf the entries.
constexpr bool can_tile(Index rows, Index cols, Index entries) {
  return !needs_wide(rows, cols, entries) && std::max(rows, cols) <= (1 << 20) + 64 * entries;
}

Tiles pack_tiles(const CsrArrays& source, Index rows, Index cols, unsigned size);
CsrArrays unpack_tiles(const Tiles& tiles);
// Calls visit with the rows a slab at a time: hypersparse, and in whole tile rows, of which all but
// the last have fewer than `entries` in all.
void for_each_slab(const Tiles& tiles, Index entries, FunctionRef<void(CsrArrays)> visit);
// The row and the column of each entry, in row-major order. `rows` may be null.
void write_tile_coordinates(const Tiles& tiles, Index* rows, Index* cols);
// The columns of one row, written into `space`.
std::span<const uint32_t> row_of_tiles(const Tiles& tiles, Index row, List<uint32_t>& space);
Tiles transpose_tiles(const Tiles& tiles);
// The entries in each row, and in each column. Zeros pad the arrays to whole tiles.
Array<uint32_t> row_lengths(const Tiles& tiles);
Array<uint32_t> column_lengths(const Tiles& tiles);

// The paper's sampling profile: the non-empty tiles of one size, estimated from that many tile
// rows. Exact if there are no more tile rows than samples.
Index estimate_tiles(const Pattern& sparse, unsigned size, Index samples);

}  // namespace bitgb
