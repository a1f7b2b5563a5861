#include "storage/content.hpp"

#include "storage/kept_tiles.hpp"

namespace bitgb {

Content Content::empty(const Type& type, Index nrows, Index ncols, bool by_col) {
  return {&type,
          by_col ? Pattern::empty(ncols, nrows) : Pattern::empty(nrows, ncols),
          {},
          false,
          by_col};
}

Content Content::iso_on(PatternRef pattern, ScalarRef value, bool by_col) {
  return {value.type, std::move(pattern), Buffer::copy_of(value.value, value.type->size), true,
          by_col};
}

const std::byte* Content::find(Index row, Index col) const {
  if (by_col) std::swap(row, col);
  if (iso && pattern->is_kept_as_tiles())
    return TileRuns::of(*pattern)->has_entry(row, col) ? value(0) : nullptr;
  const std::optional<Index> position = pattern->find(row, col);
  return position ? value(*position) : nullptr;
}

bool Content::owns_pattern() const {
  if (pattern.use_count() != 1) return false;
  // use_count is a relaxed read. Dropping a reference is an acquiring one, which orders our writes
  // after the reads of the last sharer.
  PatternRef(pattern).reset();
  return true;
}

Pattern& Content::edit_bitmap() {
  if (!owns_pattern())
    pattern = Pattern::bitmap(pattern->rows(), pattern->cols(), pattern->bit_array(), nvals());
  auto& exclusive = const_cast<Pattern&>(*pattern);
  exclusive.edit_bits();
  exclusive.drop_views();
  return exclusive;
}

}  // namespace bitgb
