// The upper level is transposed as a CSR matrix whose values are the tiles; then each tile is.
#include "storage/transpose.hpp"
#include "storage/b2sr/tile.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

template <unsigned E>
void transpose_each_tile(Tiles& tiles) {
  const CsrView<uint32_t> index = tiles.index();
  auto* bits = tiles.bits.edit_as<Tile<E>>();
  Word* occupied = tiles.occupied.edit();
  parallel_ranges(index.stored_rows, E * tiles.count(), [&](Index begin, Index end) {
    for (Index tile_row = begin; tile_row < end; ++tile_row) {
      Tile<E> any{};
      for (Index at = index.offsets[tile_row]; at < index.offsets[tile_row + 1]; ++at) {
        any |= bits[at] = bits[at].transposed();
      }
      occupied[tile_row * E / 64] |= Word{any.occupied_rows()} << (tile_row * E % 64);
    }
  });
}

}  // namespace

Tiles transpose_tiles(const Tiles& tiles) {
  const PatternRef index = Pattern::sparse(tiles.tile_rows(), tiles.tile_cols(),
                                           CsrArrays::plain(tiles.offsets, tiles.columns));
  Transposed flipped = transpose(*index, tiles.bits, tile_bytes(tiles.size));
  CsrArrays rows =
      flipped.pattern->compressed().with_hyper(false, tiles.tile_cols()).with_width(false);
  Tiles result{tiles.size,
               tiles.cols,
               tiles.rows,
               tiles.entries,
               Array<uint32_t>(std::move(rows.offsets)),
               tiles.count() == 0 ? Array<uint32_t>() : Array<uint32_t>(std::move(rows.columns)),
               std::move(flipped.values),
               Array<Word>::zeroed(words_for(tiles.cols))};
  with_tile_size(tiles.size, [&](auto edge) { transpose_each_tile<edge.value>(result); });
  return result;
}

}  // namespace bitgb
