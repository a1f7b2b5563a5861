#include "cpu/primitives/bitmaps.hpp"

#include "storage/cell_words.hpp"
#include "storage/values.hpp"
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

template <class I>
Index set_columns(Word* bits, Index first, std::span<const I> columns) {
  Index had = 0;
  for (const Index col : columns) {
    had += test_bit(bits, first + col) ? 1 : 0;
    set_bit(bits, first + col);
  }
  return columns.size() - had;
}

template <class I, class Mover>
void put_columns(Mover move, std::byte* row, std::span<const I> columns, const std::byte* value) {
  for (const Index col : columns) move(row, col, value, 0);
}

}  // namespace

Index put_entries(std::byte* values, Word* bits, const Content& sparse) {
  const Pattern& pattern = *sparse.pattern;
  const size_t size = sparse.type->size;
  std::atomic<Index> added = 0;
  for_entries_by_word(pattern, [&](Extent entries) {
    Index own = 0;
    pattern.compressed().visit([&](auto rows) {
      for_row_parts(rows, entries, [&](Index row, Extent part) {
        const auto columns = rows.columns_of(part);
        const Index first = row * pattern.cols();
        if (bits != nullptr)
          own += run_wide(part.size(), [=] { return set_columns(bits, first, columns); });
        if (values == nullptr) return;
        std::byte* to = values + first * size;
        const std::byte* from = sparse.value(part.begin);
        if (!sparse.iso) return scatter_values(to, from, columns.data(), columns.size(), size);
        with_value_mover(size, [=](auto move) { put_columns(move, to, columns, from); });
      });
    });
    added += own;
  });
  return added;
}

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
