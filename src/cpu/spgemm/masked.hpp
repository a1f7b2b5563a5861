// What the two kernels of masked SpGEMM on patterns share.
#pragma once

#include "cpu/spgemm/kernels.hpp"

namespace bitgb::spgemm {

using Csr32 = CsrView<uint32_t>;
using Columns = std::span<const uint32_t>;

// A pattern with 32-bit indices, and a stored row for each row.
CsrArrays plain_csr(const PatternRef& pattern);

struct MaskedPatterns {
  explicit MaskedPatterns(const PatternProduct& product);

  CsrArrays arrays[3];
  Csr32 left;
  Csr32 right;
  Csr32 mask;  // may be hypersparse
  Index inner;
  Index cols;
};

// The result, from a count for each entry of the mask.
Content nonzero_counts(const PatternProduct& product, Array<uint32_t> counts);

inline Index mean_length(const Csr32& rows) { return 1 + rows.entries() / rows.stored_rows; }
inline Columns row_at(const Csr32& rows, Index row) { return rows.columns_of(rows.extent(row)); }

// Calls visit for each column of the row within [lowest, highest], and for some outside.
template <class Visit>
void for_columns_near(Columns row, uint32_t lowest, uint32_t highest, Visit&& visit) {
  constexpr ptrdiff_t kStride = 8;
  constexpr size_t kShortestSearched = 32;  // in a shorter row, a search costs more than it saves
  const uint32_t* at = row.data();
  const uint32_t* end = at + row.size();
  if (row.size() >= kShortestSearched && row[kShortestSearched / 2] < lowest) {
    at = std::lower_bound(at, end, lowest);
  }
  for (; end - at >= kStride; at += kStride) {
    if (*at > highest) return;
    for (ptrdiff_t lane = 0; lane < kStride; ++lane) visit(at[lane]);
  }
  for (; at < end; ++at) visit(*at);
}

// Brings the rows that the entries after `at` name into cache.
inline void fetch_ahead(const Csr32& naming, Index at, Index end, const Csr32& named) {
  constexpr Index kLookahead = 8;  // for a row; its offset is fetched twice as far ahead
  if (at + 2 * kLookahead >= end) return;
  __builtin_prefetch(named.offsets + naming.columns[at + 2 * kLookahead]);
  __builtin_prefetch(named.columns + named.offsets[naming.columns[at + kLookahead]]);
}

}  // namespace bitgb::spgemm
