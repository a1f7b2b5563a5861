#include "cpu/primitives/bitmaps.hpp"

#include "storage/cell_words.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

template <bool Value>
Index write_entries(Word* bits, const Pattern& sparse) {
  std::atomic<Index> changed = 0;
  for_cell_words(sparse, [&](std::span<const CellWord> words) {
    changed += run_wide(words.size(), [=] {
      Index flipped = 0;
      for (const auto [word, chosen] : words) {
        const Word flips = chosen & (Value ? ~bits[word] : bits[word]);
        flipped += count_bits(flips);
        bits[word] ^= flips;
      }
      return flipped;
    });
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
  for_cell_words(pattern, [bits](std::span<const CellWord> words) {
    for (const CellWord& listed : words) bits[listed.word] = 0;
  });
}

Index set_cells(Word* bits, const Pattern& pattern) { return write_cells<true>(bits, pattern); }
Index clear_cells(Word* bits, const Pattern& pattern) { return write_cells<false>(bits, pattern); }

}  // namespace bitgb
