// Bitmaps with a bit for each cell of a matrix, changed by patterns of any format.
#pragma once

#include "storage/content.hpp"

namespace bitgb {

// Shared with the pattern if that is a bitmap.
Array<Word> cell_bits(const Pattern& pattern);

// These cost the entries of a sparse pattern and the words of another, allocate nothing once its
// rows are expanded, and return how many bits they changed.
Index set_cells(Word* bits, const Pattern& pattern);
Index clear_cells(Word* bits, const Pattern& pattern);

// Zeroes every word that holds a cell of a sparse pattern.
void clear_words_of(Word* bits, const Pattern& pattern);

// Sets the bits in [begin, end).
inline void set_bit_range(Word* bits, Index begin, Index end) {
  if (begin >= end) return;
  const Index last = (end - 1) / 64;
  Word run = kAllBits << begin % 64;
  for (Index word = begin / 64; word < last; ++word, run = kAllBits) bits[word] |= run;
  bits[last] |= run & kAllBits >> (63 - (end - 1) % 64);
}

// Writes the values of a sparse matrix to its cells of a dense array, and sets their bits, unless
// either is null. Returns how many bits were not set before. Allocates nothing.
Index put_entries(std::byte* values, Word* bits, const Content& sparse);

}  // namespace bitgb
