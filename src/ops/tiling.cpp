#include "ops/tiling.hpp"

#include "plan/direction.hpp"
#include "plan/pattern_plan.hpp"
#include "plan/view_costs.hpp"
#include "storage/convert.hpp"
#include "storage/kept_tiles.hpp"
#include "support/overcommit.hpp"

namespace bitgb {
namespace {

// Enough for estimates within a few percent.
constexpr Index kReportSamples = 1024;

void require_tileable(const Pattern& pattern) {
  if (can_index_tiles(pattern.rows(), pattern.cols())) return;
  fail(GrB_INVALID_VALUE, "a %" PRIu64 " by %" PRIu64 " pattern is beyond what tiles can index",
       pattern.rows(), pattern.cols());
}

Index tiles_in(const PatternRef& pattern, unsigned size, bool exact) {
  if (pattern->is_full())
    return saturated_area(ceil_div(pattern->rows(), size), ceil_div(pattern->cols(), size));
  const PatternRef sparse = sparse_pattern(pattern);
  if (const Tiles* held = held_tiles(*sparse, size)) return held->count();
  return estimate_tiles(*sparse, size, exact ? kMostEntries : kReportSamples);
}

}  // namespace

TileReport report_tiles(const Matrix& matrix, bool exact) {
  PatternRef pattern = matrix.read().pattern;
  // A report is no reason for the matrix to keep its rows.
  if (pattern->is_tiles_only() && !pattern->is_kept_as_tiles())
    pattern = Pattern::tiled(*held_tiles(*pattern));
  TileReport report{
      pattern->entries(), 4 * (pattern->rows() + 1) + 8 * pattern->entries(), {}, {}, 0, 0};
  for (const unsigned size : kTileSizes) {
    const Index tiles = tiles_in(pattern, size, exact);
    report.tiles[tile_size_rank(size)] = tiles;
    report.bytes[tile_size_rank(size)] = b2sr_bytes(pattern->rows(), tiles, size);
  }
  if (pattern->entries() != 0 && !pattern->is_full() && can_tile(*pattern)) {
    report.mxv_tile_size = tile_size_for_repeated_mxv(sparse_pattern(pattern));
    report.mxm_tile_size = pattern->is_sparse() ? tile_size_for_squaring(pattern) : 0;
  }
  return report;
}

unsigned held_tile_size(const Matrix& matrix) {
  const PatternRef& pattern = matrix.held().pattern;
  const PatternViews* views = pattern->existing_views();
  const PatternRef* sparse = pattern->is_sparse() ? &pattern
                             : views != nullptr   ? views->sparse.peek()
                                                  : nullptr;
  const Tiles* tiles = sparse != nullptr ? held_tiles(**sparse) : nullptr;
  return tiles != nullptr ? tiles->size : 0;
}

void request_tiles(Matrix& matrix, int size) {
  if (std::ranges::count(kTileSizes, static_cast<unsigned>(size)) == 0) {
    fail(GrB_INVALID_VALUE, "the tile size is %d; it must be 4, 8, 16 or 32", size);
  }
  const PatternRef pattern = matrix.read().pattern;
  require_tileable(*pattern);
  if (FormatPolicy policy = matrix.policy(); policy.tiles_only && pattern->entries() == 0) {
    policy.tile_size = static_cast<uint8_t>(size);
    return matrix.set_policy(policy);
  }
  tiles_of(*sparse_pattern(pattern), size);
}

bool is_tiles_only(const Matrix& matrix) { return matrix.held().pattern->is_tiles_only(); }

void set_tiles_only(Matrix& matrix, bool tiles_only) {
  FormatPolicy policy = matrix.policy();
  if (!tiles_only) {
    if (is_tiles_only(matrix)) matrix.held().pattern->compressed();
    if (std::exchange(policy.tiles_only, false)) matrix.set_policy(policy);
    return;
  }
  require_tileable(*matrix.held().pattern);
  guard_against_overcommit(true);
  if (!std::exchange(policy.tiles_only, true))
    policy.tile_size = static_cast<uint8_t>(held_tile_size(matrix));
  matrix.set_policy(policy);
  // The policy leaves out some values, such as those that differ. The present one is packed anyway.
  if (matrix.held().pattern->is_kept_as_tiles()) return;
  Content content = as_sparse(matrix.read());
  content.pattern = kept_as_tiles(content.pattern, policy.tile_size);
  matrix.replace(std::move(content));
}

}  // namespace bitgb
