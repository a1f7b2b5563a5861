// Column-blocked SELL: sliced ELLPACK with sorted rows (Kreutzer et al., SELL-C-sigma, 2014),
// without its padding. It serves repeated SpMV on a pattern whose tiles would be nearly empty.
//
// Columns are cut into panels of 65,536, so that a panel of the vector stays in cache and an index
// takes 16 bits. A slice is the part of one row in one panel. Rows are cut into blocks, and a
// block's slices are sorted by panel and length, so that no loop over a slice ends in a
// mispredicted branch.
#pragma once

#include "storage/csr/csr.hpp"
#include "support/bits.hpp"

namespace bitgb {

inline constexpr unsigned kPanelBits = 16;

// Consecutive slices of one panel and one length, whose rows rise in steps that fit a byte.
struct SliceRun {
  uint32_t length;
  uint16_t panel;
  uint16_t first_row;  // from the top of the block
  uint32_t count;
};

// Its slices' columns fill the same positions as its entries do in the compressed rows.
struct SellBlock {
  Extent rows;  // begins at a multiple of 64
  Index first_entry;
  List<SliceRun> runs;
  Array<uint8_t> steps;  // for each slice, from the row of the one before it in its run
};

struct Sell {
  List<SellBlock> blocks;
  Array<uint16_t> columns;  // from the left of the panel
  Array<Word> occupied;     // a bit for each row that has an entry

  size_t bytes() const;
};

constexpr double sell_bytes(double entries, double slices) { return 2 * entries + slices; }

// Both take rows that are not hypersparse, of a pattern for which can_tile holds.
Sell to_sell(const CsrArrays& rows, Index cols);

// What a sample of the rows shows.
struct RowProfile {
  double slices;
  double irregular_share;  // of the rows: those whose length differs from the next row's
};
RowProfile profile_rows(const CsrArrays& rows);

}  // namespace bitgb
