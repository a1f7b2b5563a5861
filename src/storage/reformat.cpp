#include "storage/reformat.hpp"

#include <numeric>

#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

Index count_bits_between(const Word* words, Index begin, Index end) {
  if (begin == end) return 0;
  const Index first = begin / 64;
  const Index count = words_for(end) - first;
  const Word before = words[first] & low_bits(begin % 64);
  const Word after = words[first + count - 1] >> 1 >> (end - 1) % 64;
  return run_wide(count, [=] { return count_bits(words + first, count); }) - count_bits(before) -
         count_bits(after);
}

template <class I>
CsrArrays compress(const Pattern& dense) {
  const Index rows = dense.rows();
  const Index cols = dense.cols();
  Array<I> columns(dense.entries());
  Array<I> offsets(rows + 1);
  I* column = columns.edit();
  I* offset = offsets.edit();
  offset[0] = 0;
  for (Index row = 0; row + 1 < rows; ++row) {
    offset[row + 1] =
        offset[row] +
        (dense.is_full() ? cols : count_bits_between(dense.bits(), row * cols, (row + 1) * cols));
  }
  offset[rows] = static_cast<I>(dense.entries());
  parallel_ranges(rows, dense.entries(), [&](Index begin, Index end) {
    for (Index row = begin; row < end; ++row) {
      I* next = column + offset[row];
      if (dense.is_full()) {
        std::iota(next, next + cols, I{0});
      } else {
        for_each_bit(dense.bits(), row * cols, (row + 1) * cols,
                     [&, first = row * cols](Index at) { *next++ = static_cast<I>(at - first); });
      }
    }
  });
  return CsrArrays::plain(std::move(offsets), std::move(columns));
}

}  // namespace

PatternRef compress_pattern(const Pattern& dense) {
  if (dense.entries() == 0) return Pattern::empty(dense.rows(), dense.cols());
  const bool wide = needs_wide(dense.rows(), dense.cols(), dense.entries());
  return Pattern::sparse(dense.rows(), dense.cols(), with_index_type(wide, [&](auto index) {
                           return compress<decltype(index)>(dense);
                         }));
}

PatternRef bitmap_pattern(const Pattern& pattern) {
  const Index area = saturated_area(pattern.rows(), pattern.cols());
  auto bits = Array<Word>::zeroed(words_for(area));
  Word* words = bits.edit();
  if (pattern.is_full()) {
    for (Index at = 0; at < bits.size(); ++at) words[at] = low_bits(area - 64 * at);
  } else {
    pattern.compressed().visit([&](auto rows) {
      for (Index stored = 0; stored < rows.stored_rows; ++stored) {
        const Index first = rows.row_of(stored) * pattern.cols();
        for (const Index col : rows.columns_of(rows.extent(stored))) set_bit(words, first + col);
      }
    });
  }
  return Pattern::bitmap(pattern.rows(), pattern.cols(), std::move(bits), pattern.entries());
}

}  // namespace bitgb
