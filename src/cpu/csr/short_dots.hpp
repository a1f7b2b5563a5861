// The dot products of a mask's entries, 64 at a time, as far as they need no marks.
#pragma once

#include "cpu/csr/pattern_counts.hpp"
#include "support/bits.hpp"

namespace bitgb::csr {

inline constexpr Index kDotsPerBlock = 64;

// A row of an operand, as it stands in the offsets.
struct RowBounds {
  uint32_t begin;
  uint32_t end;

  uint32_t size() const { return end - begin; }
};

// Consecutive entries of the mask, and the two rows of each. One serves a run of blocks.
struct alignas(64) DotBlock {
  static constexpr Index kSlack = 16;

  RowBounds left[kDotsPerBlock];
  RowBounds right[kDotsPerBlock];
  uint32_t rows[kDotsPerBlock + kSlack];
  Index slot;  // the mask's, that holds the first entry or the one before it
};

// Fills the block for some entries, and writes their counts. Returns a bit for each entry that it
// leaves at 0 uncounted; neither row of these is empty.
using ShortDotKernel = Word (*)(const MaskedPatterns& patterns, Extent entries, DotBlock& block,
                                uint32_t* counts);

ShortDotKernel short_dot_kernel();

}  // namespace bitgb::csr
