#include "storage/views.hpp"

#include "storage/reformat.hpp"
#include "storage/transpose.hpp"

namespace bitgb {
namespace {

// Enough to tell a clustered pattern from a scattered one, for a small part of a product's cost.
constexpr Index kPlannerSamples = 32;

// Null if the pattern is its own transpose.
PatternRef build_transpose(const Pattern& pattern) {
  if (pattern.is_tiles_only()) return Pattern::tiled(transpose_tiles(*held_tiles(pattern)));
  if (pattern.is_sparse() && is_symmetric(pattern)) return nullptr;
  return transpose(pattern, {}, 0).pattern;
}

}  // namespace

const TilesRef& tiles_of(const Pattern& pattern, unsigned size) {
  return pattern.views().tiles[tile_size_rank(size)].get([&] {
    // Rows expanded only to be packed again are not worth keeping.
    const CsrArrays rows =
        pattern.is_tiles_only() ? unpack_tiles(*held_tiles(pattern)) : pattern.compressed();
    return bitgb::make_shared<Tiles>(pack_tiles(rows, pattern.rows(), pattern.cols(), size));
  });
}

const Tiles* held_tiles(const Pattern& pattern, unsigned size) {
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
