// SpMSpV on B2SR. bin-bin-bin and ANY take a tile row's whole share of the frontier in one sweep, a
// tile at a time. Other monoids list each row's columns from its tiles, and scatter along that
// list.
#include "cpu/spmspv/kernels.hpp"
#include "cpu/spmspv/spa.hpp"
#include "storage/b2sr/tile.hpp"

namespace bitgb::spmspv {
namespace {

// Calls visit(first, rows, left, hits) for each tile in the frontier's tile rows. `rows` has a bit
// for each entry from frontier[first] on that lies in the tile row, `left` is the tile's first
// column, and `hits` is the tile cut down to those rows.
template <unsigned E, class Visit>
void for_each_swept_tile(const Tiles& tiles, std::span<const uint32_t> frontier, Visit visit) {
  constexpr size_t kPrefetchDistance = 8;
  const CsrView<uint32_t> index = tiles.index();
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
void take_first_terms(const Tiles& tiles, Frontier x, RowMask mask, Spa y) {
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

void push_tiles(const VectorProduct& product, Frontier x, const LaneMonoid* monoid, Spa y) {
  const Tiles& tiles = *product.tiles;
  const RowMask mask = product.mask;
  if (monoid == nullptr) {
    with_tile_size(tiles.size,
                   [&](auto edge) { reach_columns<edge.value>(tiles, x.indices, *y.reached); });
    if (mask.bits != nullptr)
      y.reached->intersect([&](Index word) { return mask.allowed(word, tiles.cols); });
  } else if (monoid->opcode == Opcode::Any) {
    with_tile_size(tiles.size, [&](auto edge) {
      return monoid->lane->size == 4 ? take_first_terms<edge.value, uint32_t>(tiles, x, mask, y)
                                     : take_first_terms<edge.value, uint64_t>(tiles, x, mask, y);
    });
  } else {
    EdgeSink sink(x, mask, monoid, y);
    List<uint32_t> columns;
    for (uint32_t at = 0; at < x.indices.size(); ++at)
      sink.add(row_of_tiles(tiles, x.indices[at], columns), at);
    sink.flush();
  }
}

}  // namespace

Content b2sr(const VectorProduct& product) { return run_with_spa(push_tiles, product); }

}  // namespace bitgb::spmspv
