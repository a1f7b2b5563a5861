// Writing one tile row of a product, with its counts in the row-major order of the entries.
#pragma once

#include "cpu/spgemm/kernels.hpp"
#include "storage/b2sr/builder.hpp"
#include "support/parallel.hpp"

namespace bitgb::spgemm {

// Ends a tile row whose tiles are in the writer's room. counts_of(k) gives the E * E counts of
// tile k, and is not called for Tally::Exists.
template <unsigned E, class CountsOf>
[[gnu::always_inline]] inline void finish_tile_row(TileWriter& writer, Index tile_row,
                                                   std::span<const Tile<E>> tiles, Tally tally,
                                                   const CountsOf& counts_of) {
  Tile<E> any{};
  Index entries = 0;
  for (const Tile<E>& tile : tiles) {
    any |= tile;
    entries += tile.count();
  }
  if (tally == Tally::Count) {
    // One place more, since an absent entry is written before it is passed over.
    writer.counts.make_room(entries + 1);
    auto* next = writer.counts.columns<uint32_t>(writer.counts.size());
    for_each_bit(any.occupied_rows(), 0, [&](Index r) {
      for (size_t k = 0; k < tiles.size(); ++k) {
        const uint32_t row = tiles[k].row(r);
        const uint32_t* counts = counts_of(k) + r * E;
        if (row == 0) continue;
        for (unsigned c = 0; c < E; ++c) {
          *next = counts[c];
          next += row >> c & 1;
        }
      }
    });
    writer.counts.resize(writer.counts.size() + entries);
  }
  writer.end_tile_row<E>(tile_row, tiles.size(), any.occupied_rows(), entries);
}

// Runs a kernel over the result's tile rows, cut by the tiles of `driver`.
inline Content build_product(const TileProduct& product, const Tiles& driver, Index cols,
                             FunctionRef<void(Extent, TileWriter&)> kernel) {
  const auto split = [&](size_t part, size_t parts) { return driver.index().split(part, parts); };
  const int threads = threads_for(driver.size * (product.work + driver.count()));
  Buffer counts;
  Tiles tiles = TileBuild{driver.rows, cols, driver.size, threads, split}.run(kernel, &counts);
  return {&builtin_type(TypeCode::UInt32), Pattern::tiled(std::move(tiles)), std::move(counts)};
}

}  // namespace bitgb::spgemm
