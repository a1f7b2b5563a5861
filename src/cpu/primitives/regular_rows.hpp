// Rows whose length is known ahead need no loop, and no offsets.
#pragma once

#include "support/wide_loop.hpp"

namespace bitgb {

// Rows up to this long get code of their own.
inline constexpr uint32_t kUnrolledLength = 8;

// Whether the 64 rows that begin at these offsets all have that length.
template <class I>
bool all_have_length(const I* offsets, I length) {
  if (offsets[64] - offsets[0] != 64 * length) return false;
  return run_wide(64, [=] {
    I differences = 0;
    for (size_t row = 0; row < 64; ++row) differences |= (offsets[row + 1] - offsets[row]) ^ length;
    return differences == 0;
  });
}

// The fold of x at `Count` columns.
template <class Fold, uint32_t Count, class Lane, class I>
[[gnu::always_inline]] inline Lane fold_terms(const Lane* x, const I* columns) {
  if constexpr (Count == 1) {
    return x[*columns];
  } else {
    constexpr uint32_t kHead = Count <= 4 ? Count - 1 : Count / 2;
    return Fold::apply(fold_terms<Fold, kHead>(x, columns),
                       fold_terms<Fold, Count - kHead>(x, columns + kHead));
  }
}

}  // namespace bitgb
