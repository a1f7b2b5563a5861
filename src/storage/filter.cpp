#include "storage/filter.hpp"

#include <cstring>

#include "storage/values.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

template <class Mover>
void compact_words(Mover move, std::byte* to, const std::byte* from, const Word* marks,
                   Extent words) {
  Index count = 0;
  for (Index word = words.begin; word < words.end; ++word) {
    if (marks[word] == kAllBits) {
      std::memcpy(to + count * move.size(), from + 64 * word * move.size(), 64 * move.size());
      count += 64;
    } else {
      for_each_bit(marks[word], 64 * word, [&](Index at) { move(to, count++, from, at); });
    }
  }
}

// The marks before a position, which may be one past the last word.
inline Index rank_of(const Index* ranks, const Word* marks, Index position) {
  const Word below = marks[(position - (position != 0 ? 1 : 0)) / 64] & (bit_of(position) - 1);
  return ranks[position / 64] + count_bits(below);
}

}  // namespace

Filter::Filter(PatternRef source, Array<Word> marks)
    : source_(std::move(source)), marks_(std::move(marks)) {
  const Index words = words_for(source_->value_slots());
  const Word* bits = marks_.data();
  Index total = 0;
  if (source_->is_sparse()) {
    ranks_ = Array<Index>(words + 1);
    Index* ranks = ranks_.edit();
    parallel_ranges(words, 2 * words, [=](Index begin, Index end) {
      run_wide(end - begin, [=] {
        for (Index word = begin; word < end; ++word) ranks[word] = count_bits(bits[word]);
      });
    });
    for (Index word = 0; word < words; ++word) total += std::exchange(ranks[word], total);
    ranks[words] = total;
  } else {
    total = count_bits(bits, words);
  }
  if (total == source_->entries()) {
    kept_ = source_;
  } else if (total == 0) {
    kept_ = Pattern::empty(source_->rows(), source_->cols());
  } else if (source_->is_sparse()) {
    kept_ = Pattern::sparse(source_->rows(), source_->cols(), kept_rows());
  } else {
    kept_ = Pattern::bitmap(source_->rows(), source_->cols(), marks_, total);
  }
}

Index Filter::rank(Index position) const { return rank_of(ranks_.data(), marks_.data(), position); }

Buffer Filter::compact(const void* items, size_t size) const {
  const Index count = source_->entries();
  Buffer kept(array_bytes(rank(count), size));
  std::byte* to = kept.edit();
  parallel_ranges(
      count, work_per_indexed_entry() / 2 * (count / 4 + rank(count)), [&](Index begin, Index end) {
        with_value_mover(size, [&](auto move) {
          compact_words(move, to + rank(begin) * size, static_cast<const std::byte*>(items),
                        marks_.data(), {begin / 64, words_for(end)});
        });
      });
  return kept;
}

CsrArrays Filter::kept_rows() const {
  CsrArrays rows = source_->compressed();
  rows.visit([&](auto view) {
    using I = typename decltype(view)::IndexType;
    Array<I> offsets(view.stored_rows + 1);
    I* to = offsets.edit();
    parallel_ranges(view.stored_rows + 1, view.stored_rows, [&](Index begin, Index end) {
      run_wide(end - begin, [=, ranks = ranks_.data(), marks = marks_.data()] {
        for (Index stored = begin; stored < end; ++stored)
          to[stored] = rank_of(ranks, marks, view.offsets[stored]);
      });
    });
    rows.columns = compact(view.columns, sizeof(I));
    rows.offsets = std::move(offsets).buffer();
  });
  return rows;
}

Content Filter::operator()(Content content) const {
  if (kept_ != source_ && source_->is_sparse() && !content.iso) {
    content.values = compact(content.values.data(), content.type->size);
  }
  content.pattern = kept_;
  return content;
}

}  // namespace bitgb
