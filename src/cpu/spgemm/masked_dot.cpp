// Masked SpGEMM of patterns by dot products: each entry of the mask counts the intersection of a
// left row and a right column. Short pairs are compared in vectors (set_intersection.cpp). For the
// rest the left row is marked in a dense array, once for all its mask entries, and each column
// probes it. An entry whose column is much the longer is put off, and later done with the roles
// exchanged.
#include <numeric>

#include "cpu/spgemm/masked.hpp"
#include "cpu/spgemm/set_intersection.hpp"
#include "support/parallel.hpp"
#include "support/workspace.hpp"

namespace bitgb::spgemm {
namespace {

// Putting an entry off costs about as much as this many probes.
constexpr Index kProbesPerDelay = 48;
// With more columns than this, a byte for each would outgrow the cache.
constexpr Index kMostByteMarks = Index{512} << 10;
// A dot product costs about this many probes before it makes any.
constexpr Index kProbesPerDot = 16;

// A byte for each column, which is one load to test, or a bit where bytes would outgrow the cache.
class MarkedRow {
 public:
  explicit MarkedRow(Index cols)
      : uses_bits_(cols > kMostByteMarks),
        marks_(uses_bits_ ? words_for(cols) * sizeof(Word) : cols, Workspace::Fill::Zeroed) {}
  MarkedRow(const MarkedRow&) = delete;
  MarkedRow& operator=(const MarkedRow&) = delete;
  ~MarkedRow() {
    mark({});
    marks_.mark_zeroed();
  }

  void mark(Columns row) {
    if (row.data() == row_.data() && row.size() == row_.size()) return;
    const Columns old = std::exchange(row_, row);
    if (uses_bits_) {
      auto* words = marks_.as<Word>();
      for (const uint32_t col : old) words[col / 64] = 0;
      for (const uint32_t col : row) set_bit(words, col);
    } else {
      auto* bytes = marks_.as<uint8_t>();
      for (const uint32_t col : old) bytes[col] = 0;
      for (const uint32_t col : row) bytes[col] = 1;
    }
  }

  // The marked row is not empty.
  uint32_t count_common(Columns other) const {
    const auto count_if = [&](auto is_marked) {
      uint32_t count = 0;
      for_columns_near(other, row_.front(), row_.back(),
                       [&](uint32_t col) { count += is_marked(col); });
      return count;
    };
    if (uses_bits_)
      return count_if([words = marks_.as<Word>()](uint32_t col) { return test_bit(words, col); });
    return count_if([bytes = marks_.as<uint8_t>()](uint32_t col) { return bytes[col]; });
  }

 private:
  bool uses_bits_;
  Workspace marks_;
  Columns row_;
};

class DotCounter {
 public:
  // Unless the counts are to be kept, their array is scratch.
  DotCounter(const MaskedPatterns& patterns, uint32_t* counts, bool keeps_counts)
      : patterns_(patterns),
        counts_(counts),
        keeps_counts_(keeps_counts),
        has_mirrors_(keeps_counts && left_.columns == right_.columns &&
                     left_.offsets == right_.offsets && left_.stored_rows == right_.stored_rows),
        threads_(threads_for(mask_.entries() * (kProbesPerDot + mean_length(right_)))),
        marked_(threads_),
        put_off_bits_(words_for(mask_.entries())),
        put_off_(put_off_bits_.edit()) {}

  // Returns the total of the counts, unless they are kept.
  Index run() {
    Index put_off = sum_over_ranges(&DotCounter::count_by_row);
    if (put_off != 0 && has_mirrors_) put_off = sum_over_ranges(&DotCounter::copy_mirrored);
    if (put_off != 0) count_by_column(put_off);
    return total_;
  }

 private:
  MarkedRow& marked_row(int thread) {
    return marked_.get(thread, [&] { return make_owned<MarkedRow>(patterns_.inner); });
  }

  // A pass returns the number of entries that it leaves put off.
  Index sum_over_ranges(Index (DotCounter::*pass)(Extent, int)) {
    std::atomic<Index> sum{0};
    for_short_ranges(mask_.entries(), threads_,
                     [&](Extent range, int thread) { sum += (this->*pass)(range, thread); });
    return sum;
  }

  // Of two rows at most one is too long for the other.
  Index longest_probe(Index marked) const {
    return has_mirrors_ ? std::max(marked, kProbesPerDelay) : 2 * marked + kProbesPerDelay;
  }

  Index count_by_row(Extent range, int thread) {
    const ShortDotKernel count_short = short_dot_kernel();
    DotBlock block{};
    block.stored = mask_.stored_row_at(range.begin);
    std::array<uint32_t, kDotsPerBlock> passing;
    Index put_off = 0;
    Index total = 0;
    for (Index first = range.begin; first < range.end; first += kDotsPerBlock) {
      const Extent entries{first, std::min(first + kDotsPerBlock, range.end)};
      uint32_t* counts = keeps_counts_ ? counts_ + first : passing.data();
      Word rest = count_short(patterns_, entries, block, counts);
      if (rest != 0) rest = probe(block, rest, counts, marked_row(thread));
      if (!keeps_counts_) total = std::accumulate(counts, counts + entries.size(), total);
      put_off_[first / kDotsPerBlock] = rest;
      for_each_bit(rest, 0, [&](Index at) {
        counts_[first + at] = block.rows[at];
        ++put_off;
      });
    }
    total_ += total;
    return put_off;
  }

  // Returns those of the chosen entries that it puts off.
  Word probe(const DotBlock& block, Word chosen, uint32_t* counts, MarkedRow& marked) const {
    Word put_off = 0;
    for_each_bit(chosen, 0, [&](Index at) {
      put_off |= Word{block.right[at].size() > longest_probe(block.left[at].size())} << at;
    });
    for_each_bit(chosen ^ put_off, 0, [&](Index at) {
      marked.mark({left_.columns + block.left[at].begin, block.left[at].size()});
      counts[at] =
          marked.count_common({right_.columns + block.right[at].begin, block.right[at].size()});
    });
    return put_off;
  }

  // In A * A' the entry (j, i), where the mask has it, was not put off and has the same count.
  Index copy_mirrored(Extent range, int /*thread*/) {
    Index put_off = 0;
    for_each_bit(put_off_, range.begin, range.end, [&](Index at) {
      const uint32_t row = counts_[at];
      const Columns mirror = mask_.columns_of(mask_.find_row(mask_.columns[at]));
      const auto found = std::ranges::lower_bound(mirror, row);
      if (found != mirror.end() && *found == row) {
        counts_[at] = counts_[&*found - mask_.columns];
        clear_bit(put_off_, at);
      } else {
        ++put_off;
      }
    });
    return put_off;
  }

  void count_by_column(Index put_off) {
    auto offsets = Array<uint32_t>::zeroed(right_.stored_rows + 2);
    Array<uint32_t> rows(put_off);
    Array<uint32_t> positions(keeps_counts_ ? put_off : 0);
    sort_by_column(offsets.edit(), rows.edit(), positions.edit());
    const Csr32 by_column{nullptr, offsets.data(), rows.data(), right_.stored_rows};
    for_short_ranges(put_off, threads_, [&](Extent range, int thread) {
      MarkedRow& marked = marked_row(thread);
      Index total = 0;
      for_row_parts(by_column, range, [&](Index col, Extent part) {
        marked.mark(row_at(right_, col));
        for (Index at = part.begin; at < part.end; ++at) {
          fetch_ahead(by_column, at, range.end, left_);
          const uint32_t count = marked.count_common(row_at(left_, by_column.columns[at]));
          if (keeps_counts_) counts_[positions[at]] = count;
          total += count;
        }
      });
      total_ += total;
    });
  }

  // A counting sort of the entries that were put off.
  void sort_by_column(uint32_t* offsets, uint32_t* rows, uint32_t* positions) const {
    const Index entries = mask_.entries();
    for_each_bit(put_off_, 0, entries, [&](Index at) { ++offsets[mask_.columns[at] + 2]; });
    std::partial_sum(offsets, offsets + right_.stored_rows + 2, offsets);
    for_each_bit(put_off_, 0, entries, [&](Index at) {
      const uint32_t place = offsets[mask_.columns[at] + 1]++;
      rows[place] = counts_[at];
      if (keeps_counts_) positions[place] = at;
    });
  }

  const MaskedPatterns& patterns_;
  const Csr32 left_ = patterns_.left;
  const Csr32 right_ = patterns_.right;
  const Csr32 mask_ = patterns_.mask;
  uint32_t* counts_;  // while an entry is put off, its row
  bool keeps_counts_;
  bool has_mirrors_;
  int threads_;
  PerThread<MarkedRow> marked_;
  Array<Word> put_off_bits_;
  Word* put_off_;
  std::atomic<Index> total_{0};
};

}  // namespace

Content masked_dot(const PatternProduct& product) {
  Array<uint32_t> counts(product.mask.pattern->entries());
  DotCounter(MaskedPatterns(product), counts.edit(), true).run();
  return nonzero_counts(product, std::move(counts));
}

Index masked_dot_sum(const PatternProduct& product) {
  const Workspace scratch(array_bytes(product.mask.pattern->entries(), sizeof(uint32_t)),
                          Workspace::Fill::Anything);
  return DotCounter(MaskedPatterns(product), scratch.as<uint32_t>(), false).run();
}

}  // namespace bitgb::spgemm
