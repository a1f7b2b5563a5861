#include "ops/product/boolean_split.hpp"

#include "storage/convert.hpp"
#include "storage/views.hpp"

namespace bitgb {
namespace {

PatternRef entries_equal_to(const Content& sparse, bool wanted) {
  const Pattern& pattern = *sparse.pattern;
  const auto* values = sparse.values.as<uint8_t>();
  Rows kept = pattern.compressed();
  pattern.compressed().visit([&]<class I>(RowsView<I> rows) {
    Array<I> offsets(rows.slots + 1);
    Array<I> columns(rows.entries() + 1);
    I* offset = offsets.edit();
    I* column = columns.edit();
    I count = 0;
    for (Index slot = 0; slot < rows.slots; ++slot) {
      offset[slot] = count;
      for (Index at = rows.offsets[slot]; at < rows.offsets[slot + 1]; ++at) {
        column[count] = rows.columns[at];
        count += (values[at] != 0) == wanted ? 1 : 0;
      }
    }
    offset[rows.slots] = count;
    columns.truncate(count);
    kept.offsets = std::move(offsets).buffer();
    kept.columns = std::move(columns).buffer();
  });
  return Pattern::sparse(pattern.rows(), pattern.cols(), std::move(kept));
}

}  // namespace

bool has_boolean_split(const Content& matrix) {
  PatternViews* views = matrix.pattern->existing_views();
  if (views == nullptr) return false;
  const std::lock_guard lock(views->mutex);
  return views->split.values.same_as(matrix.values);
}

std::array<Content, 2> boolean_split(const Content& matrix) {
  PatternViews& views = matrix.pattern->views();
  const std::lock_guard lock(views.mutex);
  if (!views.split.values.same_as(matrix.values)) {
    const Content sparse = as_sparse(matrix);
    BooleanSplit split{matrix.values, entries_equal_to(sparse, true),
                       entries_equal_to(sparse, false)};
    const CommitLock commit(&views);
    std::swap(views.split, split);
  }
  const auto part = [&](const PatternRef& pattern, bool value) {
    return Content::iso_on(pattern, {matrix.type, &value}, matrix.by_col);
  };
  return {part(views.split.truthy, true), part(views.split.falsy, false)};
}

}  // namespace bitgb
