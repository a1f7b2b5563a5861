// Writing B2SR in one parallel pass: each task appends to arrays of its own, joined at the end.
#pragma once

#include "storage/b2sr/tile.hpp"
#include "support/entry_buffer.hpp"
#include "support/function_ref.hpp"

namespace bitgb {

// The tile rows of one task, which writes each of them once, in order.
class TileWriter {
 public:
  template <unsigned E>
  struct Room {
    uint32_t* columns;
    Tile<E>* tiles;
  };

  template <unsigned E>
  Room<E> room(Index tiles) {
    tiles_.make_room(tiles);
    return {tiles_.columns<uint32_t>(tiles_.size()),
            reinterpret_cast<Tile<E>*>(tiles_.values(tiles_.size()))};
  }

  // Keeps the first `tiles` of the room. `occupied` has a bit for each of the tile row's rows.
  template <unsigned E>
  void end_tile_row(Index tile_row, Index tiles, Word occupied, Index entries) {
    tiles_.resize(tiles_.size() + tiles);
    lengths_[tile_row] = static_cast<uint32_t>(tiles);
    occupied_[tile_row * E / 64] |= occupied << (tile_row * E % 64);
    entries_ += entries;
  }

  // Of a counting product: a 32-bit count for each entry in row-major order, held as "columns".
  EntryBuffer counts{{false, 0}};

 private:
  friend struct TileBuild;

  explicit TileWriter(unsigned size) : tiles_({false, size * size / 8}) {}

  EntryBuffer tiles_;  // each tile is an entry, with its bits for a value
  uint32_t* lengths_ = nullptr;
  Word* occupied_ = nullptr;
  Index entries_ = 0;
};

// Turns the lengths of tile rows into the offsets of their ends, and returns the last.
// GrB_OUT_OF_MEMORY if 32 bits do not hold that.
Index lengths_to_offsets(std::span<uint32_t> lengths);

struct TileBuild {
  Index rows;
  Index cols;
  unsigned size;
  int threads;
  // The tile row where part `part` of `parts` should begin, for even work.
  FunctionRef<Index(size_t part, size_t parts)> split;

  // Calls write(tile rows, writer) for ranges that cover all tile rows. A tile row that is not
  // written is empty.
  Tiles run(FunctionRef<void(Extent, TileWriter&)> write, Buffer* counts = nullptr) const;
};

}  // namespace bitgb
