// What the SpMV kernels on CSR and on tiles share: a dense x, and the rows split among threads.
#pragma once

#include "cpu/primitives/vector_product.hpp"

namespace bitgb::spmv {

struct Task {
  const CsrArrays* rows;  // not hypersparse
  const Tiles* tiles;
  Scheme scheme;
  LaneMonoid add;
  RowMask mask;
  std::atomic<Index>* blocks_taken;

  Index x_size;
  const Word* x_present;  // null if x is full
  const void* x_values;   // one for each index, with no padding; null if x(k) is k + index_offset
  Index index_offset;

  Index y_size;
  // Both arrays begin at this index, a multiple of 64.
  Index y_first;
  Word* y_present;  // the kernel writes every word of its range
  void* y_values;   // padded to a multiple of 64; absent slots may be written

  // If not null, x only seems full: it has these entries, and the neutral value in its gaps.
  const Word* x_filled = nullptr;
  bool x_moves_sums = false;  // of such an x: see moves_every_sum

  Word allowed(Index word) const { return mask.allowed(word, y_size); }
  void* y_lanes(Index row) const {
    return static_cast<std::byte*>(y_values) + (row - y_first) * add.lane->size;
  }
  Word& present(Index word) const { return y_present[word - y_first / 64]; }

  // A function that makes x(k) the result of a row.
  template <class Lane>
  auto taker() const {
    return [x = static_cast<const Lane*>(x_values), y = static_cast<Lane*>(y_values),
            first = y_first, offset = index_offset](Index row, Index k) {
      y[row - first] = x != nullptr ? x[k] : static_cast<Lane>(k + offset);
    };
  }
};

// Computes the given words of y, 64 rows to a word.
using RowKernel = void (*)(const Task& task, Extent words);
Content run_in_tasks(RowKernel kernel, const VectorProduct& product);

// The loop of spmv::csr.
void csr_rows(const Task& task, Extent words);

// x with a place for each index; without values if the scheme reads none.
Content dense_input(const VectorProduct& product);
// y, from its values and a bit for each entry.
Content dense_output(const VectorProduct& product, Array<Word> present, Index entries,
                     Buffer values);

// Sums x's values at these indices into y(row), with a generic monoid. False if none of
// them is present.
template <class I>
bool fold_generic(const Task& task, Index row, std::span<const I> indices);

}  // namespace bitgb::spmv
