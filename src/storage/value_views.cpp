#include "storage/value_views.hpp"

#include <cstring>

#include "storage/convert.hpp"
#include "storage/filter.hpp"
#include "storage/transpose.hpp"
#include "storage/views.hpp"
#include "support/function_ref.hpp"

namespace bitgb {
namespace {

PatternRef entries_equal_to(const Content& sparse, bool wanted) {
  auto marks = Array<Word>::zeroed(words_for(sparse.nvals()));
  Word* bits = marks.edit();
  const auto* values = sparse.values.as<uint8_t>();
  for (Index at = 0; at < sparse.nvals(); ++at)
    bits[at / 64] |= Word{(values[at] != 0) == wanted} << at % 64;
  // A pattern of its own even if all are marked, since a view must not hold what holds it.
  return Filter(sparse.pattern->bare_copy(), std::move(marks)).pattern();
}

// A program may write to an array that it packed, and expects it back unshared. So such views are
// kept for a copy of the values, and checked against it.
bool stand_for(const ValueViews& views, const Content& matrix) {
  if (!matrix.values.is_callers()) return views.values.same_as(matrix.values);
  return views.values.size() == matrix.values.size() &&
         std::memcmp(views.values.data(), matrix.values.data(), views.values.size()) == 0;
}

// The views of these values, once build(views) has added what they lack and said whether it did.
ValueViews value_views(const Content& matrix, FunctionRef<bool(ValueViews&)> build) {
  PatternViews* views = &matrix.pattern->views();
  const std::lock_guard lock(views->mutex);
  ValueViews built =
      stand_for(views->of_values, matrix) ? views->of_values : ValueViews{matrix.values};
  if (build(built)) {
    if (built.values.is_callers())
      built.values = Buffer::copy_of(built.values.data(), built.values.size());
    ValueViews replaced = built;
    const CommitLock commit(views);
    std::swap(views->of_values, replaced);
  }
  return built;
}

ValueViews held_views(const Content& matrix) {
  if (matrix.pattern->existing_views() == nullptr || matrix.values.is_callers()) return {};
  return value_views(matrix, [](ValueViews& /*views*/) { return false; });
}

}  // namespace

bool has_boolean_split(const Content& matrix) { return held_views(matrix).truthy != nullptr; }

std::array<Content, 2> boolean_split(const Content& matrix) {
  const ValueViews split = value_views(matrix, [&](ValueViews& views) {
    if (views.truthy != nullptr) return false;
    const Content sparse = as_sparse(matrix);
    views.truthy = entries_equal_to(sparse, true);
    views.falsy = entries_equal_to(sparse, false);
    return true;
  });
  const auto part = [&](const PatternRef& pattern, bool value) {
    return Content::iso_on(pattern, {matrix.type, &value}, matrix.by_col);
  };
  return {part(split.truthy, true), part(split.falsy, false)};
}

bool has_other_orientation(const Content& matrix) {
  return held_views(matrix).transposed_values.data() != nullptr;
}

Content other_orientation(const Content& matrix) {
  const ValueViews flipped = value_views(matrix, [&](ValueViews& views) {
    if (views.transposed_values.data() != nullptr) return false;
    const Content other = reoriented(matrix, !matrix.by_col);
    const size_t bytes = matrix.nvals() * matrix.type->size;
    const bool same_values = std::memcmp(other.values.data(), matrix.values.data(), bytes) == 0;
    views.transposed_values = same_values ? matrix.values : other.values;
    if (!is_symmetric(*matrix.pattern)) views.transpose = other.pattern;
    return true;
  });
  return {matrix.type, flipped.transpose != nullptr ? flipped.transpose : matrix.pattern,
          flipped.transposed_values, false, !matrix.by_col};
}

void drop_value_views(const Content& matrix) noexcept {
  PatternViews* views = matrix.pattern->existing_views();
  if (views == nullptr || matrix.values.is_exclusive()) return;
  ValueViews dropped;
  const std::lock_guard lock(views->mutex);
  if (!views->of_values.values.same_as(matrix.values)) return;
  const CommitLock commit(views);
  std::swap(views->of_values, dropped);
}

}  // namespace bitgb
