// Sorting tuples into compressed rows.
#pragma once

#include "storage/content.hpp"

namespace bitgb {

// In the pattern's terms: for a matrix held by column, `rows` are its column indices.
template <class I>
struct TupleLists {
  const I* rows;  // null if all are 0, as for a vector
  const I* cols;
  Index count;
};
using TupleIndices = TupleLists<Index>;

struct SortedTuples {
  PatternRef pattern;
  // The tuples by row, then column, then input order. Empty if they came in that order.
  Array<Index> order;
  // Entry p stands for the sorted tuples first[p] to first[p + 1]. Empty without duplicates.
  Array<Index> first;

  bool has_duplicates() const { return first.size() != 0; }
  Index tuple(Index rank) const { return order.size() != 0 ? order[rank] : rank; }
  Index last_tuple_of(Index entry) const {
    return tuple(has_duplicates() ? first[entry + 1] - 1 : entry);
  }
};

// Whether a place needs all its tuples, or only the last. Dropping the others saves memory.
enum class Repeats : bool { Keep, MayDrop };

// Memory follows the tuples, not the dimensions. A bad index is GrB_INDEX_OUT_OF_BOUNDS, and
// `by_col` only words its message.
SortedTuples sort_tuples(TupleIndices tuples, Index rows, Index cols, bool by_col);
// The same for one tuple or more of either width, with rows that are always hypersparse.
template <class I>
SortedTuples sort_to_hypersparse(TupleLists<I> tuples, Index rows, Index cols, bool by_col,
                                 Repeats repeats);

// Whether sorting takes only a word for each tuple, and not three or more.
bool sorts_in_words(Index rows, Index cols, Index tuples);

// The entries of a sparse pattern, or of its transpose, taken as tuples.
SortedTuples sort_entries(const Pattern& pattern, bool transposed);
// The value of each entry's last tuple. Shares the array if that changes nothing.
Buffer last_values(SortedTuples sorted, const Buffer& values, size_t size);

// Whether an array of columns, borrowed or not, may be put in order where it is.
enum class Columns : bool { ReadOnly, MaySort };

// Sorts each row of a sparse matrix whose columns may be in any order. Of a repeated column the
// last value stays. Shares the arrays if they are sorted already.
Content with_sorted_rows(Content jumbled, Columns columns);

}  // namespace bitgb
