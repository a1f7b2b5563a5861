// What the pull kernels, on tiles and on CSR, are handed.
#pragma once

#include "cpu/neighbours.hpp"

namespace bitgb {

struct PullTask {
  Scheme scheme;
  Folding folding;
  RowMask mask;

  Index x_size;
  const Word* x_present;  // null if x is full
  const void* x_values;   // one for each index, with no padding; null if x(k) is k + index_offset
  Index index_offset;

  Index y_size;
  // Both arrays begin at this index, a multiple of 64.
  Index y_first;
  Word* y_present;  // the kernel writes every word of its range
  void* y_values;   // padded to a multiple of 64; absent slots may be written

  Word allowed(Index word) const { return mask.allowed(word, y_size); }
  void* y_lanes(Index row) const {
    return static_cast<std::byte*>(y_values) + (row - y_first) * folding.lane->size;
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

// Each computes the given words of y, 64 rows to a word.
namespace csr {
void pull_pattern(const Rows& rows, const PullTask& task, Extent words);
// Folds a full x into the rows of these bands.
void fold_slices(const Slices& slices, std::span<const SliceBand> bands, const Folding& folding,
                 const void* x, Sums y);
}  // namespace csr
namespace b2sr {
void pull(const Tiles& tiles, const PullTask& task, Extent words);
}

// Folds x's values at these indices into slot `row` of y, with an opaque monoid. False if none of
// them is present.
template <class I>
bool fold_opaque(const PullTask& task, Index row, std::span<const I> indices);

}  // namespace bitgb
