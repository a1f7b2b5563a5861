// Sparse patterns go through a counting sort by column, or through a sort of their tuples when
// the columns far outnumber the entries. Dense ones are flipped block by block.
#include "storage/transpose.hpp"

#include <atomic>

#include "storage/bit_transpose.hpp"
#include "storage/csr/assemble.hpp"
#include "storage/csr/counting_transpose.hpp"
#include "storage/values.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

bool is_scattered(const Pattern& pattern) {
  constexpr Index kLeastColumns = Index{1} << 15;
  return pattern.entries() > kCachedTransposeEntries && pattern.cols() > kLeastColumns &&
         !pattern.is_tiles_only() && can_tile(pattern.rows(), pattern.cols(), pattern.entries()) &&
         2 * estimated_tiles(pattern, 8) > pattern.entries();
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
  constexpr Index kEntriesAhead = 16;  // so far ahead it asks for mirror images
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
  return is_scattered(pattern) ? transpose_by_buckets(pattern, values, value_size)
                               : transpose_by_counting(pattern, values, value_size);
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
