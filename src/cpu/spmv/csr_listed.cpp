// SpMV on pattern-only CSR at the entries of a sparse mask. A sparse x is spread over scratch
// memory, and taken off again, so the product costs the entries of x and the rows listed, and
// nothing for each index. An x that is far longer than those rows is searched instead. The result
// is in the mask's order, and needs neither sorting nor masking.
#include <array>

#include "cpu/primitives/bitmaps.hpp"
#include "cpu/primitives/gaps.hpp"
#include "cpu/primitives/segmented_reduce.hpp"
#include "cpu/spmv/kernels.hpp"
#include "storage/filter.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb::spmv {
namespace {

// A lane for each index of x, with the neutral one in the gaps. Lanes are stored XOR that, so
// that zeroed scratch memory is all gaps.
template <class Lane>
class SpreadVector {
 public:
  SpreadVector(const Content& x, const LaneMonoid& add, bool is_searched)
      : x_(x), is_searched_(is_searched) {
    std::memcpy(&neutral_, neutral_lane(add), sizeof neutral_);
    if (is_searched) return;
    const Index size = x.pattern->cols();
    const bool has_doubts = x.nvals() != size && !moves_every_sum(x, add);
    if (!x.pattern->is_sparse()) {
      x_ = with_gaps_filled(x, neutral_lane(add));
      if (has_doubts) present_ = x_.pattern->bits();
      return;
    }
    const Index words = has_doubts ? words_for(size) : 0;
    scratch_ = Workspace(words * sizeof(Word) + size * sizeof(Lane), Workspace::Fill::Zeroed);
    spread_ = reinterpret_cast<Lane*>(scratch_.as<Word>() + words);
    if (has_doubts) {
      set_cells(scratch_.as<Word>(), *x.pattern);
      present_ = scratch_.as<Word>();
    }
    write([values = x.values.as<Lane>(), bias = neutral_](Index at) { return values[at] ^ bias; });
  }

  // Leaves the scratch memory fit for the next product.
  void clear() {
    if (spread_ == nullptr) return;
    write([](Index /*at*/) { return Lane{0}; });
    if (present_ != nullptr) clear_words_of(scratch_.as<Word>(), *x_.pattern);
    scratch_.mark_zeroed();
  }

  template <class I>
  void gather(Lane* terms, const I* indices, size_t count) const {
    if (is_searched_) {
      for (size_t at = 0; at < count; ++at) {
        const std::optional<Index> position = x_.pattern->find(0, indices[at]);
        terms[at] = position ? x_.values.as<Lane>()[*position] : neutral_;
      }
      return;
    }
    gather_values(terms, spread_ != nullptr ? spread_ : x_.values.as<Lane>(), indices, count,
                  sizeof(Lane));
    if (spread_ == nullptr || neutral_ == 0) return;
    run_wide(count, [=, bias = neutral_] {
      for (size_t at = 0; at < count; ++at) terms[at] ^= bias;
    });
  }

  bool is_full() const { return x_.nvals() == x_.pattern->cols(); }
  // Whether a row whose sum never moved has a term all the same.
  bool may_hide_terms() const { return is_searched_ || present_ != nullptr; }
  template <class I>
  bool has_any(std::span<const I> indices) const {
    return std::ranges::any_of(indices, [this](Index k) {
      return is_searched_ ? x_.pattern->find(0, k).has_value() : test_bit(present_, k);
    });
  }

 private:
  template <class Stored>
  void write(Stored stored) {
    x_.pattern->compressed().visit([&](auto row) {
      parallel_ranges(x_.nvals(), work_per_indexed_entry() * x_.nvals(),
                      [=, to = spread_](Index begin, Index end) {
                        for (Index at = begin; at < end; ++at) to[row.columns[at]] = stored(at);
                      });
    });
  }

  Content x_;
  bool is_searched_;  // and not spread
  Workspace scratch_;
  Lane* spread_ = nullptr;  // in the scratch, if x is sparse
  Lane neutral_ = 0;
  const Word* present_ = nullptr;
};

// Sums 64 rows at a time, without a branch on their lengths: it lists their columns, gathers those
// terms, and reduces the segments.
template <class Lane, class I>
class ListedRows {
 public:
  ListedRows(CsrView<I> rows, const SpreadVector<Lane>& x, const LaneMonoid& add)
      : rows_(rows),
        x_(x),
        reduce_(segmented_reduce_for(add)),
        add_word_(word_adder(add)),
        moved_(moved_sums(add)) {}

  // Takes the rows from place `first` of the list. Returns a bit for each that has a term.
  Word sum(std::span<const uint32_t> listed, Index first, Lane* sums) {
    const size_t count = std::min<size_t>(64, listed.size() - first);
    sums_ = sums;
    occupied_ = 0;
    size_t terms = 0;
    for (size_t k = 0; k < count; ++k) {
      fetch_rows_ahead(rows_, listed, first + k);
      Extent rest = rows_.find_row(listed[first + k]);
      starts_[k] = terms;
      for (; rest.size() > kMostTerms - terms; terms = 0) {
        list({rest.begin, rest.begin + kMostTerms - terms}, terms);
        rest.begin += kMostTerms - terms;
        add_terms(k + 1, kMostTerms);
        starts_.fill(0);
      }
      list(rest, terms);
      terms += rest.size();
    }
    add_terms(count, terms);
    if (x_.is_full()) return occupied_;
    Word found = occupied_ & moved_(sums);
    if (!x_.may_hide_terms()) return found;
    for_each_bit(occupied_ ^ found, 0, [&](Index k) {
      found |= Word{x_.has_any(rows_.columns_of(rows_.find_row(listed[first + k])))} << k;
    });
    return found;
  }

 private:
  static constexpr size_t kMostTerms = 2048;
  static constexpr size_t kBlock = 8;

  // In whole blocks, so that a short row takes no loop.
  void list(Extent entries, size_t place) {
    I* to = columns_.data() + place;
    if (entries.end + kBlock > entries_) {
      std::ranges::copy(rows_.columns_of(entries), to);
      return;
    }
    do {
      std::memcpy(to, rows_.columns + entries.begin, kBlock * sizeof(I));
      to += kBlock;
    } while ((entries.begin += kBlock) < entries.end);
  }

  void add_terms(size_t rows, size_t terms) {
    std::fill(starts_.begin() + rows, starts_.end(), terms);
    x_.gather(terms_.data(), columns_.data(), terms);
    if (occupied_ == 0) {
      occupied_ = reduce_(terms_.data(), starts_.data(), sums_);
      return;
    }
    std::array<Lane, 64> more;
    occupied_ |= reduce_(terms_.data(), starts_.data(), more.data());
    add_word_(sums_, more.data(), kAllBits);
  }

  CsrView<I> rows_;
  Index entries_ = rows_.entries();
  const SpreadVector<Lane>& x_;
  SegmentedReduce reduce_;
  AddWord add_word_;
  MovedSums moved_;
  Lane* sums_ = nullptr;
  Word occupied_ = 0;
  std::array<uint32_t, 65> starts_;
  std::array<I, kMostTerms + kBlock> columns_;
  std::array<Lane, kMostTerms + kTermPadding / sizeof(Lane)> terms_;
};

// Whether the rows have so few entries that looking each up in x beats spreading x.
bool has_few_terms(const VectorProduct& product, std::span<const uint32_t> listed) {
  const Index most = most_searched_terms(*product.x.pattern);
  if (listed.size() > most) return false;
  return product.matrix->compressed().visit([&](auto rows) {
    Index terms = 0;
    for (size_t at = 0; at < listed.size() && terms <= most; ++at)
      terms += rows.find_row(listed[at]).size();
    return terms <= most;
  });
}

template <class Lane>
void sum_listed_rows(const VectorProduct& product, Lane* sums, Word* found) {
  const CsrArrays mask = product.listed->compressed().with_width(false);
  const std::span listed(mask.columns.as<uint32_t>(), product.listed->entries());
  SpreadVector<Lane> x(product.x, product.add, has_few_terms(product, listed));
  product.matrix->compressed().visit([&]<class I>(CsrView<I> rows) {
    for_short_ranges(listed.size(), product.threads, [&](Extent range, int /*thread*/) {
      ListedRows<Lane, I> summer(rows, x, product.add);
      for (Index first = range.begin; first < range.end; first += 64)
        found[first / 64] = summer.sum(listed, first, sums + first);
    });
  });
  x.clear();
}

}  // namespace

Index most_searched_terms(const Pattern& x) {
  constexpr Index kPlacesPerBitTest = 8;
  constexpr Index kEntriesPerSearch = 32;
  return x.is_sparse()   ? x.entries() / kEntriesPerSearch
         : x.is_bitmap() ? x.cols() / kPlacesPerBitTest
                         : 0;
}

Content csr_listed(const VectorProduct& product) {
  const Type& lane = *product.add.lane;
  Array<Word> found(words_for(product.listed->entries()));
  Buffer sums(array_bytes(64 * found.size(), lane.size));
  with_index_type(lane.size == 8, [&]<class Lane>(Lane /*lane*/) {
    sum_listed_rows(product, sums.edit_as<Lane>(), found.edit());
  });
  return Filter(product.listed, std::move(found))({&lane, product.listed, std::move(sums)});
}

}  // namespace bitgb::spmv
