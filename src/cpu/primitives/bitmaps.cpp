#include "cpu/primitives/bitmaps.hpp"

#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

template <class Visit>
void for_each_cell(const Pattern& sparse, Visit visit) {
  sparse.compressed().visit([&](auto view) {
    for (Index stored = 0; stored < view.stored_rows; ++stored) {
      const Index start = view.row_of(stored) * sparse.cols();
      for (const Index col : view.columns_of(view.extent(stored))) visit(start + col);
    }
  });
}

template <bool Value>
Index write_entries(Word* bits, const Pattern& sparse) {
  Index changed = 0;
  for_each_cell(sparse, [&](Index cell) {
    const Word before = bits[cell / 64];
    const Word after = Value ? before | bit_of(cell) : before & ~bit_of(cell);
    bits[cell / 64] = after;
    changed += before != after;
  });
  return changed;
}

template <bool Value>
Index write_cells(Word* bits, const Pattern& pattern) {
  if (pattern.is_sparse()) return write_entries<Value>(bits, pattern);
  const Index cells = pattern.value_slots();
  const Word* given = pattern.is_bitmap() ? pattern.bits() : nullptr;
  std::atomic<Index> changed = 0;
  parallel_ranges(words_for(cells), words_for(cells) / 2, [&](Index begin, Index end) {
    changed += run_wide(end - begin, [=] {
      Index flipped = 0;
      for (Index word = begin; word < end; ++word) {
        const Word chosen = given != nullptr ? given[word] : low_bits(cells - 64 * word);
        const Word flips = chosen & (Value ? ~bits[word] : bits[word]);
        flipped += count_bits(flips);
        bits[word] ^= flips;
      }
      return flipped;
    });
  });
  return changed;
}

}  // namespace

Array<Word> cell_bits(const Pattern& pattern) {
  if (pattern.is_bitmap()) return pattern.bit_array();
  auto bits = Array<Word>::zeroed(words_for(saturated_area(pattern.rows(), pattern.cols())));
  set_cells(bits.edit(), pattern);
  return bits;
}

void clear_words_of(Word* bits, const Pattern& pattern) {
  for_each_cell(pattern, [bits](Index cell) { bits[cell / 64] = 0; });
}

Index set_cells(Word* bits, const Pattern& pattern) { return write_cells<true>(bits, pattern); }
Index clear_cells(Word* bits, const Pattern& pattern) { return write_cells<false>(bits, pattern); }

}  // namespace bitgb
