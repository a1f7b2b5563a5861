// Sparse patterns go through a counting sort by column, or through a sort of their tuples when
// the columns far outnumber the entries. Dense ones are flipped block by block.
#include "storage/transpose.hpp"

#include <atomic>
#include <numeric>

#include "storage/bit_transpose.hpp"
#include "storage/csr/assemble.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// An entry's counterpart is far from the last one's, where the hardware would not look. So the
// loops ask for the counterpart of the entry this far ahead.
constexpr Index kEntriesAhead = 16;
// That only slows a result so small that it stays in cache.
constexpr Index kCachedEntries = Index{1} << 20;

// Each thread needs a counter for every column, so its share of entries must pay for those.
int threads_with_counters(Index entries, Index cols) {
  return static_cast<int>(std::min<Index>(threads_for(entries), 1 + entries / (cols + 1)));
}

// Turns each part's counts into the positions where its entries go, and returns the offsets.
template <class I>
Array<I> counts_to_cursors(I* counts, Index cols, size_t parts) {
  Array<I> offsets(cols + 1);
  I* offset = offsets.edit();
  const int threads = threads_for(parts * cols / 2);
  const auto stretch = [=](size_t task) {
    return Extent{part_begin(cols, task, threads), part_begin(cols, task + 1, threads)};
  };
  List<I> totals(threads);  // of the stretches before each
  run_tasks(threads - 1, threads, [&](size_t task, int /*thread*/) {
    for (const I* count = counts; count != counts + parts * cols; count += cols)
      totals[task + 1] += std::reduce(count + stretch(task).begin, count + stretch(task).end);
  });
  std::partial_sum(totals.begin(), totals.end(), totals.begin());
  run_tasks(threads, threads, [&](size_t task, int /*thread*/) {
    I total = totals[task];
    const Extent own = stretch(task);
    for (Index col = own.begin; col < own.end; ++col) {
      offset[col] = total;
      for (size_t part = 0; part < parts; ++part)
        total += std::exchange(counts[part * cols + col], total);
    }
    if (task + 1 == totals.size()) offset[cols] = total;
  });
  return offsets;
}

// Whether short rows mostly begin near the row before, as in a mesh. Then the stores form a few
// streams, which the hardware follows.
template <class I>
bool has_streams(CsrView<I> rows) {
  constexpr Index kSamples = 32;
  constexpr Index kNear = 16;
  constexpr Index kMostStreams = 16;
  if (rows.entries() > kMostStreams * rows.stored_rows) return false;
  Index near = 0;
  for (Index sample = 0; sample < kSamples; ++sample) {
    const Extent row = rows.extent(rows.stored_row_at(rows.entries() / kSamples * sample));
    if (row.end != rows.entries())
      near += Index{rows.columns[row.end]} + kNear - rows.columns[row.begin] <= 2 * kNear;
  }
  return 2 * near > kSamples;
}

template <class I>
struct Destination {
  I* cursors;  // by column
  I* columns;
  std::byte* values;
};

template <bool LooksAhead, class I, class Mover>
void deal_entries(CsrView<I> rows, Extent stored_rows, const std::byte* values, Destination<I> to,
                  Mover move) {
  const Index last = rows.entries() - 1;
  for (Index stored = stored_rows.begin; stored < stored_rows.end; ++stored) {
    const auto row = static_cast<I>(rows.row_of(stored));
    const Extent run = rows.extent(stored);
    for (Index from = run.begin; from < run.end; ++from) {
      if constexpr (LooksAhead) {
        const Index soon = to.cursors[rows.columns[std::min(from + kEntriesAhead, last)]];
        __builtin_prefetch(to.columns + soon, 1);
        if (move.size() != 0) __builtin_prefetch(to.values + soon * move.size(), 1);
      }
      const Index at = to.cursors[rows.columns[from]]++;
      to.columns[at] = row;
      move(to.values, at, values, from);
    }
  }
}

template <class I>
Transposed by_counting(const Pattern& pattern, CsrView<I> rows, const Buffer& values, size_t size) {
  const Index cols = pattern.cols();
  const int parts = threads_with_counters(rows.entries(), cols);
  const auto rows_of_part = [&](size_t part) {
    return Extent{rows.split(part, parts), rows.split(part + 1, parts)};
  };
  auto counters = Array<I>::zeroed(parts * cols);
  I* counts = counters.edit();
  run_tasks(parts, parts, [&](size_t part, int /*thread*/) {
    const Extent stored_rows = rows_of_part(part);
    I* count = counts + part * cols;
    const auto own =
        rows.columns_of({rows.offsets[stored_rows.begin], rows.offsets[stored_rows.end]});
#pragma GCC unroll 4
    for (const I col : own) ++count[col];
  });
  Array<I> offsets = counts_to_cursors(counts, cols, parts);
  Array<I> columns(rows.entries());
  const bool looks_ahead = rows.entries() > kCachedEntries && !has_streams(rows);
  Buffer moved(array_bytes(rows.entries(), size));
  run_tasks(parts, parts,
            [&, column = columns.edit(), value = moved.edit()](size_t part, int /*thread*/) {
              const Destination<I> to{counts + part * cols, column, value};
              const auto deal = [&](auto move) {
                looks_ahead
                    ? deal_entries<true>(rows, rows_of_part(part), values.data(), to, move)
                    : deal_entries<false>(rows, rows_of_part(part), values.data(), to, move);
              };
              size == 0 ? deal(NoValues{}) : with_value_mover(size, deal);
            });
  return {Pattern::sparse(cols, pattern.rows(),
                          CsrArrays::plain(std::move(offsets), std::move(columns))),
          std::move(moved)};
}

Transposed by_sorting(const Pattern& pattern, const Buffer& values, size_t size) {
  SortedTuples sorted = sort_entries(pattern, true);
  Transposed result{sorted.pattern, values};
  if (size != 0) result.values = last_values(std::move(sorted), values, size);
  return result;
}

// Calls visit(to, from) for every slot, in blocks that stay in cache. Threads share out the longer
// dimension.
template <class Visit>
void for_each_flipped_cell(Index rows, Index cols, const Visit& visit) {
  constexpr Index kBlock = 32;
  const bool is_wide = rows <= cols;
  const Index lines = std::min(rows, cols);
  const Index length = std::max(rows, cols);
  parallel_ranges(length, rows * cols, [=](Index begin, Index end) {
    for (Index first = begin; first < end; first += kBlock) {
      const Index last = std::min(end, first + kBlock);
      for (Index line = 0; line < lines; ++line) {
        for (Index at = first; at < last; ++at) {
          const Index in_long_rows = line * length + at;
          const Index in_short_rows = at * lines + line;
          is_wide ? visit(in_short_rows, in_long_rows) : visit(in_long_rows, in_short_rows);
        }
      }
    }
  });
}

Transposed flip_dense(const Pattern& pattern, const Buffer& values, size_t size) {
  const Index rows = pattern.rows();
  const Index cols = pattern.cols();
  const bool same_layout = rows <= 1 || cols <= 1;
  Transposed result{nullptr, values};
  if (size != 0 && !same_layout) {
    result.values = Buffer(array_bytes(pattern.value_slots(), size));
    with_value_mover(size, [&, to = result.values.edit(), from = values.data()](auto move) {
      for_each_flipped_cell(rows, cols,
                            [=](Index at, Index position) { move(to, at, from, position); });
    });
  }
  if (pattern.is_full()) {
    result.pattern = Pattern::full(cols, rows);
    return result;
  }
  Array<Word> bits = pattern.bit_array();
  if (!same_layout) {
    bits = Array<Word>::zeroed(words_for(rows * cols));
    transpose_bits({pattern.bits(), cols}, rows, cols, {bits.edit(), rows});
  }
  result.pattern = Pattern::bitmap(cols, rows, std::move(bits), pattern.entries());
  return result;
}

// For each row from `first` on, the position of its first column that is not below `first`.
template <class I>
Array<I> cursors_at(CsrView<I> rows, Index first) {
  if (first == 0) return Array<I>(Buffer::copy_of(rows.offsets, rows.stored_rows * sizeof(I)));
  auto cursors = Array<I>::zeroed(rows.stored_rows);
  I* cursor = cursors.edit();
  for (Index row = first; row < rows.stored_rows; ++row) {
    Index at = rows.offsets[row];
    Index count = rows.offsets[row + 1] - at;
    if (count != 0 && rows.columns[at] < first) {
      // Unlike std::lower_bound, this does not branch on what it reads.
      for (; count > 1; count -= count / 2)
        at += rows.columns[at + count / 2] < first ? count / 2 : 0;
      ++at;
    }
    cursor[row] = static_cast<I>(at);
  }
  return cursors;
}

// The entries above the diagonal in these rows, less those below; nothing if the pattern proves
// not to be symmetric. A row's mirror images come up in order, so one cursor for each finds them,
// and has reached the diagonal when the row's own turn comes.
template <class I>
std::optional<int64_t> match_mirror_images(CsrView<I> rows, Extent stored_rows,
                                           const std::atomic<bool>& hopeful) {
  Array<I> cursors = cursors_at(rows, stored_rows.begin);
  I* cursor = cursors.edit();
  const I* columns = rows.columns;
  const Index last = rows.entries() - 1;
  int64_t surplus = 0;
  for (Index row = stored_rows.begin; row < stored_rows.end; ++row) {
    const Extent run = rows.extent(row);
    Index at = cursor[row];
    surplus -= static_cast<int64_t>(at - run.begin);
    if (at < run.end && columns[at] == row) ++at;
    if (at > run.end || (at < run.end && columns[at] < row)) return std::nullopt;
    surplus += static_cast<int64_t>(run.end - at);
    Index differences = 0;
    for (; at < run.end; ++at) {
      __builtin_prefetch(columns + cursor[columns[std::min(at + kEntriesAhead, last)]]);
      differences |= columns[std::min<Index>(cursor[columns[at]]++, last)] ^ row;
    }
    if (differences != 0 || !hopeful.load(std::memory_order_relaxed)) return std::nullopt;
  }
  // A cursor that left its row has found images in the next one.
  bool strayed = false;
  for (Index row = stored_rows.end; row < rows.stored_rows; ++row)
    strayed |= cursor[row] > rows.offsets[row + 1];
  return strayed ? std::nullopt : std::optional(surplus);
}

}  // namespace

Transposed transpose(const Pattern& pattern, const Buffer& values, size_t value_size) {
  if (!pattern.is_sparse()) return flip_dense(pattern, values, value_size);
  if (pattern.entries() == 0) return {Pattern::empty(pattern.cols(), pattern.rows()), values};
  if (pattern.cols() / 8 > pattern.entries()) return by_sorting(pattern, values, value_size);
  return pattern.compressed().visit(
      [&](auto rows) { return by_counting(pattern, rows, values, value_size); });
}

bool is_symmetric(const Pattern& pattern) {
  if (pattern.rows() != pattern.cols() || pattern.is_hyper()) return false;
  const int parts = threads_with_counters(pattern.entries(), pattern.cols());
  std::atomic<bool> hopeful = true;
  std::atomic<int64_t> surplus = 0;
  pattern.compressed().visit([&](auto rows) {
    run_tasks(parts, parts, [&](size_t part, int /*thread*/) {
      const auto found = match_mirror_images(
          rows, {rows.split(part, parts), rows.split(part + 1, parts)}, hopeful);
      if (!found) hopeful = false;
      surplus += found.value_or(0);
    });
  });
  return hopeful && surplus == 0;
}

}  // namespace bitgb
