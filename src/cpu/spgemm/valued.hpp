// The arithmetic of products with values, which SpMV, SpMSpV, SpMM and SpGEMM share. Its forms:
//   fused    the multiply and the add are one loop, for a few semirings (fused_semirings.hpp);
//   batched  whole lines are multiplied by the operator's loop and then added by the monoid's, for
//            any multiply that reads no indices;
//   general  the same with terms that are listed one by one, for any semiring and format.
#pragma once

#include <span>

#include "cpu/primitives/structure.hpp"
#include "support/entry_buffer.hpp"

namespace bitgb::spgemm {

struct FusedKernels;

struct ValuedProduct : Product {
  const FusedKernels* fused = nullptr;  // if not null, the operands have been through fuse()
  bool has_filled_gaps = false;         // and through fill_gaps()
  bool segmented = false;               // dot products take segmented_dot_row
  bool skips_forbidden = false;         // a push or saxpy takes a MaskFilter
  int threads = 1;                      // for dot products and buckets
  Index parts = 1;                      // into which SpMSpV cuts each row of the left operand
};

// Whether the semiring has fused kernels. They also serve any multiply with a constant or unread
// operand, since that can be applied to the other operand's values beforehand, and one that returns
// an index of the left operand's entry.
bool can_fuse(const Product& product);
// Whether fuse() would have to convert all of this operand's values.
bool fusing_converts(const Product& product, Side side);
void fuse(ValuedProduct& product);
// Whether the right operand of fused dot products comes from memory and not from the cache, in rows
// long enough to repay asking for it ahead.
bool is_streamed(const Pattern& right, size_t value_size);
// For fused dot products of one row with gaps: see primitives/gaps.hpp.
bool can_fill_gaps(const Product& product);
void fill_gaps(ValuedProduct& product);

// An entry of the left operand, with the line of the right one that it scales.
struct Source {
  Index position;
  Index inner;
  Extent line;  // never empty
};

// Sums one row at a time. Each thread has its own.
class RowAccumulator {
 public:
  virtual ~RowAccumulator() = default;
  // May come before a row, with the number of its terms.
  virtual void expect(Index /*terms*/) {}
  virtual void add(Index row, std::span<const Source> sources) = 0;
  // Appends the row's entries in rising order of column, and starts a new row.
  virtual void drain(EntryBuffer& out) = 0;
};

// Each wanted bit stands for a column.
struct Targets {
  Word wanted;
  Index first;          // the column of bit 0, with the others following it
  const Index* listed;  // or, unless this is null, the column of each bit

  Index column(Index bit) const { return listed != nullptr ? listed[bit] : first + bit; }
};

// Dot products of one row of the left operand with up to 64 columns. Each thread has its own.
class DotRow {
 public:
  virtual ~DotRow() = default;
  virtual void select(Index row) = 0;
  // The targets that have a term. Writes the sum of bit b to place b of `sums`, and may spoil
  // the other places below the last that is wanted.
  virtual Word compute(const Targets& targets, std::byte* sums) = 0;
};

// The product must outlive these. If it is fused or batched, they take an array with a place for
// each column, or for dot products each inner index; and the right operand is sparse.
using MakeAccumulator = Owned<RowAccumulator> (*)(const ValuedProduct& product);
Owned<RowAccumulator> fused_spa(const ValuedProduct& product);
Owned<RowAccumulator> batched_spa(const ValuedProduct& product);
Owned<RowAccumulator> general_spa(const ValuedProduct& product);
Owned<RowAccumulator> general_hash(const ValuedProduct& product);
Owned<DotRow> fused_dot_row(const ValuedProduct& product);
// The left operand is bitmap or full.
Owned<DotRow> segmented_dot_row(const ValuedProduct& product);
Owned<DotRow> general_dot_row(const ValuedProduct& product);

inline Owned<DotRow> dot_row(const ValuedProduct& product) {
  if (product.segmented) return segmented_dot_row(product);
  return product.fused != nullptr ? fused_dot_row(product) : general_dot_row(product);
}

}  // namespace bitgb::spgemm
