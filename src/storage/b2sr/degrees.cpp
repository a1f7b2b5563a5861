// The entries in each row or column of B2SR, by population counts. A count is at most a dimension,
// so 32 bits hold it however many entries there are.
#include "storage/b2sr/tile.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

template <unsigned E>
void add_row_lengths(const Tile<E>& tile, uint32_t* lengths) {
  for (unsigned r = 0; r < E; ++r) lengths[r] += count_bits(tile.row(r));
}

template <unsigned E>
void count_rows(const Tiles& tiles, uint32_t* lengths) {
  const CsrView<uint32_t> index = tiles.index();
  parallel_ranges(index.stored_rows, E * tiles.count(), [&](Index begin, Index end) {
    for (Index tile_row = begin; tile_row < end; ++tile_row) {
      for (Index at = index.offsets[tile_row]; at < index.offsets[tile_row + 1]; ++at)
        add_row_lengths(tile_array<E>(tiles)[at], lengths + tile_row * E);
    }
  });
}

// Each thread owns a range of the columns, and searches every tile row for it. So no thread needs
// counters of its own, and the searches bound how many are of use.
template <unsigned E>
void count_columns(const Tiles& tiles, uint32_t* lengths) {
  const CsrView<uint32_t> index = tiles.index();
  const auto threads = static_cast<int>(std::min<Index>(
      threads_for(E * tiles.count()), 1 + E * tiles.count() / (index.stored_rows + 1)));
  run_tasks(threads, threads, [&](size_t part, int /*thread*/) {
    const Extent own{part_begin(tiles.tile_cols(), part, threads),
                     part_begin(tiles.tile_cols(), part + 1, threads)};
    for (Index tile_row = 0; tile_row < index.stored_rows; ++tile_row) {
      const Extent run = index.extent(tile_row);
      for (Index at = gallop(index.columns, run.begin, run.end, own.begin);
           at < run.end && index.columns[at] < own.end; ++at) {
        add_row_lengths(tile_array<E>(tiles)[at].transposed(),
                        lengths + Index{index.columns[at]} * E);
      }
    }
  });
}

}  // namespace

Array<uint32_t> row_lengths(const Tiles& tiles) {
  auto lengths = Array<uint32_t>::zeroed(tiles.tile_rows() * tiles.size);
  with_tile_size(tiles.size, [&](auto edge) { count_rows<edge.value>(tiles, lengths.edit()); });
  return lengths;
}

Array<uint32_t> column_lengths(const Tiles& tiles) {
  auto lengths = Array<uint32_t>::zeroed(tiles.tile_cols() * tiles.size);
  with_tile_size(tiles.size, [&](auto edge) { count_columns<edge.value>(tiles, lengths.edit()); });
  return lengths;
}

}  // namespace bitgb
