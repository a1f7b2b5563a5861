// SpGEMM: a sparse matrix times a sparse matrix. plan/ chooses among these.
//
// The saxpy method (Gustavson, 1978) makes row i of the result by adding up the rows of the right
// operand that row i of the left names. The dot method takes the right operand by column, and
// intersects a row with a column for each entry wanted, so it needs a mask to be fast.
#pragma once

#include "cpu/spgemm/valued.hpp"
#include "storage/b2sr/b2sr.hpp"

namespace bitgb::spgemm {

// With values. These take any dimensions, in memory that follows the entries.

// Wins without a mask, or with one that allows much. The accumulator is a sparse one (SPA), or a
// hash table where the columns are too many for that.
Content saxpy(const ValuedProduct& product, MakeAccumulator accumulator);
// At the mask's entries, or else for each pair of stored row and column. Wins with a small mask.
Content dot(const ValuedProduct& product);
// The operand on that side has exactly the main diagonal, and the other is sparse. There is no
// mask, and the multiply reads no indices.
Content diagonal(const Product& product, Side side);
// Both operands are full and iso, so one value is the whole result.
Content uniform(const Product& product);

// With patterns alone. A result has UINT32 counts of its terms if the tally asks for them.
struct PatternProduct {
  PatternRef left;
  PatternRef right;  // for dot products, its transpose
  PatternMask mask;
  Tally tally;
};

// On CSR, which they first bring to 32-bit indices and to a stored row for each row.

// Masked SpGEMM, under a positive mask. Dots win if the mask is the smaller, as in triangle
// counting.
Content masked_dot(const PatternProduct& product);
Content masked_saxpy(const PatternProduct& product);
// The total of masked_dot's counts, which are never stored.
Index masked_dot_sum(const PatternProduct& product);
// Symbolic SpGEMM, for Tally::Exists: each row is a union of rows.
Content symbolic(const PatternProduct& product);
// The same, with the right operand packed 64 columns to a word. Wins if it is clustered and reread.
Content symbolic_words(const PatternProduct& product);

// On B2SR, the paper's BMM. These win where edges cluster, and leave their result in tiles.
struct TileProduct {
  const Tiles* left;  // all have one size
  const Tiles* right;
  const Tiles* mask = nullptr;
  bool complement = false;
  Index work = 0;  // about how many pairs of tiles meet
};

Content b2sr_saxpy(const TileProduct& product, Tally tally);
Content b2sr_dot(const TileProduct& product, Tally tally);
// The paper's fused product-and-sum, with a mask and without.
Index b2sr_dot_sum(const TileProduct& product);
Index b2sr_sum(const TileProduct& product);

}  // namespace bitgb::spgemm
