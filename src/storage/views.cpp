#include "storage/views.hpp"

#include "storage/b2sr/set_operations.hpp"
#include "storage/kept_tiles.hpp"
#include "storage/reformat.hpp"
#include "storage/transpose.hpp"

namespace bitgb {
namespace {

// Enough to tell a clustered pattern from a scattered one, for a small part of a product's cost.
constexpr Index kPlannerSamples = 32;

// Null if the pattern is its own transpose.
PatternRef build_transpose(const Pattern& pattern) {
  if (pattern.is_kept_as_tiles()) {
    const Tiles& tiles = *held_tiles(pattern, pattern.run_size());
    if (is_symmetric(tiles)) return nullptr;
    return Pattern::kept(TileRuns(bitgb::make_shared<Tiles>(transpose_tiles(tiles))));
  }
  if (pattern.is_tiles_only()) return Pattern::tiled(transpose_tiles(*held_tiles(pattern)));
  if (pattern.is_sparse() && is_symmetric(pattern)) return nullptr;
  return transpose(pattern, {}, 0).pattern;
}

// Leaves the pattern one run. The old ones are freed once the lock is given up.
TilesRef merge_runs(const Pattern& kept) {
  TilesRef tiles = TileRuns::of(kept)->merged();
  std::shared_ptr<const TileRuns> runs = bitgb::make_shared<TileRuns>(tiles);
  PatternViews& views = kept.views();
  const CommitLock commit(&views.runs);
  views.runs.swap(runs);
  return tiles;
}

}  // namespace

const TilesRef& tiles_of(const Pattern& pattern, unsigned size) {
  return pattern.views().tiles[tile_size_rank(size)].get([&] {
    return size == pattern.run_size() ? merge_runs(pattern) : packed_tiles(pattern, size);
  });
}

const Tiles* held_tiles(const Pattern& pattern, unsigned size) {
  if (size == pattern.run_size()) return tiles_of(pattern, size).get();
  const PatternViews* views = pattern.existing_views();
  const TilesRef* tiles = views != nullptr ? views->tiles[tile_size_rank(size)].peek() : nullptr;
  return tiles != nullptr ? tiles->get() : nullptr;
}

const Tiles* held_tiles(const Pattern& pattern) {
  if (pattern.existing_views() == nullptr) return nullptr;
  for (const unsigned size : kTileSizes) {
    if (const Tiles* tiles = held_tiles(pattern, size)) return tiles;
  }
  return nullptr;
}

Index estimated_tiles(const Pattern& pattern, unsigned size) {
  if (const Tiles* tiles = held_tiles(pattern, size)) return tiles->count();
  return pattern.views().estimated_tiles[tile_size_rank(size)].get(
      [&] { return estimate_tiles(pattern, size, kPlannerSamples); });
}

unsigned most_compact_tile_size(const Pattern& pattern) {
  return *std::ranges::min_element(kTileSizes, {}, [&](unsigned size) {
    return b2sr_bytes(pattern.rows(), estimated_tiles(pattern, size), size);
  });
}

const Sell& sell_of(const Pattern& pattern) {
  return pattern.views().sell.get([&] { return to_sell(pattern.compressed(), pattern.cols()); });
}

const Sell* held_sell(const Pattern& pattern) {
  const PatternViews* views = pattern.existing_views();
  return views != nullptr ? views->sell.peek() : nullptr;
}

const RowProfile& row_profile_of(const Pattern& pattern) {
  return pattern.views().row_profile.get([&] { return profile_rows(pattern.compressed()); });
}

const CsrArrays& wide_rows_of(const Pattern& pattern) {
  const CsrArrays& rows = pattern.compressed();
  return rows.wide ? rows : pattern.views().wide_rows.get([&] { return rows.with_width(true); });
}

PatternRef sparse_pattern(const PatternRef& pattern) {
  if (pattern->is_sparse()) return pattern;
  return pattern->views().sparse.get([&] { return compress_pattern(*pattern); });
}

PatternRef transposed_pattern(const PatternRef& pattern) {
  if (pattern->is_full()) return Pattern::full(pattern->cols(), pattern->rows());
  const PatternRef& built =
      pattern->views().transpose.get([&] { return build_transpose(*pattern); });
  return built != nullptr ? built : pattern;
}

PatternRef held_transpose(const PatternRef& pattern) {
  const PatternViews* views = pattern->existing_views();
  const PatternRef* built = views != nullptr ? views->transpose.peek() : nullptr;
  if (built == nullptr) return nullptr;
  return *built != nullptr ? *built : pattern;
}

}  // namespace bitgb
