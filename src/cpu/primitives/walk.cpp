#include "cpu/primitives/walk.hpp"

#include <algorithm>
#include <numeric>

#include "storage/values.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// Values in a row stream this many times faster than entries that are addressed one by one.
constexpr Index kStreamingGain = 2;
// A shorter run of present slots is cheaper to list than to end a batch for.
constexpr Index kLeastRunWords = 2;

struct BatchArrays {
  Index cells[kBatchEntries + 64];  // a bitmap's last word may overshoot
  Index rows[kBatchEntries];
  Index cols[kBatchEntries];
};

// out[p - range.begin] = scale * (the row of entry p)
template <class I>
void write_rows(CsrView<I> view, Extent range, Index scale, Index* out) {
  for_row_parts(view, range, [=](Index row, Extent part) {
    fill_run(out + (part.begin - range.begin), part.size(), range.end - part.begin, row * scale);
  });
}

template <class I>
void write_cells(CsrView<I> view, const Pattern& pattern, Extent range, Index* cells) {
  const I* columns = view.columns + range.begin;
  if (pattern.rows() == 1) {
    std::copy_n(columns, range.size(), cells);
    return;
  }
  write_rows(view, range, pattern.cols(), cells);
  for (Index k = 0; k < range.size(); ++k) cells[k] += columns[k];
}

void split_cells(const Index* cells, size_t count, Index width, Index* rows, Index* cols) {
  Index row = 0;
  Index row_start = 0;
  for (size_t k = 0; k < count; ++k) {
    if (cells[k] - row_start >= width) {
      row = cells[k] / width;
      row_start = row * width;
    }
    rows[k] = row;
    cols[k] = cells[k] - row_start;
  }
}

void write_dense_coordinates(Index width, Extent range, Index* rows, Index* cols) {
  Index row = range.begin / width;
  Index col = range.begin % width;
  for (Index at = 0; at < range.size(); ++row, col = 0) {
    const Index count = std::min(width - col, range.size() - at);
    run_wide(count, [=] {
      if (rows != nullptr) std::fill_n(rows + at, count, row);
      if (cols != nullptr) std::iota(cols + at, cols + at + count, col);
    });
    at += count;
  }
}

class Walker {
 public:
  Walker(const Pattern& pattern, Needs needs, FunctionRef<void(const Batch&)> visit)
      : pattern_(pattern), needs_(needs), visit_(visit) {
    needs_.cells &= pattern.is_sparse();
  }

  // Entries whose positions follow each other.
  void run(Extent range) {
    const bool uses_arrays = needs_.cells || needs_.coordinates;
    const Index step = uses_arrays ? listed_capacity() : needs_.capacity;
    for (Index at = range.begin; at < range.end; at += std::min(step, range.end - at)) {
      const Extent part{at, at + std::min(step, range.end - at)};
      Batch batch{part.size(), {at}, {at}, arrays_.rows, arrays_.cols};
      if (needs_.coordinates) write_coordinates(pattern_, part, arrays_.rows, arrays_.cols);
      if (needs_.cells) {
        pattern_.compressed().visit(
            [&](auto view) { write_cells(view, pattern_, part, arrays_.cells); });
        batch.cells = Places::listed(arrays_.cells);
      }
      visit_(batch);
    }
  }

  // The range begins at a multiple of 64, and ends at one or with the bitmap.
  void bitmap(Extent range) {
    const Word* bits = pattern_.bits();
    const Index last = words_for(range.end);
    size_t count = 0;
    for (Index word = range.begin / 64; word < last;) {
      if (bits[word] == 0) {
        ++word;
        continue;
      }
      Index after = word;
      while (after < last && bits[after] == kAllBits) ++after;
      if (after - word >= kLeastRunWords) {
        listed(std::exchange(count, 0));
        run({64 * word, 64 * after});
        word = after;
        continue;
      }
      for_each_bit(bits[word], 64 * word, [&](Index cell) { arrays_.cells[count++] = cell; });
      if (count + 64 > kBatchEntries) listed(std::exchange(count, 0));
      ++word;
    }
    listed(count);
  }

 private:
  size_t listed_capacity() const { return std::min(needs_.capacity, kBatchEntries); }

  void listed(size_t count) {
    for (size_t at = 0; at < count; at += listed_capacity()) {
      const Places cells = Places::listed(arrays_.cells + at);
      const Batch batch{std::min(listed_capacity(), count - at), cells, cells, arrays_.rows,
                        arrays_.cols};
      if (needs_.coordinates) {
        split_cells(cells.list, batch.count, pattern_.cols(), arrays_.rows, arrays_.cols);
      }
      visit_(batch);
    }
  }

  const Pattern& pattern_;
  Needs needs_;
  FunctionRef<void(const Batch&)> visit_;
  BatchArrays arrays_;
};

template <class I>
void find_in_rows(CsrView<I> view, const Batch& batch, Index* positions) {
  Index stored = 0;
  for (size_t k = 0; k < batch.count;) {
    const Index row = batch.rows[k];
    stored = view.ids != nullptr ? gallop(view.ids, stored, view.stored_rows, row) : row;
    Extent rest =
        stored < view.stored_rows && view.row_of(stored) == row ? view.extent(stored) : Extent{};
    for (; k < batch.count && batch.rows[k] == row; ++k) {
      rest.begin = gallop(view.columns, rest.begin, rest.end, batch.cols[k]);
      const bool found = rest.begin < rest.end && view.columns[rest.begin] == batch.cols[k];
      positions[k] = found ? rest.begin : kAbsent;
    }
  }
}

bool reads_rows(const Pattern& pattern, Needs needs) {
  return pattern.is_sparse() && (needs.cells || needs.coordinates);
}

}  // namespace

void walk(const Pattern& pattern, Extent range, Needs needs,
          FunctionRef<void(const Batch&)> visit) {
  Walker walker(pattern, needs, visit);
  if (pattern.is_bitmap()) {
    walker.bitmap(range);
  } else {
    walker.run(range);
  }
}

void prepare_walk(const Pattern& pattern, Needs needs) {
  if (reads_rows(pattern, needs)) pattern.compressed();
}

Index walk_work(const Pattern& pattern, Needs needs) {
  if (pattern.is_bitmap())
    return work_per_indexed_entry() / 2 * pattern.entries() +
           pattern.value_slots() / 64 / kStreamingGain;
  const bool streams = !reads_rows(pattern, needs) && !needs.coordinates;
  return streams ? pattern.entries() / kStreamingGain
                 : work_per_indexed_entry() * pattern.entries();
}

void for_each_range(const Pattern& pattern, Needs needs, FunctionRef<void(Extent)> run) {
  prepare_walk(pattern, needs);
  parallel_ranges(pattern.value_slots(), walk_work(pattern, needs), [&](Index begin, Index end) {
    run({begin, end});
  });
}

void write_coordinates(const Pattern& pattern, Extent range, Index* rows, Index* cols) {
  if (!pattern.is_sparse()) return write_dense_coordinates(pattern.cols(), range, rows, cols);
  pattern.compressed().visit([&](auto view) {
    if (rows != nullptr) write_rows(view, range, 1, rows);
    if (cols != nullptr) std::copy_n(view.columns + range.begin, range.size(), cols);
  });
}

void find_entries(const Pattern& pattern, const Batch& batch, Index* positions) {
  pattern.compressed().visit([&](auto view) { find_in_rows(view, batch, positions); });
}

}  // namespace bitgb
