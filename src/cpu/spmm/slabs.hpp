// The one-pass kernels read a graph's rows in order, and spend a vector operation on each edge,
// which tiles cannot shorten. So a graph that is kept as tiles is decoded for them a slab at a
// time.
#pragma once

#include "storage/views.hpp"

namespace bitgb::spmm {

// Calls visit once with all the rows, or for each slab of them.
inline void for_slabs_of(const Pattern& graph, int threads,
                         FunctionRef<void(const CsrArrays&)> visit) {
  constexpr Index kEntriesPerThread = Index{1} << 17;  // which stay in cache until they are read
  if (!graph.is_kept_as_tiles()) return visit(graph.compressed());
  for_each_slab(*tiles_of(graph, graph.run_size()), threads * kEntriesPerThread,
                [&](const CsrArrays& rows) { visit(rows); });
}

}  // namespace bitgb::spmm
