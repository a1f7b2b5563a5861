// The entries of a pattern in batches, whatever its format.
#pragma once

#include "cpu/primitives/batch.hpp"
#include "support/function_ref.hpp"

namespace bitgb {

// What a batch must tell about its entries.
struct Needs {
  size_t capacity = kBatchEntries;
  bool cells = false;
  bool coordinates = false;
};

// Entries in row-major order, in the pattern's terms.
struct Batch {
  size_t count = 0;
  Places positions;  // of their values
  Places cells;      // row * cols + col: their positions in a bitmap or full matrix
  const Index* rows = nullptr;
  const Index* cols = nullptr;

  // In the matrix's terms.
  Coordinates coordinates(bool by_col) const {
    return by_col ? Coordinates{cols, rows} : Coordinates{rows, cols};
  }
};

// Visits the entries whose positions lie in the range. Allocates nothing once rows are expanded.
void walk(const Pattern& pattern, Extent range, Needs needs, FunctionRef<void(const Batch&)> visit);

// Expands the rows of a pattern that is held as tiles alone, if the walk will need them.
void prepare_walk(const Pattern& pattern, Needs needs);
// The cost of a walk, for threads_for.
Index walk_work(const Pattern& pattern, Needs needs);
// Cuts the positions into ranges, at multiples of 64, and runs them in parallel.
void for_each_range(const Pattern& pattern, Needs needs, FunctionRef<void(Extent)> run);

// The indices of a range of entries of a sparse or full pattern. Either array may be null.
void write_coordinates(const Pattern& pattern, Extent range, Index* rows, Index* cols);

inline constexpr Index kAbsent = UINT64_MAX;

// The positions of a batch's coordinates in another, sparse pattern, or kAbsent.
void find_entries(const Pattern& pattern, const Batch& batch, Index* positions);

}  // namespace bitgb
