#include "cpu/spgemm/saxpy.hpp"

#include <cmath>
#include <numeric>

#include "cpu/primitives/structure.hpp"
#include "cpu/spgemm/kernels.hpp"
#include "cpu/spgemm/mask_filter.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb::spgemm {
namespace {

// A task's entries should stay in cache until they are copied to the result.
constexpr Index kWorkPerTask = Index{16} << 10;
// Smaller products have smaller tasks, so that the pieces stay a small share of the result.
constexpr Index kLeastWorkPerTask = Index{1} << 10;
constexpr Index kSmallTasks = 64;
// A term is also sorted and copied, and so costs several entries of a simple loop.
constexpr Index kWorkPerTerm = 4;
constexpr Index kMostTasks = Index{16} << 10;
// For estimating the result's size. Too low an estimate costs memory: the entries that find no room
// are held twice for a while.
constexpr Index kSampledRows = 64;
constexpr Index kSampledShare = 4;  // the sample takes at most one part in so many of the work
constexpr double kHeadroom = 1.04;
constexpr double kErrorsOfMargin = 1;
// The lines of a right operand too large for the cache are fetched this many sources ahead.
constexpr Index kCachedEntries = Index{128} << 10;
constexpr Index kSourcesAhead = 8;
// Those of a product with so few sources are all asked for while its terms are counted.
constexpr Index kSourcesAtOnce = 256;

// Keeps those of the entries from `first` on whose column passes the test.
template <class I, class Test>
void keep_if(EntryBuffer& piece, Index first, Test&& test) {
  I* columns = piece.columns<I>(0);
  std::byte* values = piece.values(0);
  const Index end = piece.size();
  Index kept = first;
  while (kept < end && test(columns[kept])) ++kept;
  with_value_mover(piece.layout().value_size, [&](auto move) {
    for (Index at = kept + 1; at < end; ++at) {
      const I column = columns[at];
      columns[kept] = column;
      if (move.size() != 0) move(values, kept, values, at);
      kept += test(column);
    }
  });
  piece.resize(kept);
}

}  // namespace

void Saxpy::Forecast::add(const Forecast& other) {
  work = saturated_sum(work, other.work);
  least = saturated_sum(least, other.least);
  most = saturated_sum(most, other.most);
}

template <class Visit>
[[gnu::always_inline]] inline void Saxpy::for_each_source(Index stored, Visit&& visit) const {
  if (are_plain_) {
    const CsrView<uint32_t> left = left_rows_;
    const CsrView<uint32_t> right = right_rows_;
    for (Index at = left.offsets[stored], end = left.offsets[stored + 1]; at < end; ++at) {
      visit(Source{at, left.columns[at], right.extent(left.columns[at])});
    }
    return;
  }
  const Extent line = left_.extent(stored);
  if (left_.is_full() && right_.is_hyper()) {  // the inner dimension may be huge
    for (Index other = 0; other < right_.stored_rows(); ++other) {
      const Index inner = right_.row_of(other);
      visit(Source{line.begin + inner, inner, right_.extent(other)});
    }
    return;
  }
  left_.for_each(line, [&](Index position, Index inner) {
    visit(Source{position, inner, right_.find_row(inner)});
  });
}

Saxpy::Forecast Saxpy::forecast(Index stored) const {
  const Index masked = mask_ ? mask_->find_row(left_.row_of(stored)).size() : 0;
  const bool is_positive = mask_ && !complement_;
  if (is_positive && masked == 0) return {};
  Index terms = 0;
  Index longest = 0;
  const bool is_short = are_plain_ && left_rows_.entries() <= kSourcesAtOnce;
  for_each_source(stored, [&](const Source& source) {
    if (is_short) __builtin_prefetch(right_rows_.columns + source.line.begin);
    terms = saturated_sum(terms, source.line.size());
    longest = std::max(longest, source.line.size());
  });
  if (is_positive) return {terms, 0, std::min(terms, masked)};
  const bool lines_are_exact = right_.is_sparse() || right_.is_full();
  return {terms, lines_are_exact ? longest - std::min(longest, masked) : 0, std::min(terms, cols_)};
}

Saxpy::Saxpy(const Pattern& left, const Pattern& right, const PatternMask& mask)
    : left_(left),
      right_(right),
      complement_(mask.complement),
      rows_(left.rows()),
      cols_(right.cols()),
      sizes_(left_.stored_rows()),
      size_of_(sizes_.edit()) {
  if (mask) mask_.emplace(*mask.pattern);
  are_plain_ = left_.plain() != nullptr && right_.plain() != nullptr;
  if (are_plain_) {
    left_rows_ = *left_.plain();
    right_rows_ = *right_.plain();
  }
  std::mutex mutex;
  const Index entries = left_.stored_rows() > 1 ? left.entries() : 0;
  parallel_ranges(left_.stored_rows(), entries, [&](Index begin, Index end) {
    Forecast part;
    for (Index stored = begin; stored < end; ++stored) {
      const Forecast row = forecast(stored);
      size_of_[stored] = row.work;
      part.add(row);
    }
    const std::lock_guard lock(mutex);
    total_.add(part);
  });
}

void Saxpy::apply_mask(Index row, Index first, EntryBuffer& piece) const {
  const Lines& mask = *mask_;
  const Extent line = mask.find_row(row);
  const bool complement = complement_;
  with_index_type(piece.layout().wide, [&]<class I>(I) {
    if (!mask.is_sparse()) {
      keep_if<I>(piece, first, [&](I col) { return mask.has(line.begin + col) != complement; });
      return;
    }
    Index at = line.begin;
    keep_if<I>(piece, first, [&](I col) {
      if (at < line.end && mask.column(line, at) < col) at = mask.seek(line, at + 1, col);
      return (at < line.end && mask.column(line, at) == col) != complement;
    });
  });
}

inline void Saxpy::fetch_ahead(Index position) const {
  if (position + 2 * kSourcesAhead >= left_rows_.entries()) return;
  __builtin_prefetch(right_rows_.offsets + left_rows_.columns[position + 2 * kSourcesAhead]);
  const Extent line = right_rows_.extent(left_rows_.columns[position + kSourcesAhead]);
  __builtin_prefetch(right_rows_.columns + line.begin);
  __builtin_prefetch(right_rows_.columns + line.end);
  if (right_values_ == nullptr) return;
  __builtin_prefetch(right_values_ + line.begin * value_size_);
  __builtin_prefetch(right_values_ + (line.begin + line.end) / 2 * value_size_);
  __builtin_prefetch(right_values_ + line.end * value_size_);
}

// Returns the number of entries that it appends.
inline Index Saxpy::sum_row(Index stored, Sources& sources, RowAccumulator& accumulator,
                            EntryBuffer& piece) const {
  const bool looks_ahead = are_plain_ && right_rows_.entries() > kCachedEntries;
  const Index row = left_.row_of(stored);
  accumulator.expect(size_of_[stored]);
  size_t count = 0;
  for_each_source(stored, [&](const Source& source) {
    if (looks_ahead) fetch_ahead(source.position);
    sources[count] = source;
    count += source.line.size() != 0;
    if (count == sources.size()) accumulator.add(row, {sources.data(), std::exchange(count, 0)});
  });
  accumulator.add(row, {sources.data(), count});
  const Index first = piece.size();
  accumulator.drain(piece);
  if (mask_) apply_mask(row, first, piece);
  return piece.size() - first;
}

void Saxpy::sum_rows(Extent stored_rows, RowAccumulator& accumulator, EntryBuffer& piece) {
  Sources sources;
  for (Index stored = stored_rows.begin; stored < stored_rows.end; ++stored) {
    if (size_of_[stored] != 0) size_of_[stored] = sum_row(stored, sources, accumulator, piece);
  }
}

BlockSums Saxpy::sum_sizes() const {
  return {left_.stored_rows(), left_.stored_rows(), [&](Extent rows) {
            return std::accumulate(size_of_ + rows.begin, size_of_ + rows.end, Index{0},
                                   saturated_sum);
          }};
}

// The stored row that holds a term, in the order of all terms.
Index Saxpy::row_of_term(const BlockSums& work, Index term) const {
  Index stored = work.block_at(term);
  for (Index passed = work.before(stored); (passed += size_of_[stored]) <= term;) ++stored;
  return stored;
}

// Sums the rows that hold evenly spaced terms, and extrapolates their entries per term, with a
// margin for the sample's error. A row too heavy to sum twice counts as its upper bound.
Index Saxpy::estimate_entries(const BlockSums& work, Team& team, EntryLayout layout) const {
  const Index spacing = ceil_div(total_.work, kSampledRows);
  const Index count = ceil_div(total_.work - spacing / 2, spacing);
  std::array<Index, kSampledRows> rows;
  std::array<double, kSampledRows> yields;
  const auto is_heavy = [&](Index stored) { return size_of_[stored] > spacing / kSampledShare; };
  Index sampled_work = 0;
  for (Index sample = 0; sample < count; ++sample) {
    rows[sample] = row_of_term(work, spacing / 2 + sample * spacing);
    if (!is_heavy(rows[sample])) sampled_work += size_of_[rows[sample]];
  }
  const int threads =
      std::min(team.threads, threads_for(saturated_area(sampled_work, kWorkPerTerm)));
  run_tasks(threads, threads, [&](size_t worker, int /*thread*/) {
    EntryBuffer scratch(layout);
    Sources sources;
    for (Index sample = worker; sample < count; sample += threads) {
      const Index stored = rows[sample];
      const Index entries = is_heavy(stored)
                                ? std::min(size_of_[stored], cols_)
                                : sum_row(stored, sources, team.accumulator(worker), scratch);
      scratch.resize(0);
      yields[sample] = static_cast<double>(entries) / static_cast<double>(size_of_[stored]);
    }
  });
  double sum = 0;
  double sum_of_squares = 0;
  for (const double yield : std::span(yields).first(count)) {
    sum += yield;
    sum_of_squares += yield * yield;
  }
  const auto samples = static_cast<double>(count);
  const double mean = sum / samples;
  const double error = std::sqrt(std::max(sum_of_squares / samples - mean * mean, 0.0) / samples);
  const double estimate =
      (kHeadroom * mean + kErrorsOfMargin * error) * static_cast<double>(total_.work);
  return static_cast<Index>(std::min(estimate, static_cast<double>(total_.most)));
}

// The first stored row of each task, and then the end. There may be fewer tasks than were asked
// for.
List<Index> Saxpy::cut_by_work(const BlockSums& work, size_t tasks) const {
  const Index share = ceil_div(total_.work, tasks);
  const Index count = ceil_div(total_.work, share);
  List<Index> cuts(count + 1, left_.stored_rows());
  parallel_ranges(count, count * BlockSums::kBlock, [&](Index begin, Index end) {
    for (Index task = begin; task < end; ++task)
      cuts[task] = task == 0 ? 0 : row_of_term(work, task * share - 1) + 1;
  });
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  return cuts;
}

EntryBuffer Saxpy::sum_in_tasks(size_t tasks, int threads, EntryLayout layout,
                                FunctionRef<Owned<RowAccumulator>()> make_accumulator) {
  const BlockSums work = sum_sizes();
  const List<Index> cuts = cut_by_work(work, tasks);
  const size_t count = cuts.size() - 1;
  threads = static_cast<int>(std::min<size_t>(threads, count));
  Team team{threads, make_accumulator, PerThread<RowAccumulator>(threads)};
  Collector collector(layout, count, estimate_entries(work, team, layout));
  run_tasks(threads, threads, [&](size_t worker, int /*thread*/) {
    collector.work([&](size_t task, EntryBuffer& piece) {
      sum_rows({cuts[task], cuts[task + 1]}, team.accumulator(worker), piece);
    });
  });
  return collector.finish(threads);
}

PatternRef Saxpy::pattern_of(EntryBuffer& entries) const {
  const Index count = entries.size();
  const Index stored_rows = left_.stored_rows();
  const CsrArrays rows = with_index_type(needs_wide(rows_, cols_, count), [&]<class I>(I) {
    Array<I> columns;
    if (sizeof(I) == entries.layout().index_size()) {
      columns = Array<I>(entries.take_columns());
    } else {
      columns = Array<I>(count);
      std::copy_n(entries.columns<uint32_t>(0), count, columns.edit());
    }
    Array<I> offsets(stored_rows + 1);
    I* offset = offsets.edit();
    offset[0] = 0;
    const auto write_offsets = [&](Extent range, Index sum) {
      for (Index stored = range.begin; stored < range.end; ++stored)
        offset[stored + 1] = sum += size_of_[stored];
    };
    if (threads_for(stored_rows) == 1) {
      write_offsets({0, stored_rows}, 0);
    } else {
      parallel_ranges(stored_rows, stored_rows, [&, sums = sum_sizes()](Index begin, Index end) {
        write_offsets({begin, end}, sums.before(begin));
      });
    }
    if (!left_.is_hyper()) return CsrArrays::plain(std::move(offsets), std::move(columns));
    Array<I> ids(stored_rows);
    I* id = ids.edit();
    for (Index stored = 0; stored < stored_rows; ++stored) id[stored] = left_.row_of(stored);
    return CsrArrays::hypersparse(std::move(ids), std::move(offsets), std::move(columns));
  });
  return Pattern::sparse(rows_, cols_, rows);
}

Content Saxpy::run(const Type* type, FunctionRef<Owned<RowAccumulator>()> make_accumulator) {
  const EntryLayout layout{cols_ > kNarrowLimit, type != nullptr ? type->size : 0};
  require_room(layout, total_.least);
  const int threads = threads_for(saturated_area(total_.work, kWorkPerTerm));
  const Index task_work = std::clamp(total_.work / kSmallTasks, kLeastWorkPerTask, kWorkPerTask);
  const bool is_one_task = threads == 1 && total_.work < 2 * kWorkPerTask / kWorkPerTerm;
  const Index wanted = is_one_task ? 1
                                   : std::clamp(total_.work / task_work, Index{tasks_for(threads)},
                                                std::max(kMostTasks, Index{tasks_for(threads)}));
  const size_t tasks = std::min(wanted, left_.stored_rows());
  EntryBuffer entries(layout);
  if (tasks > 1 && total_.work != 0) {
    entries = sum_in_tasks(tasks, threads, layout, make_accumulator);
  } else if (total_.work != 0) {
    if (left_.stored_rows() > 1) entries.make_room(total_.most);
    sum_rows({0, left_.stored_rows()}, *make_accumulator(), entries);
  }
  if (entries.size() == 0) return {type, Pattern::empty(rows_, cols_), {}};
  return {type, pattern_of(entries), entries.take_values()};
}

Content saxpy(const ValuedProduct& product, MakeAccumulator accumulator) {
  Saxpy rows(*product.left.pattern, *product.right.pattern, product.mask);
  if (!factor_of(product, Side::Right).is_constant()) rows.will_read(product.right);
  return rows.run(&product.add->type(), [&] {
    return product.skips_forbidden ? with_mask_filter(product, accumulator(product))
                                   : accumulator(product);
  });
}

}  // namespace bitgb::spgemm
