// Saxpy SpGEMM with B2SR tiles for entries, compiled once for each instruction set. A tile row of
// the result gathers in a table with a place for each tile column, and is masked as it is written.
#include "support/targets.hpp"

#include "cpu/spgemm/b2sr_writer.hpp"
#include "support/index_set.hpp"
#include "support/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/spgemm/b2sr_saxpy.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

#include "cpu/spgemm/b2sr_multiply-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bitgb::spgemm::HWY_NAMESPACE {
namespace {

// Applies one tile row of the mask to tiles that come in rising column order.
template <unsigned E>
class MaskCursor {
 public:
  MaskCursor(const TileProduct& product, Index tile_row)
      : mask_(product.mask),
        complement_(product.complement),
        rest_(mask_ != nullptr ? mask_->index().extent(tile_row) : Extent{}) {}

  HWY_INLINE Tile<E> apply(Index col, const Tile<E>& tile) {
    if (mask_ == nullptr) return tile;
    while (rest_.begin < rest_.end && mask_->columns[rest_.begin] < col) ++rest_.begin;
    const bool found = rest_.begin < rest_.end && mask_->columns[rest_.begin] == col;
    const Tile<E> bits = found ? tile_array<E>(*mask_)[rest_.begin] : Tile<E>{};
    return tile & (complement_ ? ~bits : bits);
  }

 private:
  const Tiles* mask_;
  bool complement_;
  Extent rest_;
};

template <unsigned E>
void write_boolean_rows(const TileProduct& product, Extent tile_rows, TileWriter& writer) {
  const CsrView<uint32_t> left = product.left->index();
  const CsrView<uint32_t> right = product.right->index();
  const Tile<E>* left_tiles = tile_array<E>(*product.left);
  const Tile<E>* right_tiles = tile_array<E>(*product.right);
  const Index width = product.right->tile_cols();
  IndexSet touched(width);
  Workspace table(array_bytes(width, sizeof(Tile<E>)), Workspace::Fill::Zeroed);
  const Workspace list(array_bytes(width + 1, sizeof(uint32_t)), Workspace::Fill::Anything);
  auto* const open = table.as<Tile<E>>();
  auto* const opened = list.as<uint32_t>();

  for (Index tile_row = tile_rows.begin; tile_row < tile_rows.end; ++tile_row) {
    size_t count = 0;
    for (Index at = left.offsets[tile_row]; at < left.offsets[tile_row + 1]; ++at) {
      const Extent run = right.extent(left.columns[at]);
      multiply_each(
          left_tiles[at], right_tiles + run.begin, run.size(),
          [&, columns = right.columns + run.begin](size_t k, const Tile<E>& bits) HWY_ATTR {
            const uint32_t col = columns[k];
            opened[count] = col;
            count += static_cast<size_t>(open[col].empty()) & static_cast<size_t>(!bits.empty());
            open[col] |= bits;
          });
    }
    touched.insert_all({opened, count});
    const auto room = writer.room<E>(count);
    MaskCursor<E> mask(product, tile_row);
    size_t kept = 0;
    touched.drain([&](Index col) HWY_ATTR {
      const Tile<E> tile = mask.apply(col, std::exchange(open[col], {}));
      room.columns[kept] = static_cast<uint32_t>(col);
      room.tiles[kept] = tile;
      kept += tile.empty() ? 0 : 1;
    });
    finish_tile_row<E>(writer, tile_row, {room.tiles, kept}, Tally::Exists,
                       [](size_t /*k*/) -> const uint32_t* { return nullptr; });
  }
  table.mark_zeroed();
}

// The bits of product.right are transposed within each tile.
template <unsigned E>
void write_counting_rows(const TileProduct& product, Extent tile_rows, TileWriter& writer) {
  const CsrView<uint32_t> left = product.left->index();
  const CsrView<uint32_t> right = product.right->index();
  const Index width = product.right->tile_cols();
  IndexSet touched(width);
  const Workspace table(array_bytes(width, sizeof(uint32_t)), Workspace::Fill::Anything);
  auto* const block_of = table.as<uint32_t>();
  List<Counts<E>> blocks;
  List<uint32_t> kept_blocks;

  for (Index tile_row = tile_rows.begin; tile_row < tile_rows.end; ++tile_row) {
    blocks.clear();
    for (uint32_t at = left.offsets[tile_row]; at < left.offsets[tile_row + 1]; ++at) {
      const uint32_t inner = left.columns[at];
      for (uint32_t other = right.offsets[inner]; other < right.offsets[inner + 1]; ++other) {
        const uint32_t col = right.columns[other];
        if (touched.insert(col)) {
          block_of[col] = static_cast<uint32_t>(blocks.size());
          blocks.emplace_back();
        }
        const TilePair pair{at, other};
        add_counts(
            TileDots<E>{tile_array<E>(*product.left), tile_array<E>(*product.right), {&pair, 1}},
            blocks[block_of[col]]);
      }
    }
    const auto room = writer.room<E>(blocks.size());
    MaskCursor<E> mask(product, tile_row);
    kept_blocks.clear();
    touched.drain([&](Index col) HWY_ATTR {
      const Tile<E> tile = mask.apply(col, nonzero(blocks[block_of[col]]));
      if (tile.empty()) return;
      room.columns[kept_blocks.size()] = static_cast<uint32_t>(col);
      room.tiles[kept_blocks.size()] = tile;
      kept_blocks.push_back(block_of[col]);
    });
    finish_tile_row<E>(writer, tile_row, {room.tiles, kept_blocks.size()}, Tally::Count,
                       [&](size_t k) { return blocks[kept_blocks[k]].at; });
  }
}

}  // namespace

void saxpy_kernel(const TileProduct& product, Tally tally, Extent tile_rows, TileWriter& writer) {
  with_tile_size(product.left->size, [&](auto edge) HWY_ATTR {
    if (tally == Tally::Exists) return write_boolean_rows<edge.value>(product, tile_rows, writer);
    write_counting_rows<edge.value>(product, tile_rows, writer);
  });
}

}  // namespace bitgb::spgemm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb::spgemm {
namespace {

Tiles with_each_tile_transposed(Tiles tiles) {
  with_tile_size(tiles.size, [&](auto edge) {
    auto* bits = tiles.bits.edit_as<Tile<edge.value>>();
    parallel_ranges(tiles.count(), tiles.size * tiles.count(), [=](Index begin, Index end) {
      for (Index at = begin; at < end; ++at) bits[at] = bits[at].transposed();
    });
  });
  return tiles;
}

}  // namespace

Content b2sr_saxpy(const TileProduct& product, Tally tally) {
  const auto kernel = BITGB_DISPATCH(saxpy_kernel);
  const Tiles right =
      tally == Tally::Count ? with_each_tile_transposed(*product.right) : *product.right;
  TileProduct prepared = product;
  prepared.right = &right;
  return build_product(
      product, *product.left, right.cols,
      [&](Extent tile_rows, TileWriter& writer) { kernel(prepared, tally, tile_rows, writer); });
}

}  // namespace bitgb::spgemm
#endif
