// Which format a matrix is kept in: GxB_SPARSITY_CONTROL and the switches that go with it.
#pragma once

#include <array>

#include "storage/content.hpp"
#include "support/option.hpp"

namespace bitgb {

// A matrix is thin if its shorter dimension is at most this.
inline constexpr Index kWidestThinMatrix = 8192;

struct FormatPolicy {
  int allowed = GxB_AUTO_SPARSITY;  // a sum of GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL
  float hyper_switch = 0.0625F;     // hypersparse when at most this share of rows has entries
  float bitmap_switch = 0.04F;      // bitmap above this density, sparse again below half of it
  bool tiles_only = false;          // every sparse or bitmap value that is iso is kept as tiles
  uint8_t tile_size = 0;            // of those tiles, or 0 for the most compact

  bool operator==(const FormatPolicy&) const = default;
};

// What GrB_GLOBAL gives new matrices.
struct FormatDefaults {
  Option<bool> by_col{false};
  Option<float> hyper_switch{0.0625F};
  // By the smaller dimension: 1, 2, up to 4, 8, 16, 32, 64, and more.
  std::array<Option<float>, 8> bitmap_switch{0.04F, 0.05F, 0.06F, 0.08F,
                                             0.10F, 0.20F, 0.30F, 0.40F};
};

FormatDefaults& format_defaults();
FormatPolicy default_policy(Index nrows, Index ncols);

// GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP or GxB_FULL. Tiles count as sparse.
int sparsity_status(const Pattern& pattern);
// The status that the policy wants for this pattern.
int wanted_sparsity(const Pattern& pattern, const FormatPolicy& policy);
// An iso bitmap takes a bit a cell, so a large thin one is kept well below the bitmap switch.
Content conformed(Content content, const FormatPolicy& policy);
// The same without that exception: the format that SuiteSparse would hold it in.
Content strictly_conformed(Content content, const FormatPolicy& policy);
// Whether it is a bitmap that may have been kept for its bits. A value for each of its cells would
// be out of all proportion to its entries, so what gives it values makes it sparse first.
bool is_mostly_empty_bitmap(const Pattern& pattern);
// Whether a sparse matrix that is being added to, as the visited set of a search is, would be kept
// as such a bitmap. Adding to that costs the new entries alone.
bool grows_as_bitmap(const Content& content, const FormatPolicy& policy);

}  // namespace bitgb
