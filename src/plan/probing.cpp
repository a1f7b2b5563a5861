#include "plan/probing.hpp"

#include "plan/view_costs.hpp"
#include "storage/convert.hpp"
#include "storage/value_views.hpp"
#include "support/settings.hpp"

namespace bitgb {
namespace {

// One lookup costs as much as converting this many entries of a whole matrix, or as merging this
// many.
constexpr double kEntriesPerProbe = 16;
constexpr Index kEntriesPerLoggedChange = 64;
constexpr Index kTileRowsPerLoggedChange = 8;
// A matrix with fewer entries is converted whole, as that costs no more than preparing to probe it.
constexpr Index kLeastProbedEntries = 512;
// Under BITGB_PROBE=always. A region or a product can have more cells than could ever be listed.
constexpr Index kMostForcedProbes = Index{1} << 20;
// Nanoseconds to search one row for a column.
constexpr double kRowSearch = 8;

bool outweighs(Index entries, double cells) {
  if (always_probes()) return cells < kMostForcedProbes;
  return entries >= kLeastProbedEntries && kEntriesPerProbe * cells < static_cast<double>(entries);
}

}  // namespace

bool should_probe(const Content& content, bool by_col, Reading reading, double cells) {
  const Pattern& pattern = *content.pattern;
  if (!outweighs(pattern.value_slots(), cells)) return false;
  if (reading == Reading::Truth && !content.iso) return true;
  return content.by_col != by_col &&
         !(content.iso && (pattern.is_full() || held_transpose(content.pattern) != nullptr));
}

bool should_probe(const Matrix& matrix, bool by_col, Reading reading, double cells) {
  if (matrix.has_changes()) return outweighs(matrix.base().first.nvals(), cells);
  return should_probe(matrix.held(), by_col, reading, cells);
}

bool should_log(const Matrix& matrix, Index cells) {
  const PatternRef base =
      matrix.has_changes() ? matrix.base().first.pattern : matrix.held().pattern;
  if (always_probes()) return base->is_sparse() && cells < kMostForcedProbes;
  // A batch that goes straight into tiles costs a pass over the tile rows, not over the entries.
  if (base->is_kept_as_tiles())
    return cells < base->rows() / base->run_size() / kTileRowsPerLoggedChange;
  return base->is_sparse() && base->entries() >= kLeastProbedEntries &&
         cells < base->entries() / kEntriesPerLoggedChange;
}

Content oriented_for_minor_lines(Content content, Index lines) {
  const Pattern& pattern = *content.pattern;
  if (!pattern.is_sparse() || pattern.is_tiles_only() ||
      !outweighs(pattern.cols(), static_cast<double>(lines)) ||
      pattern.entries() < kLeastProbedEntries || content.values.is_callers())
    return content;
  PatternViews& views = pattern.views();
  const double saving = kRowSearch * static_cast<double>(pattern.compressed().stored_rows);
  if (content.iso) {
    if (held_transpose(content.pattern) != nullptr ||
        has_paid_for_transpose(views.forgone_by_transpose, saving, pattern))
      if_memory_allows([&] { content = reoriented(content, !content.by_col); });
  } else if (has_other_orientation(content) || has_paid_for_transposed_values(pattern, saving)) {
    if_memory_allows([&] { content = other_orientation(content); });
  }
  return content;
}

}  // namespace bitgb
