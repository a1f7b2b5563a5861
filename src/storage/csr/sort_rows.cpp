// Putting the columns of jumbled rows in order.
#include <atomic>

#include "storage/csr/assemble.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// Programs often append a few columns to a sorted row, and inserting those beats a whole sort.
constexpr Index kMostInserted = 4;

// A bit for each entry whose column is not above the one before it in the array.
template <class I>
Word falling_word(const I* columns, Index first, Index count) {
  Word word = 0;
  // Indices leave their top bit free, so it shows the sign of a difference.
  for (Index at = first == 0 ? 1 : 0; at < count; ++at)
    word |= (Index{columns[first + at]} - columns[first + at - 1] - 1) >> 63 << at;
  return word;
}

template <class I>
Array<Word> falling_entries(CsrView<I> rows) {
  Array<Word> falling(words_for(rows.entries()));
  Word* words = falling.edit();
  parallel_ranges(rows.entries(), rows.entries() / 2, [=](Index begin, Index end) {
    run_wide(end - begin, [=] {
      for (Index first = begin; first < end; first += 64)
        words[first / 64] = falling_word(rows.columns, first, std::min<Index>(64, end - first));
    });
  });
  return falling;
}

// Where a row stops rising: its end if it is in order.
inline Index first_fall(const Word* falling, Extent row) {
  for (Index at = row.begin + 1; at < row.end; at += 64) {
    const Word bits = load_bits(falling, at, std::min<Index>(64, row.end - at));
    if (bits != 0) return at + std::countr_zero(bits);
  }
  return row.end;
}

// Of the rows that are out of order: test(row, its first fall).
template <class I, class Test>
bool holds_for_jumbled_rows(CsrView<I> rows, const Word* falling, const Test& test) {
  std::atomic<bool> holds = true;
  parallel_ranges(
      rows.stored_rows, rows.stored_rows + rows.entries() / 2, [&](Index begin, Index end) {
        for (Index top = begin; top < end && holds.load(std::memory_order_relaxed); top += 64) {
          const Index bottom = std::min(top + 64, end);
          if (rows.offsets[top] == rows.offsets[bottom]) continue;
          for (Index stored = top; stored < bottom; ++stored) {
            const Extent row = rows.extent(stored);
            const Index fall = first_fall(falling, row);
            if (fall != row.end && !test(row, fall)) holds = false;
          }
        }
      });
  return holds;
}

// [first, next) rises already. False if a column repeats.
template <class I>
bool sort_row(I* first, I* next, I* last) {
  if (static_cast<Index>(last - next) > kMostInserted) {
    std::sort(first, last);
    return std::adjacent_find(first, last) == last;
  }
  for (; next != last; ++next) {
    const I column = *next;
    I* place = std::lower_bound(first, next, column);
    if (place != next && *place == column) return false;
    std::move_backward(place, next, next + 1);
    *place = column;
  }
  return true;
}

// False if a row repeats a column.
template <class I>
bool sort_rows(CsrView<I> rows, const Word* falling, I* columns) {
  return holds_for_jumbled_rows(rows, falling, [=](Extent row, Index fall) {
    return sort_row(columns + row.begin, columns + fall, columns + row.end);
  });
}

// The quick ways, where nothing is out of order or no values have to move. Null if neither serves.
template <class I>
PatternRef sorted_quickly(const Content& jumbled, CsrView<I> rows, Columns columns) {
  const PatternRef& pattern = jumbled.pattern;
  const Array<Word> falling = falling_entries(rows);
  if (jumbled.iso && columns == Columns::MaySort)
    return sort_rows(rows, falling.data(), const_cast<I*>(rows.columns)) ? pattern : nullptr;
  if (holds_for_jumbled_rows(rows, falling.data(), [](Extent, Index) { return false; }))
    return pattern;
  if (!jumbled.iso) return nullptr;
  CsrArrays sorted = pattern->compressed();
  sorted.columns = Buffer::copy_of(rows.columns, rows.entries() * sizeof(I));
  if (!sort_rows(rows, falling.data(), sorted.columns.edit_as<I>())) return nullptr;
  return Pattern::sparse(pattern->rows(), pattern->cols(), std::move(sorted));
}

}  // namespace

SortedTuples sort_entries(const Pattern& pattern, bool transposed) {
  const Index entries = pattern.entries();
  Array<Index> row_list(entries);
  Array<Index> col_list(entries);
  pattern.compressed().visit([&](auto rows) {
    std::copy_n(rows.columns, entries, col_list.edit());
    Index* row = row_list.edit();
    for (Index stored = 0; stored < rows.stored_rows; ++stored) {
      row = std::fill_n(row, rows.extent(stored).size(), rows.row_of(stored));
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

Content with_sorted_rows(Content jumbled, Columns columns) {
  const PatternRef pattern = jumbled.pattern;
  if (!pattern->is_sparse()) return jumbled;
  jumbled.pattern = pattern->compressed().visit(
      [&](auto rows) { return sorted_quickly(jumbled, rows, columns); });
  if (jumbled.pattern != nullptr) return jumbled;
  SortedTuples sorted = sort_entries(*pattern, false);
  jumbled.pattern = sorted.pattern;
  if (!jumbled.iso)
    jumbled.values = last_values(std::move(sorted), jumbled.values, jumbled.type->size);
  return jumbled;
}

}  // namespace bitgb
