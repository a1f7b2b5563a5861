#include "storage/b2sr/set_operations.hpp"

#include <atomic>

#include "storage/b2sr/builder.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// What is left of one operand's tile row.
template <unsigned E>
struct TileCursor {
  const uint32_t* columns;
  const Tile<E>* bits;
  Extent left;
};

// Lists the operands that have tiles in the tile row.
template <unsigned E>
void open_tile_row(std::span<const TilesRef> operands, Index tile_row, List<TileCursor<E>>& open) {
  open.clear();
  for (const TilesRef& tiles : operands) {
    const Extent run = tiles->index().extent(tile_row);
    if (run.size() != 0) open.push_back({tiles->columns.data(), tile_array<E>(*tiles), run});
  }
}

// Calls take(column, tile, is_first) for each tile under the cursors, by rising column. `is_first`
// is false for a tile in the column of the one before.
template <unsigned E, class Take>
void merge_tile_row(List<TileCursor<E>>& open, const Take& take) {
  for (uint32_t previous = UINT32_MAX; !open.empty();) {
    TileCursor<E>& lowest = *std::ranges::min_element(
        open, {}, [](const TileCursor<E>& at) { return at.columns[at.left.begin]; });
    const uint32_t column = lowest.columns[lowest.left.begin];
    take(column, lowest.bits[lowest.left.begin], column != previous);
    previous = column;
    if (++lowest.left.begin != lowest.left.end) continue;
    lowest = open.back();
    open.pop_back();
  }
}

template <unsigned E>
Tiles merge_disjoint(std::span<const TilesRef> operands) {
  const Tiles& first = *operands.front();
  Tiles result{E,  first.rows, first.cols, 0,
               {}, {},         {},         Array<Word>::zeroed(first.occupied.size())};
  const Index tile_rows = first.tile_rows();
  Index work = tile_rows * operands.size();
  for (const TilesRef& tiles : operands) {
    result.entries += tiles->entries;
    work += E / 4 * tiles->count();
  }
  const auto for_each_tile_row = [&](const auto& visit) {
    for_short_ranges(tile_rows, threads_for(work), [&](Extent range, int /*thread*/) {
      List<TileCursor<E>> open;
      for (Index tile_row = range.begin; tile_row < range.end; ++tile_row) {
        open_tile_row(operands, tile_row, open);
        visit(tile_row, open);
      }
    });
  };

  result.offsets = Array<uint32_t>::zeroed(tile_rows + 1);
  uint32_t* offsets = result.offsets.edit();
  for_each_tile_row([=](Index tile_row, List<TileCursor<E>>& open) {
    uint32_t length = 0;
    merge_tile_row(open, [&](uint32_t, const Tile<E>&, bool is_first) { length += is_first; });
    offsets[tile_row + 1] = length;
  });
  const Index count = lengths_to_offsets({offsets + 1, tile_rows});

  result.columns = Array<uint32_t>(count);
  result.bits = Buffer(array_bytes(count, sizeof(Tile<E>)));
  for_each_tile_row([offsets, columns = result.columns.edit(),
                     bits = result.bits.edit_as<Tile<E>>()](Index tile_row, auto& open) {
    Index next = offsets[tile_row];
    merge_tile_row(open, [&](uint32_t column, const Tile<E>& tile, bool is_first) {
      if (is_first) {
        columns[next] = column;
        bits[next++] = tile;
      } else {
        bits[next - 1] |= tile;
      }
    });
  });
  const Index words = result.occupied.size();
  parallel_ranges(words, words, [&, occupied = result.occupied.edit()](Index begin, Index end) {
    for (const TilesRef& tiles : operands) {
      for (Index word = begin; word < end; ++word) occupied[word] |= tiles->occupied[word];
    }
  });
  return result;
}

template <unsigned E>
void mask_tile_rows(const Tiles& tiles, std::span<const TilesRef> others, bool complement,
                    Extent tile_rows, TileWriter& writer) {
  const CsrView<uint32_t> index = tiles.index();
  List<TileCursor<E>> open;
  for (Index tile_row = tile_rows.begin; tile_row < tile_rows.end; ++tile_row) {
    const Extent run = index.extent(tile_row);
    if (run.size() == 0) continue;
    open_tile_row(others, tile_row, open);
    const auto room = writer.room<E>(run.size());
    Tile<E> any{};
    Index kept = 0;
    Index entries = 0;
    for (Index at = run.begin; at < run.end; ++at) {
      const uint32_t column = index.columns[at];
      Tile<E> mask{};
      for (auto& [columns, bits, left] : open) {
        left.begin = gallop(columns, left.begin, left.end, column);
        if (left.size() != 0 && columns[left.begin] == column) mask |= bits[left.begin];
      }
      const Tile<E> tile = tile_array<E>(tiles)[at] & (complement ? ~mask : mask);
      if (tile.empty()) continue;
      room.columns[kept] = column;
      any |= room.tiles[kept++] = tile;
      entries += tile.count();
    }
    writer.end_tile_row<E>(tile_row, kept, any.occupied_rows(), entries);
  }
}

// Null if it is empty.
template <unsigned E>
const Tile<E>* find_tile(const Tiles& tiles, Index tile_row, Index tile_col) {
  const auto columns = tiles.index().columns_of(tiles.index().extent(tile_row));
  const auto found = std::ranges::lower_bound(columns, tile_col);
  if (found == columns.end() || *found != tile_col) return nullptr;
  return tile_array<E>(tiles) + (&*found - tiles.columns.data());
}

template <unsigned E>
bool matches_mirror_image(const Tiles& tiles, Index tile_row) {
  const Extent run = tiles.index().extent(tile_row);
  for (Index at = run.begin; at < run.end; ++at) {
    const Index tile_col = tiles.columns[at];
    const Tile<E>* image = find_tile<E>(tiles, tile_col, tile_row);
    if (image == nullptr) return false;
    // Each pair is compared once.
    if (tile_col >= tile_row && *image != tile_array<E>(tiles)[at].transposed()) return false;
  }
  return true;
}

}  // namespace

Tiles merge_tiles(std::span<const TilesRef> disjoint) {
  return with_tile_size(disjoint.front()->size,
                        [&](auto edge) { return merge_disjoint<edge.value>(disjoint); });
}

Tiles mask_tiles(const Tiles& tiles, std::span<const TilesRef> others, bool complement) {
  const auto split = [&](size_t part, size_t parts) { return tiles.index().split(part, parts); };
  const int threads = threads_for(tiles.tile_rows() + tiles.size * tiles.count());
  return TileBuild{tiles.rows, tiles.cols, tiles.size, threads, split}.run(
      [&](Extent tile_rows, TileWriter& writer) {
        with_tile_size(tiles.size, [&](auto edge) {
          mask_tile_rows<edge.value>(tiles, others, complement, tile_rows, writer);
        });
      });
}

bool has_entry(const Tiles& tiles, Index row, Index col) {
  return with_tile_size(tiles.size, [&](auto edge) {
    constexpr unsigned E = edge.value;
    const Tile<E>* tile = find_tile<E>(tiles, row / E, col / E);
    return tile != nullptr && (tile->row(row % E) >> col % E & 1) != 0;
  });
}

bool is_symmetric(const Tiles& tiles) {
  if (tiles.rows != tiles.cols) return false;
  std::atomic<bool> holds = true;
  for_short_ranges(tiles.tile_rows(), threads_for(tiles.size * tiles.count()),
                   [&](Extent range, int /*thread*/) {
                     with_tile_size(tiles.size, [&](auto edge) {
                       for (Index at = range.begin; at < range.end && holds; ++at) {
                         if (!matches_mirror_image<edge.value>(tiles, at)) holds = false;
                       }
                     });
                   });
  return holds;
}

}  // namespace bitgb
