// Masked SpGEMM on B2SR by dot products, compiled once for each instruction set. One tile row
// of the left is spread over a table; each tile of the mask then probes it with a tile row of the
// right's transpose.
#include "support/targets.hpp"

#include <atomic>

#include "cpu/spgemm/b2sr_writer.hpp"
#include "support/parallel.hpp"
#include "support/workspace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/spgemm/b2sr_dot.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

#include "cpu/spgemm/b2sr_multiply-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bitgb::spgemm::HWY_NAMESPACE {
namespace {

// For each tile row in the range, calls meet(mask tile, dots) for the mask's tiles that have any
// pair, and then done(tile row).
template <unsigned E, class Meet, class Done>
HWY_INLINE void for_each_dot(const TileProduct& product, Extent tile_rows, const Meet& meet,
                             const Done& done) {
  const CsrView<uint32_t> left = product.left->index();
  const CsrView<uint32_t> right = product.right->index();
  const CsrView<uint32_t> mask = product.mask->index();
  const Index inner = product.left->tile_cols();
  Workspace table(array_bytes(inner, sizeof(uint32_t)), Workspace::Fill::Zeroed);
  const Workspace list(array_bytes(inner + 1, sizeof(TilePair)), Workspace::Fill::Anything);
  auto* const place = table.as<uint32_t>();  // of the left's tile in each column, plus 1
  auto* const pairs = list.as<TilePair>();

  for (Index tile_row = tile_rows.begin; tile_row < tile_rows.end; ++tile_row) {
    const Extent own = left.extent(tile_row);
    const Extent wanted = mask.extent(tile_row);
    if (own.size() == 0 || wanted.size() == 0) continue;
    for (Index at = own.begin; at < own.end; ++at) place[left.columns[at]] = at + 1;
    const uint32_t last = left.columns[own.end - 1];
    for (Index at = wanted.begin; at < wanted.end; ++at) {
      const Extent other = right.extent(mask.columns[at]);
      size_t count = 0;
      for (Index probe = other.begin; probe < other.end && right.columns[probe] <= last; ++probe) {
        const uint32_t found = place[right.columns[probe]];
        pairs[count] = {found - 1, static_cast<uint32_t>(probe)};
        count += found != 0 ? 1 : 0;
      }
      if (count != 0)
        meet(at, TileDots<E>{
                     tile_array<E>(*product.left), tile_array<E>(*product.right), {pairs, count}});
    }
    for (const uint32_t col : left.columns_of(own)) place[col] = 0;
    done(tile_row);
  }
  table.mark_zeroed();
}

template <unsigned E>
void write_dots(const TileProduct& product, Tally tally, Extent tile_rows, TileWriter& writer) {
  const CsrView<uint32_t> mask = product.mask->index();
  Index longest = 0;
  for (Index row = tile_rows.begin; row < tile_rows.end; ++row)
    longest = std::max(longest, mask.extent(row).size());
  Array<uint32_t> blocks(longest * E * E);
  auto* const counts = reinterpret_cast<Counts<E>*>(blocks.edit());
  auto room = writer.room<E>(longest);
  size_t kept = 0;
  for_each_dot<E>(
      product, tile_rows,
      [&](Index at, const TileDots<E>& dots) HWY_ATTR {
        counts[kept] = {};
        add_counts(dots, counts[kept]);
        room.columns[kept] = mask.columns[at];
        room.tiles[kept] = nonzero(counts[kept]) & tile_array<E>(*product.mask)[at];
        kept += room.tiles[kept].empty() ? 0 : 1;
      },
      [&](Index tile_row) HWY_ATTR {
        finish_tile_row<E>(writer, tile_row, {room.tiles, std::exchange(kept, 0)}, tally,
                           [=](size_t k) { return counts[k].at; });
        room = writer.room<E>(longest);
      });
}

}  // namespace

void dot_kernel(const TileProduct& product, Tally tally, Extent tile_rows, TileWriter& writer) {
  with_tile_size(product.left->size, [&](auto edge) HWY_ATTR {
    write_dots<edge.value>(product, tally, tile_rows, writer);
  });
}

Index sum_kernel(const TileProduct& product, Extent tile_rows) {
  Index sum = 0;
  with_tile_size(product.left->size, [&](auto edge) HWY_ATTR {
    constexpr unsigned E = edge.value;
    const Tile<E>* mask = tile_array<E>(*product.mask);
    for_each_dot<E>(
        product, tile_rows,
        [&](Index at, const TileDots<E>& dots) HWY_ATTR { sum += sum_counts(dots, mask[at]); },
        [](Index /*tile_row*/) {});
  });
  return sum;
}

}  // namespace bitgb::spgemm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb::spgemm {

Content b2sr_dot(const TileProduct& product, Tally tally) {
  const auto kernel = BITGB_DISPATCH(dot_kernel);
  return build_product(
      product, *product.mask, product.mask->cols,
      [&](Extent tile_rows, TileWriter& writer) { kernel(product, tally, tile_rows, writer); });
}

Index b2sr_dot_sum(const TileProduct& product) {
  const auto kernel = BITGB_DISPATCH(sum_kernel);
  const CsrView<uint32_t> mask = product.mask->index();
  const int threads = threads_for(product.mask->size * (product.work + mask.entries()));
  const size_t parts = 4 * tasks_for(threads);
  std::atomic<Index> sum = 0;
  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    sum += kernel(product, {mask.split(part, parts), mask.split(part + 1, parts)});
  });
  return sum;
}

}  // namespace bitgb::spgemm
#endif
