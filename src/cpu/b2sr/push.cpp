// Push on tiles. bin-bin-bin and ANY take a tile row's whole share of the frontier in one sweep, a
// tile at a time. The other folds list each row's columns from its tiles, and scatter along that
// list.
#include "cpu/push.hpp"

#include "storage/tile.hpp"

namespace bitgb::b2sr {
namespace {

// Calls visit(first, rows, left, hits) for each tile in the frontier's tile rows. `rows` has a bit
// for each entry from frontier[first] on that lies in the tile row, `left` is the tile's first
// column, and `hits` is the tile cut down to those rows.
template <unsigned E, class Visit>
void for_each_swept_tile(const Tiles& tiles, std::span<const uint32_t> frontier, Visit visit) {
  constexpr size_t kPrefetchDistance = 8;
  const RowsView<uint32_t> index = tiles.index();
  const Tile<E>* bits = tile_array<E>(tiles);
  for (size_t at = 0; at < frontier.size();) {
    const size_t first = at;
    const Index tile_row = frontier[at] / E;
    Word rows = 0;
    for (; at < frontier.size() && frontier[at] / E == tile_row; ++at)
      rows |= bit_of(frontier[at] % E);
    if (at + kPrefetchDistance < frontier.size()) {
      const Index ahead = index.offsets[frontier[at + kPrefetchDistance] / E];
      __builtin_prefetch(index.columns + ahead);
      __builtin_prefetch(bits + ahead);
    }
    const auto chosen = Tile<E>::of_rows(rows);
    const Extent run = index.extent(tile_row);
    for (Index tile = run.begin; tile < run.end; ++tile)
      visit(first, rows, Index{index.columns[tile]} * E, bits[tile] & chosen);
  }
}

template <unsigned E>
void reach_columns(const Tiles& tiles, std::span<const uint32_t> frontier, IndexSet& set) {
  IndexSet::Inserter reached(set);
  for_each_swept_tile<E>(
      tiles, frontier, [&](size_t /*first*/, Word /*rows*/, Index left, Tile<E> hits) {
        reached.insert_word(left / 64, Word{hits.occupied_columns()} << left % 64);
      });
}

template <unsigned E, class Lane>
void take_first_terms(const Tiles& tiles, Frontier x, RowMask mask, Accumulator y) {
  const Word* taken = y.reached->words();
  IndexSet::Inserter reached(*y.reached);
  for_each_swept_tile<E>(tiles, x.indices, [&](size_t first, Word rows, Index left, Tile<E> hits) {
    const Word open = mask.allowed(left / 64, tiles.cols) & ~taken[left / 64];
    const Word fresh = hits.occupied_columns() & open >> left % 64;
    if (fresh == 0) return;
    reached.insert_word(left / 64, fresh << left % 64);
    for_each_bit(fresh, 0, [&](Index c) {
      const Word sources = (hits & Tile<E>::of_columns(bit_of(c))).occupied_rows();
      const size_t source = first + count_bits(rows & low_bits(std::countr_zero(sources)));
      std::memcpy(static_cast<Lane*>(y.values) + left + c, x.value(source), sizeof(Lane));
    });
  });
}

}  // namespace

void reach(const Tiles& tiles, std::span<const uint32_t> frontier, RowMask mask,
           IndexSet& reached) {
  with_tile_size(tiles.size,
                 [&](auto edge) { reach_columns<edge.value>(tiles, frontier, reached); });
  if (mask.bits != nullptr)
    reached.intersect([&](Index word) { return mask.allowed(word, tiles.cols); });
}

void reach_with_values(const Tiles& tiles, Frontier frontier, RowMask mask, size_t lane_size,
                       Accumulator y) {
  with_tile_size(tiles.size, [&](auto edge) {
    return lane_size == 4 ? take_first_terms<edge.value, uint32_t>(tiles, frontier, mask, y)
                          : take_first_terms<edge.value, uint64_t>(tiles, frontier, mask, y);
  });
}

void push(const Tiles& tiles, std::span<const uint32_t> frontier, EdgeSink& sink) {
  List<uint32_t> columns;
  for (uint32_t at = 0; at < frontier.size(); ++at)
    sink.add(row_of_tiles(tiles, frontier[at], columns), at);
}

}  // namespace bitgb::b2sr
