#include "storage/format_policy.hpp"

#include "storage/convert.hpp"
#include "storage/kept_tiles.hpp"
#include "storage/views.hpp"

namespace bitgb {
namespace {

// A smaller matrix gains little as bits, and keeps the format that SuiteSparse would report.
constexpr double kLeastCells = 1 << 15;

constinit FormatDefaults defaults;

// The first test spares a kept pattern the merge of its runs.
bool has_tiles(const Pattern& pattern) {
  return pattern.is_tiles_only() || held_tiles(pattern) != nullptr;
}

// Whether at most `limit` rows have entries.
bool few_rows_in_use(const Pattern& pattern, double limit) {
  if (static_cast<double>(pattern.entries()) <= limit) return true;
  if (!pattern.is_sparse() || pattern.is_tiles_only()) return false;
  return pattern.compressed().visit([&](auto rows) {
    if (pattern.is_hyper()) return static_cast<double>(rows.stored_rows) <= limit;
    const auto most = static_cast<Index>(std::min(limit, static_cast<double>(rows.stored_rows)));
    Index in_use = 0;
    for (Index stored = 0; stored < rows.stored_rows && in_use <= most; ++stored) {
      in_use += rows.extent(stored).size() != 0 ? 1 : 0;
    }
    return in_use <= most;
  });
}

int wanted_compression(const Pattern& pattern, const FormatPolicy& policy) {
  if ((policy.allowed & GxB_HYPERSPARSE) == 0 || pattern.rows() <= 1) return GxB_SPARSE;
  if ((policy.allowed & GxB_SPARSE) == 0) return GxB_HYPERSPARSE;
  if (policy.hyper_switch < 0 || has_tiles(pattern)) return GxB_SPARSE;
  // The slack keeps a matrix near the threshold from switching back and forth.
  const double slack = pattern.is_hyper() ? 2 : 1;
  const double limit = slack * policy.hyper_switch * static_cast<double>(pattern.rows());
  return few_rows_in_use(pattern, limit) ? GxB_HYPERSPARSE : GxB_SPARSE;
}

double area_of(const Pattern& pattern) {
  return static_cast<double>(pattern.rows()) * static_cast<double>(pattern.cols());
}

bool is_dense_enough(const Pattern& pattern, const FormatPolicy& policy) {
  // Tiles are bits already, and converting would lose them.
  if (has_tiles(pattern)) return false;
  const double slack = pattern.is_sparse() ? 1 : 0.5;
  return static_cast<double>(pattern.entries()) > slack * policy.bitmap_switch * area_of(pattern);
}

// Whether it has the shape of a batch of searches, and not of a graph, whose rows products want.
bool is_oblong(const Pattern& pattern) {
  constexpr Index kLeastAspect = 8;
  return std::max(pattern.rows(), pattern.cols()) / kLeastAspect >=
         std::min(pattern.rows(), pattern.cols());
}

// Whether the matrix is better off as a bit for each cell, though too sparse for a value for each.
bool suits_bits(const Content& content, const FormatPolicy& policy) {
  // A bit takes 1/32 of an index, so the first share of the switch costs about no memory. The
  // second trades memory for time, for a bounded number of booleans.
  constexpr double kEvenShare = 1.0 / 16;
  constexpr double kLavishShare = 1.0 / 256;
  constexpr double kMostLavishCells = 1 << 28;
  const Pattern& pattern = *content.pattern;
  const Index width = std::min(pattern.rows(), pattern.cols());
  const double area = area_of(pattern);
  if (!content.iso || (policy.allowed & GxB_BITMAP) == 0 || policy.bitmap_switch >= 1 ||
      width <= 1 || width > kWidestThinMatrix || area < kLeastCells)
    return false;
  const bool is_lavish =
      content.type->code == TypeCode::Bool && is_oblong(pattern) && area <= kMostLavishCells;
  return static_cast<double>(pattern.entries()) >
         (is_lavish ? kLavishShare : kEvenShare) * policy.bitmap_switch * area;
}

}  // namespace

FormatDefaults& format_defaults() { return defaults; }

FormatPolicy default_policy(Index nrows, Index ncols) {
  const Index smaller = std::clamp<Index>(std::min(nrows, ncols), 1, 128);
  return {GxB_AUTO_SPARSITY, defaults.hyper_switch,
          defaults.bitmap_switch[std::bit_width(smaller - 1)]};
}

int sparsity_status(const Pattern& pattern) {
  if (pattern.is_sparse()) return pattern.is_hyper() ? GxB_HYPERSPARSE : GxB_SPARSE;
  return pattern.is_bitmap() ? GxB_BITMAP : GxB_FULL;
}

int wanted_sparsity(const Pattern& pattern, const FormatPolicy& policy) {
  const bool complete = pattern.entries() == saturated_area(pattern.rows(), pattern.cols());
  const bool may_compress = (policy.allowed & (GxB_HYPERSPARSE | GxB_SPARSE)) != 0;
  if (complete && (policy.allowed & GxB_FULL) != 0 && (pattern.entries() != 0 || !may_compress)) {
    return GxB_FULL;
  }
  // Bitmap also stands in for a full format that cannot be had.
  if (!may_compress) return GxB_BITMAP;
  if ((policy.allowed & GxB_BITMAP) != 0 && is_dense_enough(pattern, policy)) return GxB_BITMAP;
  return wanted_compression(pattern, policy);
}

Content conformed(Content content, const FormatPolicy& policy) {
  if (policy.tiles_only && (policy.allowed & GxB_SPARSE) != 0 && !content.pattern->is_full() &&
      can_index_tiles(content.nrows(), content.ncols())) {
    content = with_iso_detected(std::move(content));
    if (content.iso || content.nvals() == 0) {
      content.pattern = kept_as_tiles(content.pattern, policy.tile_size);
      return content;
    }
  }
  const int wanted = wanted_sparsity(*content.pattern, policy);
  if (wanted == sparsity_status(*content.pattern)) return content;
  if (wanted == GxB_FULL) return as_full(std::move(content));
  if (wanted == GxB_BITMAP) return as_bitmap(std::move(content));
  if (content.pattern->is_bitmap() && suits_bits(content, policy)) return content;
  return as_sparse(std::move(content), wanted == GxB_HYPERSPARSE);
}

Content strictly_conformed(Content content, const FormatPolicy& policy) {
  if (!content.iso || !content.pattern->is_bitmap()) return content;
  const int wanted = wanted_sparsity(*content.pattern, policy);
  return wanted > GxB_SPARSE ? content : as_sparse(std::move(content), wanted == GxB_HYPERSPARSE);
}

bool is_mostly_empty_bitmap(const Pattern& pattern) {
  constexpr Index kCellsPerEntry = 16;
  return pattern.is_bitmap() && std::min(pattern.rows(), pattern.cols()) > 1 &&
         area_of(pattern) >= kLeastCells &&
         pattern.entries() < pattern.value_slots() / kCellsPerEntry;
}

bool grows_as_bitmap(const Content& content, const FormatPolicy& policy) {
  const Pattern& pattern = *content.pattern;
  return pattern.is_sparse() && is_oblong(pattern) && !pattern.is_callers() &&
         !has_tiles(pattern) && suits_bits(content, policy);
}

}  // namespace bitgb
