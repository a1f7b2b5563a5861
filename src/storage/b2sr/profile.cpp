// The sampling profile. A tile row is drawn with a chance that follows its entries, and tells how
// many tiles an entry there costs. The mean of that ratio, times all entries, is an unbiased
// estimate, and a steady one on skewed graphs too, as the ratio lies between 0 and 1.
#include <cmath>

#include "storage/b2sr/tile.hpp"
#include "storage/views.hpp"
#include "support/index_set.hpp"

namespace bitgb {
namespace {

class DistinctCounter {
 public:
  DistinctCounter(const Pattern& pattern, unsigned size) : shift_(std::countr_zero(size)) {
    if (can_tile(1, pattern.cols(), pattern.entries()))
      seen_.emplace(ceil_div(pattern.cols(), size));
  }

  template <class I>
  Index tile_columns_in(std::span<const I> columns) {
    if (!seen_) return by_sorting(columns);
    for (const Index col : columns) seen_->insert(col >> shift_);
    const Index count = seen_->size();
    seen_->clear();
    return count;
  }

 private:
  template <class I>
  Index by_sorting(std::span<const I> columns) const {
    List<Index> tile_columns(columns.begin(), columns.end());
    for (Index& col : tile_columns) col >>= shift_;
    std::ranges::sort(tile_columns);
    return std::unique(tile_columns.begin(), tile_columns.end()) - tile_columns.begin();
  }

  unsigned shift_;
  std::optional<IndexSet> seen_;
};

template <class I>
Index estimate(const Pattern& pattern, CsrView<I> rows, unsigned size, Index samples) {
  const Index entries = rows.entries();
  DistinctCounter counter(pattern, size);
  const auto tile_row_at = [&](Index position) {
    const Index top = rows.row_of(rows.stored_row_at(position)) / size * size;
    return Extent{rows.offsets[rows.stored_row_from(top)],
                  rows.offsets[rows.stored_row_from(std::min(top + size, pattern.rows()))]};
  };
  Extent run;
  if (std::min(rows.stored_rows, ceil_div(pattern.rows(), size)) <= samples) {
    Index tiles = 0;
    while (run.end < entries) {
      run = tile_row_at(run.end);
      tiles += counter.tile_columns_in(rows.columns_of(run));
    }
    return tiles;
  }
  // One draw from each equal stretch of the entries. The golden ratio moves it about within the
  // stretch, so that no period of the matrix lines up with the draws.
  constexpr double kGoldenRatio = 0.6180339887498949;
  double ratio = 0;
  double sum = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    const auto count = static_cast<double>(sample);
    const double share =
        (count + std::fmod(0.5 + count * kGoldenRatio, 1)) / static_cast<double>(samples);
    const Index position =
        std::min(entries - 1, static_cast<Index>(share * static_cast<double>(entries)));
    if (position >= run.end) {
      run = tile_row_at(position);
      ratio = static_cast<double>(counter.tile_columns_in(rows.columns_of(run))) /
              static_cast<double>(run.size());
    }
    sum += ratio;
  }
  return static_cast<Index>(
      std::ceil(sum / static_cast<double>(samples) * static_cast<double>(entries)));
}

// The non-empty tiles of a smaller size within one tile.
template <unsigned E>
unsigned tiles_within(const Tile<E>& tile, unsigned size) {
  unsigned count = 0;
  for (unsigned top = 0; top < E; top += size) {
    Word any = 0;
    for (unsigned r = top; r < top + size; ++r) any |= tile.row(r);
    for (; any != 0; any >>= size) count += (any & low_bits(size)) != 0 ? 1 : 0;
  }
  return count;
}

// Larger tiles are tiles of the upper level. Smaller ones are counted within a sample of these.
Index estimate_from_tiles(const Tiles& tiles, unsigned size, Index samples) {
  if (size >= tiles.size) {
    return estimate_tiles(*Pattern::sparse(tiles.tile_rows(), tiles.tile_cols(),
                                           CsrArrays::plain(tiles.offsets, tiles.columns)),
                          size / tiles.size, samples);
  }
  // A sample stands for a tile row, as above. An odd step keeps out of phase with blocks of tiles.
  constexpr Index kTilesASample = 16;
  const Index step = tiles.count() / kTilesASample / samples | 1;
  Index found = 0;
  with_tile_size(tiles.size, [&](auto edge) {
    for (Index at = 0; at < tiles.count(); at += step)
      found += tiles_within(tile_array<edge.value>(tiles)[at], size);
  });
  return step == 1 ? found : found * tiles.count() / ceil_div(tiles.count(), step);
}

}  // namespace

Index estimate_tiles(const Pattern& sparse, unsigned size, Index samples) {
  if (sparse.entries() == 0) return 0;
  if (sparse.is_kept_as_tiles()) return estimate_from_tiles(*held_tiles(sparse), size, samples);
  return sparse.compressed().visit(
      [&](auto rows) { return estimate(sparse, rows, size, samples); });
}

}  // namespace bitgb
