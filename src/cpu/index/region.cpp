#include "cpu/index/region.hpp"

#include "cpu/index/index_inverse.hpp"
#include "cpu/index/submatrix.hpp"
#include "cpu/primitives/mask.hpp"
#include "storage/convert.hpp"
#include "storage/filter.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// list[indices[k]], or list[k] without indices.
template <class I>
Buffer mapped(const IndexList& list, const I* indices, Index count) {
  Array<I> result(count);
  I* to = result.edit();
  parallel_ranges(count, count, [&](Index begin, Index end) {
    const IndexList map = list;
    for (Index k = begin; k < end; ++k) to[k] = map[indices != nullptr ? indices[k] : k];
  });
  return std::move(result).buffer();
}

Content valueless(PatternRef pattern, bool by_col) {
  return {&builtin_type(TypeCode::Bool), std::move(pattern), {}, true, by_col};
}

template <class I>
void mark_inside(CsrView<I> view, const IndexInverse& rows, const IndexInverse& cols, Extent range,
                 Word* marks) {
  for_row_parts(view, range, [&](Index row, Extent part) {
    if (!rows.contains(row)) return;
    for_word_runs(part, [&](Index first, Index count) {
      Word word = 0;
      for (Index k = 0; k < count; ++k) word |= Word{cols.contains(view.columns[first + k])} << k;
      marks[first / 64] |= word << first % 64;
    });
  });
}

}  // namespace

Region::Axis::Axis(const Side& side) : dimension(side.dimension), targets(side.list) {
  const IndexList& list = side.list;
  const Index count = list.size();
  if (list.is_rising()) {
    sources = sources.within(count, "list");
    return;
  }
  if (list.is_sequence()) {
    targets = IndexList::stride(list[count - 1], list[0], list[0] - list[1]);
    sources = IndexList::backwards(count - 1, 0, 1);
  } else {
    const SortedTuples sorted = sort_indices(list, dimension);
    const Index distinct = sorted.pattern->entries();
    const CsrArrays& rows = sorted.pattern->compressed();
    target_array = rows.columns;
    targets = rows.visit([&](auto view) { return IndexList::list(view.columns, distinct); });
    source_array = Array<Index>(distinct);
    Index* places = source_array.edit();
    for (Index k = 0; k < distinct; ++k) places[k] = sorted.last_tuple_of(k);
    sources = IndexList::list(places, distinct);
  }
  targets = targets.within(dimension, "list");
  sources = sources.within(count, "list");
}

Region::Region(const Side& rows, const Side& cols, bool by_col)
    : major_(by_col ? cols : rows), minor_(by_col ? rows : cols), by_col_(by_col) {}

PatternRef Region::relabelled(const Pattern& sparse) const {
  const Index height = major_.dimension;
  const Index width = minor_.dimension;
  CsrArrays rows = sparse.compressed().with_width(needs_wide(height, width, sparse.entries()));
  rows.visit([&](auto view) {
    if (!major_.targets.is_all()) {
      rows.ids = mapped(major_.targets, view.ids, view.stored_rows);
      rows.hyper = true;
    }
    if (!minor_.targets.is_contiguous() || minor_.targets[0] != 0) {
      rows.columns = mapped(minor_.targets, view.columns, view.entries());
    }
  });
  return Pattern::sparse(height, width, std::move(rows));
}

Content Region::place(Content content) const {
  content = by_col_ ? submatrix(content, minor_.sources, major_.sources)
                    : submatrix(content, major_.sources, minor_.sources);
  if (is_everything()) return content;
  if (content.nvals() == 0) {
    content.pattern = Pattern::empty(major_.dimension, minor_.dimension);
    return content;
  }
  content = as_sparse(std::move(content));
  content.pattern = relabelled(*content.pattern);
  return content;
}

PatternRef Region::place(PatternRef pattern) const {
  return place(valueless(std::move(pattern), by_col_)).pattern;
}

PatternRef Region::cells() const {
  PatternRef all = Pattern::full(major_.targets.size(), minor_.targets.size());
  if (is_everything()) return all;
  if (all->entries() == 0) return Pattern::empty(major_.dimension, minor_.dimension);
  return relabelled(*as_sparse(valueless(std::move(all), by_col_)).pattern);
}

bool Region::is_worth_marking(const Pattern& pattern) const {
  const Index area = saturated_area(major_.targets.size(), minor_.targets.size());
  return pattern.is_sparse() && area >= pattern.compressed().stored_rows;
}

Array<Word> Region::marks_in(const Pattern& sparse) const {
  const IndexInverse rows(major_.targets, major_.dimension, sparse.compressed().stored_rows);
  const IndexInverse cols(minor_.targets, minor_.dimension, sparse.entries());
  auto marks = Array<Word>::zeroed(words_for(sparse.entries()));
  Word* words = marks.edit();
  sparse.compressed().visit([&](auto view) {
    parallel_ranges(view.entries(), view.entries(), [&](Index begin, Index end) {
      mark_inside(view, rows, cols, {begin, end}, words);
    });
  });
  return marks;
}

PatternRef Region::entries_of(const PatternRef& pattern) const {
  if (is_everything() || pattern->entries() == 0) return pattern;
  if (!is_worth_marking(*pattern)) return with_mask(cells(), {pattern});
  return Filter(pattern, marks_in(*pattern)).pattern();
}

Content Region::cleared_in(Content sparse) const {
  const Index entries = sparse.nvals();
  if (entries == 0) return sparse;
  if (!is_worth_marking(*sparse.pattern)) return with_mask(std::move(sparse), {cells(), true});
  Array<Word> marks = marks_in(*sparse.pattern);
  Word* words = marks.edit();
  for (Index at = 0; at < entries; at += 64) words[at / 64] ^= low_bits(entries - at);
  const Filter outside(sparse.pattern, std::move(marks));
  return outside(std::move(sparse));
}

}  // namespace bitgb
