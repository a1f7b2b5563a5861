// A dense matrix is gathered from. Of a sparse one the chosen rows are found, counted and then
// copied, by whichever of four ways of choosing columns suits the list.
#include "cpu/index/submatrix.hpp"

#include <numeric>

#include "cpu/index/index_inverse.hpp"
#include "cpu/index/row_sorter.hpp"
#include "cpu/primitives/batch.hpp"
#include "storage/convert.hpp"
#include "storage/filter.hpp"
#include "storage/format_policy.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// One binary search in a row costs about as much as looking up this many of its entries.
constexpr Index kEntriesPerProbe = 4;
// Once the chosen rows hold the source's entries this many times over, each is counted only once.
constexpr Index kManyRepeats = 16;
// Where rows are no longer than this, comparing all their columns beats a search in each.
constexpr Index kLongestScannedRow = 128;
// A range of columns is narrow if it has at most one in so many of them.
constexpr Index kNarrowShare = 64;

// Calls visit(cell, start, columns, count) for runs of the result's cells, whose sources are the
// cells start + columns[k].
template <class Visit>
void for_each_run(const IndexList& rows, const IndexList& cols, Index width, const Visit& visit) {
  const Index cells = rows.size() * cols.size();
  parallel_ranges(cells, cells, [&](Index cell, Index end) {
    Index scratch[kBatchEntries];
    for (Index row = cell / cols.size(), col = cell % cols.size(); cell < end;) {
      const Index count = std::min({cols.size() - col, end - cell, kBatchEntries});
      visit(cell, rows[row] * width, cols.read(col, count, scratch), count);
      cell += count;
      col += count;
      if (col == cols.size()) std::tie(row, col) = std::pair(row + 1, 0);
    }
  });
}

Content dense_submatrix(Content a, const IndexList& rows, const IndexList& cols) {
  const Index cells = saturated_area(rows.size(), cols.size());
  const Index width = a.pattern->cols();
  const size_t size = a.type->size;
  if (!a.iso) {
    Buffer values(array_bytes(cells, size));
    std::byte* to = values.edit();
    for_each_run(rows, cols, width, [&](Index cell, Index start, const Index* at, Index count) {
      gather_values(to + cell * size, a.values.data() + start * size, at, count, size);
    });
    a.values = std::move(values);
  }
  if (a.pattern->is_full()) {
    a.pattern = Pattern::full(rows.size(), cols.size());
    return a;
  }
  auto bits = Array<Word>::zeroed(words_for(cells));
  Word* to = bits.edit();
  const Word* from = a.pattern->bits();
  for_each_run(rows, cols, width, [&](Index cell, Index start, const Index* at, Index count) {
    for (Index k = 0; k < count; ++k, ++cell) {
      to[cell / 64] |= Word{test_bit(from, start + at[k])} << cell % 64;
    }
  });
  const Index entries = count_bits(to, bits.size());
  a.pattern = Pattern::bitmap(rows.size(), cols.size(), std::move(bits), entries);
  return a;
}

// The source's entries for each stored row of the result.
struct ChosenRows {
  Array<Extent> extents;
  List<Index> ids;  // if the result is hypersparse
  bool hyper = false;
  Index entries = 0;
};

template <class I>
ChosenRows choose_rows(CsrView<I> view, const IndexList& rows) {
  ChosenRows chosen;
  // Of a hypersparse matrix, only the stored rows between the two ends of a sequence can be chosen.
  Extent between;
  if (view.ids != nullptr && rows.is_sequence()) {
    const Index last = rows[rows.size() - 1];
    between = {view.stored_row_from(std::min(rows[0], last)),
               view.stored_row_from(std::max(rows[0], last) + 1)};
    chosen.hyper = rows.size() > between.size();
  }
  chosen.extents = Array<Extent>(chosen.hyper ? between.size() : rows.size());
  Extent* extents = chosen.extents.edit();
  if (chosen.hyper) {
    for (Index at = 0; at < between.size(); ++at) {
      const Index stored = rows.is_rising() ? between.begin + at : between.end - 1 - at;
      const std::optional<Index> place = rows.place_of(view.ids[stored]);
      if (!place) continue;
      extents[chosen.ids.size()] = view.extent(stored);
      chosen.ids.push_back(*place);
    }
    chosen.extents.truncate(chosen.ids.size());
  } else {
    parallel_ranges(rows.size(), rows.size(), [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k) extents[k] = view.find_row(rows[k]);
    });
  }
  for (const Extent extent : chosen.extents) chosen.entries += extent.size();
  return chosen;
}

// Each way of choosing columns calls emit(result column, source position, whether it is chosen) for
// a row's entries.

template <class I>
struct Slice {
  const I* columns;
  Extent cols;
  bool whole;

  Extent inside(Extent row) const {
    if (whole) return row;
    const I* first = std::lower_bound(columns + row.begin, columns + row.end, cols.begin);
    const I* last = std::lower_bound(first, columns + row.end, cols.end);
    return {static_cast<Index>(first - columns), static_cast<Index>(last - columns)};
  }
  Index count(Extent row) const { return inside(row).size(); }
  void operator()(Extent row, const auto& emit) const {
    const Extent part = inside(row);
    for (Index at = part.begin; at < part.end; ++at) emit(columns[at] - cols.begin, at, true);
  }
};

Index count_emitted(const auto& choose, Extent row) {
  Index count = 0;
  choose(row, [&](Index /*col*/, Index /*position*/, bool chosen) { count += chosen; });
  return count;
}

template <class I>
struct Relabel {
  const I* columns;
  const uint32_t* places;
  bool permutes;

  Index count(Extent row) const { return permutes ? row.size() : count_emitted(*this, row); }
  void operator()(Extent row, const auto& emit) const {
    for (Index at = row.begin; at < row.end; ++at) {
      const uint32_t place = places[columns[at]];
      emit(place, at, place != IndexInverse::kNone);
    }
  }
};

template <class I>
struct LookUp {
  const I* columns;
  const IndexInverse& inverse;

  Index count(Extent row) const {
    Index total = 0;
    for (Index at = row.begin; at < row.end; ++at) total += inverse.count_places(columns[at]);
    return total;
  }
  void operator()(Extent row, const auto& emit) const {
    for (Index at = row.begin; at < row.end; ++at) {
      inverse.for_each_place(columns[at], [&](Index place) { emit(place, at, true); });
    }
  }
};

template <class I>
struct Probe {
  const I* columns;
  const IndexList& cols;

  Index count(Extent row) const { return count_emitted(*this, row); }
  void operator()(Extent row, const auto& emit) const {
    for (Index k = 0; row.size() != 0 && k < cols.size(); ++k) {
      const Index at = std::lower_bound(columns + row.begin, columns + row.end, cols[k]) - columns;
      if (at < row.end && columns[at] == cols[k]) emit(k, at, true);
    }
  }
};

// Collects rows in cache, sorts them if asked, and appends them to the result a batch at a time.
template <class O>
class RowCopier {
 public:
  RowCopier(const Content& a, Index longest, std::optional<RowSorter> sorter, O* columns,
            std::byte* values)
      : a_(a),
        sorter_(std::move(sorter)),
        held_columns_(kBatchEntries + longest),
        held_positions_(kBatchEntries + longest),
        columns_(columns),
        values_(values) {}

  template <class Choose>
  void copy(const Choose choose, std::span<const Extent> rows) {
    O* columns = held_columns_.edit();
    Index* positions = held_positions_.edit();
    size_t count = 0;
    for (const Extent row : rows) {
      const size_t first = count;
      choose(row, [&](Index col, Index position, bool chosen) {
        columns[count] = col;
        positions[count] = position;
        count += chosen;
      });
      if (sorter_)
        sorter_->sort(columns + first, a_.iso ? nullptr : positions + first, count - first);
      if (count >= kBatchEntries) append(std::exchange(count, 0));
    }
    append(count);
  }

 private:
  void append(size_t count) {
    columns_ = std::copy_n(held_columns_.data(), count, columns_);
    if (a_.iso) return;
    gather_values(values_, a_.values.data(), held_positions_.data(), count, a_.type->size);
    values_ += count * a_.type->size;
  }

  const Content& a_;
  std::optional<RowSorter> sorter_;
  Array<O> held_columns_;
  Array<Index> held_positions_;
  O* columns_;
  std::byte* values_;
};

class SparseSubmatrix {
 public:
  SparseSubmatrix(const Content& a, const IndexList& rows, const IndexList& cols)
      : a_(a),
        height_(rows.size()),
        cols_(cols),
        chosen_(a.pattern->compressed().visit([&](auto view) { return choose_rows(view, rows); })) {
  }

  template <class I>
  Content from(const I* columns) const {
    if (cols_.is_contiguous()) {
      return copy(Slice<I>{columns, {cols_[0], cols_[0] + cols_.size()}, cols_.is_all()});
    }
    if (saturated_area(stored_rows(), cols_.size()) <= chosen_.entries / kEntriesPerProbe) {
      return copy(Probe<I>{columns, cols_});
    }
    const IndexInverse inverse(cols_, a_.pattern->cols(), chosen_.entries);
    if (inverse.places() == nullptr) return copy(LookUp<I>{columns, inverse}, !cols_.is_rising());
    const bool permutes = cols_.size() == a_.pattern->cols();
    return copy(Relabel<I>{columns, inverse.places(), permutes}, !cols_.is_rising());
  }

 private:
  Index stored_rows() const { return chosen_.extents.size(); }

  // The time follows the source and the lists, so that a result too large is refused at once.
  template <class Choose>
  void count_rows(const Choose& choose, uint64_t* counts) const {
    if (chosen_.entries / kManyRepeats <= a_.nvals()) {
      return parallel_ranges(stored_rows(), chosen_.entries + stored_rows(),
                             [&](Index begin, Index end) {
                               for (Index stored = begin; stored < end; ++stored)
                                 counts[stored] = choose.count(chosen_.extents[stored]);
                             });
    }
    // By the position of a row's first entry: one more than its count, or 0 if not yet counted.
    auto counted = Array<Index>::zeroed(a_.nvals());
    Index* known = counted.edit();
    for (Index stored = 0; stored < stored_rows(); ++stored) {
      const Extent row = chosen_.extents[stored];
      if (row.size() != 0 && known[row.begin] == 0) known[row.begin] = choose.count(row) + 1;
      counts[stored] = row.size() != 0 ? known[row.begin] - 1 : 0;
    }
  }

  template <class Choose>
  Content copy(const Choose& choose, bool jumbles = false) const {
    Array<uint64_t> offsets(stored_rows() + 1);
    uint64_t* bounds = offsets.edit();
    bounds[0] = 0;
    count_rows(choose, bounds + 1);
    std::partial_sum(bounds, bounds + stored_rows() + 1, bounds);
    return with_index_type(
        needs_wide(height_, cols_.size(), bounds[stored_rows()]), [&](auto index) {
          return fill<decltype(index)>(choose, jumbles, {nullptr, bounds, nullptr, stored_rows()});
        });
  }

  template <class O, class Choose>
  Content fill(const Choose& choose, bool jumbles, CsrView<uint64_t> layout) const {
    Content result = a_;
    const size_t size = a_.iso ? 0 : a_.type->size;
    if (!a_.iso) result.values = Buffer(array_bytes(layout.entries(), size));
    std::byte* values = a_.iso ? nullptr : result.values.edit();
    Array<O> columns(layout.entries());
    O* to = columns.edit();
    const int threads = threads_for(chosen_.entries + stored_rows());
    const size_t parts = tasks_for(threads);
    run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
      const Index begin = layout.split(part, parts);
      const Index end = layout.split(part + 1, parts);
      Index longest = 0;
      for (Index stored = begin; stored < end; ++stored)
        longest = std::max(longest, layout.extent(stored).size());
      std::optional<RowSorter> sorter;
      if (jumbles) sorter.emplace(longest, cols_.size());
      const Index first = layout.offsets[begin];
      RowCopier<O>(a_, longest, std::move(sorter), to + first, values + first * size)
          .copy(choose, {chosen_.extents.data() + begin, end - begin});
    });
    result.pattern = assemble(layout, std::move(columns));
    return result;
  }

  template <class O>
  PatternRef assemble(CsrView<uint64_t> layout, Array<O> columns) const {
    Array<O> offsets(stored_rows() + 1);
    std::copy_n(layout.offsets, stored_rows() + 1, offsets.edit());
    CsrArrays rows = CsrArrays::plain(std::move(offsets), std::move(columns));
    if (chosen_.hyper) {
      rows.ids = Buffer(stored_rows() * sizeof(O));
      std::copy_n(chosen_.ids.data(), stored_rows(), rows.ids.edit_as<O>());
      rows.hyper = true;
    }
    return Pattern::sparse(height_, cols_.size(), std::move(rows));
  }

  const Content& a_;
  Index height_;
  const IndexList& cols_;
  ChosenRows chosen_;
};

// Whether no entry lies outside the first rows and columns.
template <class I>
bool fits_in(CsrView<I> view, Index height, Index width) {
  const Index kept = std::min(view.stored_row_from(height), view.stored_rows);
  if (view.offsets[kept] != view.entries()) return false;
  // Each row's last column is read. An empty row reads that of an earlier one.
  const auto rows_fit = [&](Index begin, Index end) {
    I widest = 0;
    for (Index stored = begin; stored < end; ++stored)
      widest = std::max(widest, view.columns[std::max<I>(view.offsets[stored + 1], 1) - 1]);
    return widest < width;
  };
  constexpr Index kRowsAtOnce = 1024;
  std::atomic<bool> fits = rows_fit(0, std::min(kept, kRowsAtOnce));
  if (!fits) return false;
  parallel_ranges(kept, kept, [&](Index begin, Index end) {
    for (Index first = begin; first < end && fits; first += kRowsAtOnce) {
      if (!rows_fit(first, std::min(first + kRowsAtOnce, end))) fits = false;
    }
  });
  return fits;
}

// A graph database keeps spare rows and columns, and cuts them off before it runs an algorithm.
// That loses no entry, so the result shares the columns and values.
std::optional<Content> without_empty_margin(Content a, const IndexList& rows,
                                            const IndexList& cols) {
  const auto leads = [](const IndexList& list) { return list.is_contiguous() && list[0] == 0; };
  CsrArrays arrays = a.pattern->compressed();
  if (!leads(rows) || !leads(cols) || arrays.wide || a.pattern->is_callers()) return std::nullopt;
  const CsrView<uint32_t> view = arrays.view<uint32_t>();
  if (!fits_in(view, rows.size(), cols.size())) return std::nullopt;
  if (const Index kept = view.stored_row_from(rows.size()); kept != view.stored_rows) {
    arrays.offsets = Buffer::copy_of(view.offsets, (kept + 1) * sizeof(uint32_t));
    if (arrays.hyper) arrays.ids = Buffer::copy_of(view.ids, kept * sizeof(uint32_t));
    arrays.stored_rows = kept;
  }
  a.pattern = Pattern::sparse(rows.size(), cols.size(), std::move(arrays));
  return a;
}

// A bit for each entry whose column is in the range. Most words have none, which a loop that the
// compiler vectorises finds out.
template <class I>
Array<Word> marks_of_columns(CsrView<I> view, Extent cols) {
  auto marks = Array<Word>::zeroed(words_for(view.entries()));
  Word* words = marks.edit();
  const auto is_inside = [first = static_cast<I>(cols.begin), width = static_cast<I>(cols.size())](
                             I col) { return col - first < width; };
  parallel_ranges(view.entries(), view.entries() / 8, [&](Index begin, Index end) {
    run_wide(end - begin, [=] {
      for (Index first = begin; first < end; first += 64) {
        const I* columns = view.columns + first;
        const Index count = std::min<Index>(64, end - first);
        I inside = 0;
        for (Index k = 0; k < count; ++k) inside += is_inside(columns[k]);
        if (inside == 0) continue;
        for (Index k = 0; k < count; ++k) words[first / 64] |= Word{is_inside(columns[k])} << k;
      }
    });
  });
  return marks;
}

// To take a narrow range of columns from all of many short rows, the other entries go first.
Content narrowed(Content a, const IndexList& rows, const IndexList& cols) {
  if (!rows.is_all() || !cols.is_contiguous() || cols.size() > a.pattern->cols() / kNarrowShare)
    return a;
  const CsrArrays& arrays = a.pattern->compressed();
  if (a.nvals() / kLongestScannedRow > arrays.stored_rows) return a;
  const Extent range{cols[0], cols[0] + cols.size()};
  const Filter inside(a.pattern,
                      arrays.visit([&](auto view) { return marks_of_columns(view, range); }));
  a = inside(std::move(a));
  a.pattern = Pattern::sparse(a.pattern->rows(), a.pattern->cols(),
                              a.pattern->compressed().without_empty_rows());
  return a;
}

}  // namespace

Content submatrix(const Content& a, const IndexList& rows, const IndexList& cols) {
  if (rows.is_all() && cols.is_all()) return a;
  if (a.nvals() == 0 || rows.size() == 0 || cols.size() == 0) {
    return Content::empty(*a.type, rows.size(), cols.size(), a.by_col);
  }
  const IndexList& major = a.by_col ? cols : rows;
  const IndexList& minor = a.by_col ? rows : cols;
  // Listing its entries reads 64 cells at a time, and gathering reads one.
  if (a.iso && is_mostly_empty_bitmap(*a.pattern) &&
      saturated_area(rows.size(), cols.size()) > a.nvals() + a.pattern->value_slots() / 64)
    return submatrix(as_sparse(a), rows, cols);
  if (!a.pattern->is_sparse()) return dense_submatrix(a, major, minor);
  if (auto same = without_empty_margin(a, major, minor)) return std::move(*same);
  const Content source = narrowed(a, major, minor);
  const SparseSubmatrix job(source, major, minor);
  return source.pattern->compressed().visit([&](auto view) { return job.from(view.columns); });
}

}  // namespace bitgb
