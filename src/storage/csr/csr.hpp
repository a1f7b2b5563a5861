// Compressed sparse row (CSR), with 32-bit ("narrow") or 64-bit ("wide") indices. In the
// hypersparse form, DCSR (Buluç and Gilbert, 2008), only the rows that `ids` lists are stored.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "support/buffer.hpp"

namespace bitgb {

// Signed gathers reach this far.
inline constexpr Index kNarrowLimit = INT32_MAX;

constexpr bool needs_wide(Index rows, Index cols, Index entries) {
  return std::max({rows, cols, entries}) > kNarrowLimit;
}

// Calls visit with a value of the index type.
template <class Visit>
decltype(auto) with_index_type(bool wide, Visit&& visit) {
  return wide ? visit(uint64_t{}) : visit(uint32_t{});
}

// Galloping search: the first place in [at, end) whose key is not below `key`, in time logarithmic
// in its distance from `at`.
template <class I>
inline Index gallop(const I* keys, Index at, Index end, Index key) {
  constexpr Index kStride = 4;
  if (at + kStride <= end && keys[at + kStride - 1] >= key) {
    return at + (keys[at] < key) + (keys[at + 1] < key) + (keys[at + 2] < key);
  }
  Index step = kStride;
  for (; at + step <= end && keys[at + step - 1] < key; step *= 2) at += step;
  return std::lower_bound(keys + at, keys + std::min(end, at + step), key) - keys;
}

// CSR as a kernel reads it. `stored` numbers the stored rows, and `row` those of the matrix.
template <class I>
struct CsrView {
  using IndexType = I;
  const I* ids;  // null unless hypersparse
  const I* offsets;
  const I* columns;
  Index stored_rows;

  Index entries() const { return offsets[stored_rows]; }
  Index row_of(Index stored) const { return ids != nullptr ? ids[stored] : stored; }
  Extent extent(Index stored) const { return {offsets[stored], offsets[stored + 1]}; }
  std::span<const I> columns_of(Extent at) const { return {columns + at.begin, at.size()}; }
  // The first stored row that is not below `row`.
  Index stored_row_from(Index row) const {
    return ids != nullptr ? std::lower_bound(ids, ids + stored_rows, row) - ids : row;
  }
  // Empty for a row that is not stored.
  Extent find_row(Index row) const {
    if (ids == nullptr) return extent(row);
    const Index stored = stored_row_from(row);
    return stored < stored_rows && ids[stored] == row ? extent(stored) : Extent{};
  }
  // The stored row that holds an entry.
  Index stored_row_at(Index position) const {
    return std::upper_bound(offsets, offsets + stored_rows, position) - offsets - 1;
  }
  // Where part `part` begins, when the stored rows are cut into parts of about equal entries.
  Index split(size_t part, size_t parts) const {
    if (part == 0 || part >= parts) return part == 0 ? 0 : stored_rows;
    return std::lower_bound(offsets, offsets + stored_rows, entries() * part / parts) - offsets;
  }
};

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

// Columns rise strictly within a row, and ids too; a listed row may be empty. All three arrays
// have one width. Narrow is used wherever it fits, except that a caller's arrays stay as they
// came, so wide rows may have small dimensions. The buffers may be longer than needed.
struct CsrArrays {
  Buffer ids;
  Buffer offsets;
  Buffer columns;
  Index stored_rows = 0;
  bool hyper = false;
  bool wide = false;

  template <class I>
  static CsrArrays plain(Array<I> offsets, Array<I> columns) {
    const Index stored_rows = offsets.size() - 1;
    return {{},
            std::move(offsets).buffer(),
            std::move(columns).buffer(),
            stored_rows,
            false,
            sizeof(I) == 8};
  }
  template <class I>
  static CsrArrays hypersparse(Array<I> ids, Array<I> offsets, Array<I> columns) {
    CsrArrays rows = plain(std::move(offsets), std::move(columns));
    rows.ids = std::move(ids).buffer();
    rows.hyper = true;
    return rows;
  }
  template <class I>
  static CsrArrays single(Array<I> columns) {
    Array<I> offsets(2);
    I* bounds = offsets.edit();
    bounds[0] = 0;
    bounds[1] = static_cast<I>(columns.size());
    return plain(std::move(offsets), std::move(columns));
  }

  template <class I>
  CsrView<I> view() const {
    return {hyper ? ids.as<I>() : nullptr, offsets.as<I>(), columns.as<I>(), stored_rows};
  }
  // Calls visit with the CsrView of the right width.
  template <class Visit>
  decltype(auto) visit(Visit&& visit) const {
    return wide ? visit(view<uint64_t>()) : visit(view<uint32_t>());
  }

  Index entries() const {
    return visit([](auto rows) { return rows.entries(); });
  }
  // Shares the arrays if the width is already that. Narrowing needs indices that fit.
  CsrArrays with_width(bool to_wide) const;
  // Stores only the rows that have entries, or all `row_count` of them. Shares the columns.
  CsrArrays with_hyper(bool to_hyper, Index row_count) const;
  // The first of those, even if the rows are hypersparse already.
  CsrArrays without_empty_rows() const;
  size_t bytes() const { return ids.size() + offsets.size() + columns.size(); }
};

}  // namespace bitgb
