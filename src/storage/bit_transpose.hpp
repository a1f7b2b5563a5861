// Transposing a matrix of bits.
#pragma once

#include "support/bits.hpp"

namespace bitgb {

// Row r starts at bit r * stride. If the stride is a multiple of 64, the bits between the end of a
// row and the end of its last word are zero.
template <class W>
struct BitRows {
  W* words;
  Index stride;
};

// Sets bit first + b for each set bit b. Touches no word beyond them.
inline void or_bits(Word* words, Index first, Word bits) {
  const Index shift = first % 64;
  words[first / 64] |= bits << shift;
  const Word carried = bits >> 1 >> (63 - shift);
  words[first / 64 + (carried != 0 ? 1 : 0)] |= carried;
}

// `from` is rows by cols, and `to` is all zero.
void transpose_bits(BitRows<const Word> from, Index rows, Index cols, BitRows<Word> to);

}  // namespace bitgb
