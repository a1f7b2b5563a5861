// Sharing out the entries of a mask among threads, whatever rows they are in.
#pragma once

#include "storage/rows.hpp"
#include "support/function_ref.hpp"

namespace bitgb::csr {

// Calls run(range, thread) on ranges that cover [0, count) and begin at multiples of 64. They are
// many and short, since the work of each place is not known.
void for_short_ranges(Index count, int threads, FunctionRef<void(Extent, int)> run);

// Calls visit(row, part) for each row's part of a non-empty range of entries.
template <class I, class Visit>
void for_row_parts(const RowsView<I>& rows, Extent entries, Visit&& visit) {
  Index slot = rows.slot_at(entries.begin);
  for (Index begin = entries.begin; begin < entries.end; ++slot) {
    const Index end = std::min<Index>(rows.offsets[slot + 1], entries.end);
    if (begin < end) visit(rows.row_of(slot), Extent{begin, end});
    begin = end;
  }
}

}  // namespace bitgb::csr
