// Putting the columns of jumbled rows in order.
#include <atomic>

#include "storage/assemble.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

template <class I, class Test>
bool holds_for_each_row(RowsView<I> rows, const Test& test) {
  std::atomic<bool> holds = true;
  parallel_ranges(rows.slots, rows.entries(), [&](Index begin, Index end) {
    for (Index slot = begin; slot < end; ++slot) {
      if (!test(rows.extent(slot))) return holds.store(false);
    }
  });
  return holds;
}

template <class I>
bool rises_strictly(std::span<const I> columns) {
  return std::ranges::adjacent_find(columns, std::greater_equal<>{}) == columns.end();
}

// Programs often append a few columns to a sorted row, and inserting those beats a whole sort.
template <class I>
void sort_row(I* first, I* last) {
  constexpr ptrdiff_t kMostInserted = 4;
  I* next = std::is_sorted_until(first, last);
  if (last - next > kMostInserted) return std::sort(first, last);
  for (; next != last; ++next) std::rotate(std::upper_bound(first, next, *next), next, next + 1);
}

// The quick way, with no values to move. Null if a row repeats a column.
template <class I>
PatternRef sort_columns(const Pattern& pattern, RowsView<I> rows) {
  Rows sorted = pattern.compressed();
  sorted.columns = Buffer::copy_of(rows.columns, rows.entries() * sizeof(I));
  I* columns = sorted.columns.edit_as<I>();
  const bool distinct = holds_for_each_row(rows, [&](Extent run) {
    sort_row(columns + run.begin, columns + run.end);
    return rises_strictly<I>({columns + run.begin, run.size()});
  });
  return distinct ? Pattern::sparse(pattern.rows(), pattern.cols(), std::move(sorted)) : nullptr;
}

}  // namespace

SortedTuples sort_entries(const Pattern& pattern, bool transposed) {
  const Index entries = pattern.entries();
  Array<Index> row_list(entries);
  Array<Index> col_list(entries);
  pattern.compressed().visit([&](auto rows) {
    std::copy_n(rows.columns, entries, col_list.edit());
    Index* row = row_list.edit();
    for (Index slot = 0; slot < rows.slots; ++slot) {
      row = std::fill_n(row, rows.extent(slot).size(), rows.row_of(slot));
    }
  });
  return transposed ? sort_tuples({col_list.data(), row_list.data(), entries}, pattern.cols(),
                                  pattern.rows(), true)
                    : sort_tuples({row_list.data(), col_list.data(), entries}, pattern.rows(),
                                  pattern.cols(), false);
}

Buffer last_values(SortedTuples sorted, const Buffer& values, size_t size) {
  if (sorted.order.size() == 0 && !sorted.has_duplicates()) return values;
  const Index entries = sorted.pattern->entries();
  if (sorted.has_duplicates()) {
    Array<Index> last(entries);
    parallel_ranges(entries, entries, [&, to = last.edit()](Index begin, Index end) {
      for (Index at = begin; at < end; ++at) to[at] = sorted.last_tuple_of(at);
    });
    sorted.order = std::move(last);
  }
  // Values of an index's size take the place of their tuples' numbers, which spares fresh memory.
  const Index* tuples = sorted.order.edit();
  Buffer result =
      size == sizeof(Index) ? std::move(sorted.order).buffer() : Buffer(array_bytes(entries, size));
  parallel_ranges(entries, entries, [&, to = result.edit()](Index begin, Index end) {
    gather_values(to + begin * size, values.data(), tuples + begin, end - begin, size);
  });
  return result;
}

Content with_sorted_rows(Content jumbled) {
  PatternRef pattern = jumbled.pattern;
  if (!pattern->is_sparse()) return jumbled;
  jumbled.pattern = pattern->compressed().visit([&](auto rows) {
    const auto in_order = [&](Extent run) { return rises_strictly(rows.columns_of(run)); };
    if (holds_for_each_row(rows, in_order)) return pattern;
    return jumbled.iso ? sort_columns(*pattern, rows) : nullptr;
  });
  if (jumbled.pattern != nullptr) return jumbled;
  SortedTuples sorted = sort_entries(*pattern, false);
  jumbled.pattern = sorted.pattern;
  if (!jumbled.iso)
    jumbled.values = last_values(std::move(sorted), jumbled.values, jumbled.type->size);
  return jumbled;
}

}  // namespace bitgb
