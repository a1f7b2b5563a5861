// Dot products of a bitmap or full row with 64 sparse columns at once, for any multiply that reads
// no indices: gather the row's values, multiply them as one batch, and reduce its segments.
#include "algebra/loops.hpp"
#include "cpu/primitives/batch_multiply.hpp"
#include "cpu/primitives/lines.hpp"
#include "cpu/primitives/segmented_reduce.hpp"
#include "cpu/spgemm/valued.hpp"
#include "support/wide_loop.hpp"

namespace bitgb::spgemm {
namespace {

// Short columns of which at least so many in 64 are wanted are all read, as one run.
constexpr unsigned kLeastWantedInRun = 40;
constexpr Index kLongestRunWithGaps = Index{64} * 12;
constexpr Index kLeastFetchedEntries = Index{1} << 20;
constexpr Index kEntriesAhead = 256;

// As gather_values. It also asks for the columns that lie ahead, and for as many `later` values.
template <class I, class Mover>
void gather_fetching(Mover move, void* to, const void* from, std::span<const I> columns,
                     const std::byte* later, size_t later_size) {
  constexpr Index kStep = 8;
  Index at = 0;
  for (; at + kStep <= columns.size(); at += kStep) {
    __builtin_prefetch(columns.data() + at + kEntriesAhead);
    __builtin_prefetch(later + at * later_size);
#pragma GCC unroll 8
    for (Index k = 0; k < kStep; ++k) move(to, at + k, from, columns[at + k]);
  }
  for (; at < columns.size(); ++at) move(to, at, from, columns[at]);
}

template <class I>
class SegmentedDotRow final : public DotRow {
 public:
  explicit SegmentedDotRow(const Product& product)
      : add_(*product.add->op),
        size_(add_.z_type->size),
        has_user_operator_(add_.is_user() || product.multiply->is_user()),
        left_(*product.left.pattern),
        present_(left_.is_full() ? nullptr : product.left.pattern->bits()),
        right_(product.right.pattern->compressed().view<I>()),
        batch_(product, BatchMultiply::cached_terms(product)),
        reducer_(*product.add, batch_.capacity()),
        lists_(3 * (batch_.capacity() + 1) * sizeof(I), Workspace::Fill::Anything),
        positions_(lists_.as<I>()),
        inners_(positions_ + batch_.capacity() + 1),
        ranks_(inners_ + batch_.capacity() + 1),
        partial_(64 * size_, Workspace::Fill::Anything) {}

  void select(Index row) override { first_ = left_.find_row(row).begin; }

  Word compute(const Targets& targets, std::byte* sums) override {
    found_ = 0;
    sums_ = sums;
    // Only then are all 64 places of `sums`, and all 64 columns, known to exist.
    owns_all_sums_ = targets.wanted >> 63 != 0;
    if (is_one_run(targets)) {
      sum_run(right_.offsets + targets.first);
    } else {
      sum_listed(targets);
    }
    return found_ & targets.wanted;
  }

 private:
  bool is_one_run(const Targets& targets) const {
    if (targets.listed != nullptr || right_.ids != nullptr || !owns_all_sums_) return false;
    const I* offsets = right_.offsets + targets.first;
    return targets.wanted == kAllBits ||
           (!has_user_operator_ && count_bits(targets.wanted) >= kLeastWantedInRun &&
            offsets[64] - offsets[0] <= kLongestRunWithGaps);
  }

  void sum_run(const I* offsets) {
    for (I begin = offsets[0], last = offsets[64]; begin < last;) {
      const auto count = static_cast<I>(std::min<Index>(batch_.capacity(), last - begin));
      const I end = begin + count;
      run_wide(64, [=, starts = starts_.data()] {
        BITGB_INDEPENDENT_ITERATIONS
        for (size_t k = 0; k < 64; ++k)
          starts[k] = std::min(std::max(offsets[k], begin), end) - begin;
      });
      starts_[64] = count;
      // After a batch in which the row had no gap, the next is likely to be the same.
      if (present_ == nullptr || (!met_gap_ && has_all({begin, end}))) {
        take_left({begin, end});
        batch_.take_run(Side::Right, begin, count);
        add_batch(count);
      } else {
        sum_run_with_gaps({begin, end});
      }
      begin = end;
    }
  }

  // A batch reads the columns and then the values, in bursts that the hardware does not fetch ahead
  // of. So where they come from memory, the gather asks for those of later batches as it goes.
  void take_left(Extent entries) {
    const BatchMultiply::Staging left = batch_.staging(Side::Left);
    const BatchMultiply::Staging right = batch_.staging(Side::Right);
    if (right_.entries() < kLeastFetchedEntries || left.stored == nullptr || left.size < 4 ||
        right.stored == nullptr)
      return batch_.take(Side::Left, right_.columns + entries.begin, entries.size(), first_);
    const std::byte* from = left.stored + first_ * left.size;
    const std::byte* later = right.stored + (entries.begin + kEntriesAhead) * right.size;
    with_value_mover(left.size, [&](auto move) {
      gather_fetching(move, left.staged, from, right_.columns_of(entries), later, right.size);
    });
    batch_.take_staged(Side::Left, entries.size());
  }

  bool has_all(Extent entries) const {
    Word all = 1;
    for (const Index inner : right_.columns_of(entries))
      all &= present_[(first_ + inner) / 64] >> (first_ + inner) % 64;
    return all != 0;
  }

  void sum_run_with_gaps(Extent entries) {
    const Word* present = present_;
    const Index first = first_;
    const I* columns = right_.columns + entries.begin;
    I* kept = positions_;
    I* ranks = ranks_;
    I count = 0;
    for (Index at = 0; at < entries.size(); ++at) {
      ranks[at] = count;
      kept[count] = at;
      count += test_bit(present, first + columns[at]);
    }
    ranks[entries.size()] = count;
    met_gap_ = count != entries.size();
    if (count == 0) return;
    for (uint32_t& start : starts_) start = ranks[start];
    gather_values(inners_, columns, kept, count, sizeof(I));
    batch_.take(Side::Left, inners_, count, first);
    batch_.take(Side::Right, kept, count, entries.begin);
    add_batch(count);
  }

  void sum_listed(const Targets& targets) {
    size_t count = 0;
    size_t started = 0;  // the segments before this one have their start
    const auto flush = [&] {
      std::fill(starts_.begin() + started, starts_.end(), count);
      batch_.take(Side::Left, inners_, count, first_);
      batch_.take(Side::Right, positions_, count);
      if (count != 0) add_batch(count);
      count = started = 0;
    };
    for_each_bit(targets.wanted, 0, [&](Index bit) {
      for (Extent line = right_.find_row(targets.column(bit)); line.size() != 0;) {
        if (count == batch_.capacity()) flush();
        while (started <= bit) starts_[started++] = count;
        const Index end = std::min(line.end, line.begin + batch_.capacity() - count);
        count = list_terms({line.begin, end}, count);
        line.begin = end;
      }
    });
    flush();
  }

  size_t list_terms(Extent entries, size_t count) {
    const Word* present = present_;
    const Index first = first_;
    for (Index at = entries.begin; at < entries.end; ++at) {
      const I inner = right_.columns[at];
      positions_[count] = at;
      inners_[count] = inner;
      count += present == nullptr || test_bit(present, first + inner);
    }
    return count;
  }

  void add_batch(size_t count) {
    const std::byte* terms = batch_.multiply(count);
    if (found_ == 0 && owns_all_sums_) {
      found_ = reducer_(terms, starts_.data(), sums_);
      return;
    }
    auto* partial = partial_.as<std::byte>();
    const Word reached = reducer_(terms, starts_.data(), partial);
    for_each_bit(reached & found_, 0, [&](Index bit) {
      add_(sums_ + bit * size_, sums_ + bit * size_, partial + bit * size_, 1);
    });
    with_value_mover(size_, [&](auto move) {
      for_each_bit(reached & ~found_, 0, [&](Index bit) { move(sums_, bit, partial, bit); });
    });
    found_ |= reached;
  }

  const BinaryOp& add_;
  size_t size_;
  bool has_user_operator_;
  Lines left_;
  const Word* present_;
  CsrView<I> right_;
  BatchMultiply batch_;
  SegmentReducer reducer_;
  Workspace lists_;
  I* positions_;  // of the batch's terms, in the right operand
  I* inners_;
  I* ranks_;  // for each entry of a run, the terms before it
  Workspace partial_;
  Index first_ = 0;  // the position of the left row's column 0
  bool met_gap_ = false;
  std::array<uint32_t, 65> starts_;
  std::byte* sums_ = nullptr;
  bool owns_all_sums_ = false;
  Word found_ = 0;
};

}  // namespace

Owned<DotRow> segmented_dot_row(const ValuedProduct& product) {
  if (product.right.pattern->compressed().wide)
    return make_owned<SegmentedDotRow<uint64_t>>(product);
  return make_owned<SegmentedDotRow<uint32_t>>(product);
}

}  // namespace bitgb::spgemm
