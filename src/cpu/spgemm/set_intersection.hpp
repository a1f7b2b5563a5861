// Set intersection in vector instructions: the counts of 64 entries of a mask, where their rows are
// short.
#pragma once

#include "cpu/spgemm/masked.hpp"
#include "support/bits.hpp"

namespace bitgb::spgemm {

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
  Index stored;  // the mask's stored row that holds the first entry, or the one before it
};

// Fills the block for some entries, and writes their counts. Returns a bit for each entry that it
// leaves at 0 uncounted; neither row of these is empty.
using ShortDotKernel = Word (*)(const MaskedPatterns& patterns, Extent entries, DotBlock& block,
                                uint32_t* counts);

ShortDotKernel short_dot_kernel();

}  // namespace bitgb::spgemm
