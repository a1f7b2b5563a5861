#include "cpu/primitives/gaps.hpp"

#include "storage/convert.hpp"
#include "storage/reformat.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Each copies the entries of x in a range of places, which begins at a multiple of 64.
template <class Lane>
void copy_listed(const Content& x, Extent range, Lane* to) {
  x.pattern->compressed().visit([&](auto row) {
    const auto* end = row.columns + x.nvals();
    const auto* first = std::lower_bound(row.columns, end, range.begin);
    const auto* last = std::lower_bound(first, end, range.end);
    scatter_values(to, x.value(first - row.columns), first, last - first, sizeof(Lane));
  });
}

template <class Lane>
void copy_present(const Content& x, Extent range, Lane* to) {
  const Lane* from = x.values.as<Lane>();
  for (Index word = range.begin / 64; word < words_for(range.end); ++word) {
    const Word present = x.pattern->bits()[word];
    if (present == kAllBits) {
      std::copy_n(from + 64 * word, 64, to + 64 * word);
    } else {
      for_each_bit(present, 64 * word, [=](Index at) { to[at] = from[at]; });
    }
  }
}

}  // namespace

Content with_gaps_filled(const Content& x, const void* gap) {
  Content given = without_iso(x);
  if (given.pattern->is_full()) return given;
  const bool is_sparse = given.pattern->is_sparse();
  if (is_sparse) given.pattern->compressed();
  const Index size = given.pattern->cols();
  Buffer values(array_bytes(size, x.type->size));
  with_index_type(x.type->size == 8, [&]<class Lane>(Lane /*lane*/) {
    parallel_ranges(size, size / 2 + 2 * x.nvals(),
                    [&, to = values.edit_as<Lane>()](Index begin, Index end) {
                      fill_values(to + begin, gap, end - begin, sizeof(Lane));
                      (is_sparse ? copy_listed<Lane> : copy_present<Lane>)(given, {begin, end}, to);
                    });
  });
  return {x.type, is_sparse ? bitmap_pattern(*given.pattern) : given.pattern, std::move(values),
          false, x.by_col};
}

}  // namespace bitgb
