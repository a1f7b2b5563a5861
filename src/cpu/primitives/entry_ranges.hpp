// Sharing out the entries of a mask among threads, whatever rows they are in.
#pragma once

#include "storage/csr/csr.hpp"
#include "support/function_ref.hpp"

namespace bitgb {

// Calls run(range, thread) on ranges that cover [0, count) and begin at multiples of 64. They are
// many and short, since the work of each place is not known.
void for_short_ranges(Index count, int threads, FunctionRef<void(Extent, int)> run);

// Calls visit(row, part) for each row's part of a non-empty range of entries.
template <class I, class Visit>
void for_row_parts(const CsrView<I>& rows, Extent entries, Visit&& visit) {
  Index stored = rows.stored_row_at(entries.begin);
  for (Index begin = entries.begin; begin < entries.end; ++stored) {
    const Index end = std::min<Index>(rows.offsets[stored + 1], entries.end);
    if (begin < end) visit(rows.row_of(stored), Extent{begin, end});
    begin = end;
  }
}

// Cuts [begin, end) at each multiple of 64, and calls visit(first, count) for each run.
template <class Visit>
void for_word_runs(Extent range, Visit&& visit) {
  for (Index first = range.begin; first < range.end;) {
    const Index count = std::min(range.end - first, 64 - first % 64);
    visit(first, count);
    first += count;
  }
}

}  // namespace bitgb
