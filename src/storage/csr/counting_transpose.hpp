// The transpose of compressed rows, by counting sorts on their columns.
#pragma once

#include "storage/transpose.hpp"

namespace bitgb {

// A result with at most so many entries stays in the cache.
inline constexpr Index kCachedTransposeEntries = Index{1} << 20;

// For a pass in which each thread needs a counter for every column, and so has to repay those.
int threads_with_counters(Index entries, Index cols);

// Both take a sparse pattern with entries, and values of `size` bytes, which may be 0.
Transposed transpose_by_counting(const Pattern& pattern, const Buffer& values, size_t size);
// Faster where the entries are many and scattered.
Transposed transpose_by_buckets(const Pattern& pattern, const Buffer& values, size_t size);

}  // namespace bitgb
