#include "storage/csr/counting_transpose.hpp"

#include <numeric>

#include "storage/values.hpp"
#include "support/parallel.hpp"
#include "support/workspace.hpp"

namespace bitgb {
namespace {

// An entry's counterpart is far from the last one's, where the hardware would not look. So the
// loops ask for the counterpart of the entry this far ahead.
constexpr Index kEntriesAhead = 16;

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

// A size of 0 stands for no values.
template <class Visit>
void with_mover_or_none(size_t size, const Visit& visit) {
  size == 0 ? visit(NoValues{}) : with_value_mover(size, visit);
}

template <class I>
struct Destination {
  I* cursors;  // by column
  I* columns;
  std::byte* values;
};

// A long row's neighbours soon add to the same columns, so it asks for what follows the cursors.
template <bool LooksAhead, class I, class Mover>
[[gnu::flatten]] void deal_entries(CsrView<I> rows, Extent stored_rows, const std::byte* values,
                                   Destination<I> to, Mover move) {
  constexpr Index kLongRow = 48;
  const Index last = rows.entries() - 1;
  const Index lead = rows.entries() >= kLongRow * rows.stored_rows ? 4 : 0;
  // A row's columns differ, so several cursors can be read before any is moved. No read then has
  // to wait and see where the stores before it go.
  const auto deal = [&]<Index Count>(I row, Index from) {
    I columns[Count];
    I places[Count];
    for (Index k = 0; k < Count; ++k) {
      if constexpr (LooksAhead) {
        const Index soon = to.cursors[rows.columns[std::min(from + k + kEntriesAhead, last)]];
        __builtin_prefetch(to.columns + soon + 2 * lead, 1);
        if (move.size() != 0) __builtin_prefetch(to.values + (soon + lead) * move.size(), 1);
      }
      places[k] = to.cursors[columns[k] = rows.columns[from + k]];
    }
    for (Index k = 0; k < Count; ++k) {
      to.cursors[columns[k]] = places[k] + 1;
      to.columns[places[k]] = row;
      move(to.values, places[k], values, from + k);
    }
  };
  for (Index stored = stored_rows.begin; stored < stored_rows.end; ++stored) {
    const auto row = static_cast<I>(rows.row_of(stored));
    Extent run = rows.extent(stored);
    for (; run.size() >= 4; run.begin += 4) deal.template operator()<4>(row, run.begin);
    for (; run.size() != 0; ++run.begin) deal.template operator()<1>(row, run.begin);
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
  // Looking ahead only slows a result that stays in the cache.
  const bool looks_ahead = rows.entries() > kCachedTransposeEntries && !has_streams(rows);
  Buffer moved(array_bytes(rows.entries(), size));
  run_tasks(parts, parts,
            [&, column = columns.edit(), value = moved.edit()](size_t part, int /*thread*/) {
              const Destination<I> to{counts + part * cols, column, value};
              const auto deal = [&](auto move) {
                looks_ahead
                    ? deal_entries<true>(rows, rows_of_part(part), values.data(), to, move)
                    : deal_entries<false>(rows, rows_of_part(part), values.data(), to, move);
              };
              with_mover_or_none(size, deal);
            });
  return {Pattern::sparse(cols, pattern.rows(),
                          CsrArrays::plain(std::move(offsets), std::move(columns))),
          std::move(moved)};
}

// Two counting sorts, for entries so scattered that one would miss the cache for each. The first
// deals them into a few hundred ranges of columns, and the second sorts each range in the cache.
// A thread needs counters only for the ranges, so any number of threads can share the work.
template <class I>
class BucketTranspose {
 public:
  BucketTranspose(CsrView<I> rows, Index cols, size_t size)
      : rows_(rows),
        cols_(cols),
        size_(size),
        shift_(std::min<unsigned>(std::bit_width((cols - 1) / kBuckets), 16)),
        threads_(threads_for(rows.entries())),
        offsets_(cols + 1),
        columns_(rows.entries()),
        values_(array_bytes(rows.entries(), size)),
        places_(rows.entries()) {}

  Transposed run(Index row_count, const std::byte* values) && {
    const Array<I> starts = deal(values);
    I* offsets = offsets_.edit();
    offsets[cols_] = static_cast<I>(rows_.entries());
    run_tasks(starts.size() - 1, threads_, [&, to = arrays()](size_t bucket, int /*thread*/) {
      const Index first = Index{bucket} << shift_;
      sort_bucket({starts[bucket], starts[bucket + 1]},
                  {offsets + first, std::min(Index{1} << shift_, cols_ - first)}, to);
    });
    return {Pattern::sparse(cols_, row_count,
                            CsrArrays::plain(std::move(offsets_), std::move(columns_))),
            std::move(values_)};
  }

 private:
  static constexpr Index kBuckets = 256;

  struct Arrays {
    I* columns;
    std::byte* values;
    uint16_t* places;
  };
  Arrays arrays() { return {columns_.edit(), values_.edit(), places_.edit()}; }

  template <class Mover>
  static void deal_rows(CsrView<I> rows, Extent stored_rows, const std::byte* values,
                        unsigned shift, I* cursors, Arrays to, Mover move) {
    for (Index stored = stored_rows.begin; stored < stored_rows.end; ++stored) {
      const auto row = static_cast<I>(rows.row_of(stored));
      for (Index from = rows.offsets[stored], end = rows.offsets[stored + 1]; from < end; ++from) {
        const Index col = rows.columns[from];
        const Index at = cursors[col >> shift]++;
        __builtin_prefetch(to.columns + at + 16, 1);
        __builtin_prefetch(to.places + at + 32, 1);
        if (move.size() != 0) __builtin_prefetch(to.values + at * move.size() + 64, 1);
        to.columns[at] = row;
        to.places[at] = static_cast<uint16_t>(col & low_bits(shift));
        move(to.values, at, values, from);
      }
    }
  }

  // Returns where each bucket begins.
  Array<I> deal(const std::byte* values) {
    const Index buckets = ((cols_ - 1) >> shift_) + 1;
    const auto rows_of_part = [&](size_t part) {
      return Extent{rows_.split(part, threads_), rows_.split(part + 1, threads_)};
    };
    auto counters = Array<I>::zeroed(threads_ * buckets);
    I* counts = counters.edit();
    run_tasks(threads_, threads_, [&, shift = shift_](size_t part, int /*thread*/) {
      const Extent own = rows_of_part(part);
      List<I> count(buckets);
      for (const I col : rows_.columns_of({rows_.offsets[own.begin], rows_.offsets[own.end]}))
        ++count[col >> shift];
      std::ranges::copy(count, counts + part * buckets);
    });
    Array<I> starts = counts_to_cursors(counts, buckets, threads_);
    run_tasks(threads_, threads_, [&, to = arrays()](size_t part, int /*thread*/) {
      List<I> cursors(counts + part * buckets, counts + (part + 1) * buckets);
      with_mover_or_none(size_, [&](auto move) {
        deal_rows(rows_, rows_of_part(part), values, shift_, cursors.data(), to, move);
      });
    });
    return starts;
  }

  // `offsets` are those of the bucket's columns.
  void sort_bucket(Extent entries, std::span<I> offsets, Arrays to) const {
    const std::span<const uint16_t> places(to.places + entries.begin, entries.size());
    List<I> cursors(offsets.size());
    for (const uint16_t place : places) ++cursors[place];
    std::exclusive_scan(cursors.begin(), cursors.end(), offsets.begin(),
                        static_cast<I>(entries.begin));
    if (places.empty()) return;
    std::ranges::copy(offsets, cursors.begin());
    const Workspace copy(array_bytes(places.size(), sizeof(I) + size_), Workspace::Fill::Anything);
    const I* columns = copy.as<I>();
    auto* values = reinterpret_cast<std::byte*>(
        std::copy_n(to.columns + entries.begin, places.size(), copy.as<I>()));
    std::copy_n(to.values + entries.begin * size_, places.size() * size_, values);
    with_mover_or_none(size_, [=, cursor = cursors.data()](auto move) {
      for (Index from = 0; from < places.size(); ++from) {
        const Index at = cursor[places[from]]++;
        to.columns[at] = columns[from];
        move(to.values, at, values, from);
      }
    });
  }

  CsrView<I> rows_;
  Index cols_;
  size_t size_;
  unsigned shift_;  // from a column to its bucket
  int threads_;
  Array<I> offsets_;
  Array<I> columns_;
  Buffer values_;
  Array<uint16_t> places_;  // of each entry's column within its bucket
};

}  // namespace

int threads_with_counters(Index entries, Index cols) {
  return static_cast<int>(std::min<Index>(threads_for(entries), 1 + entries / (cols + 1)));
}

Transposed transpose_by_counting(const Pattern& pattern, const Buffer& values, size_t size) {
  return pattern.compressed().visit(
      [&](auto rows) { return by_counting(pattern, rows, values, size); });
}

Transposed transpose_by_buckets(const Pattern& pattern, const Buffer& values, size_t size) {
  return pattern.compressed().visit([&](auto rows) {
    return BucketTranspose(rows, pattern.cols(), size).run(pattern.rows(), values.data());
  });
}

}  // namespace bitgb
