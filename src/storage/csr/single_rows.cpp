#include "storage/csr/single_rows.hpp"

#include <cstring>
#include <numeric>

#include "storage/convert.hpp"
#include "storage/kept_tiles.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Pieces that have an entry for every so many slots are stacked as a bitmap.
constexpr Index kBitmapSpacing = 8;

Buffer borrow_values(const Content& matrix, Extent run) {
  if (matrix.iso) return matrix.values;
  return Buffer::borrow(matrix.value(run.begin), run.size() * matrix.type->size);
}

bool has_any_bit(const Word* words, Index begin, Index end) {
  for (Index at = begin; at < end; at += 64) {
    if (load_bits(words, at, std::min<Index>(64, end - at)) != 0) return true;
  }
  return false;
}

// The one value of all the pieces' entries, or null.
const std::byte* common_value(std::span<const Content> pieces) {
  const std::byte* value = nullptr;
  for (const Content& piece : pieces) {
    if (piece.nvals() == 0) continue;
    if (!piece.iso ||
        (value != nullptr && std::memcmp(value, piece.value(0), piece.type->size) != 0))
      return nullptr;
    value = piece.value(0);
  }
  return value;
}

void copy_values(const Content& piece, std::byte* to) {
  const Index slots = piece.pattern->value_slots();
  if (piece.nvals() == 0) return;
  if (piece.iso) return fill_values(to, piece.value(0), slots, piece.type->size);
  std::memcpy(to, piece.value(0), slots * piece.type->size);
}

// A value size of 0 leaves the values out.
template <class I>
Content stack_sparse(std::span<const Content> pieces, std::span<const Index> ids, Index row_count,
                     Index entries, size_t size) {
  Array<I> rows(ids.size());
  Array<I> offsets(ids.size() + 1);
  Array<I> columns(entries);
  Buffer values(array_bytes(entries, size));
  std::copy(ids.begin(), ids.end(), rows.edit());
  I* offset = offsets.edit();
  offset[0] = 0;
  for (size_t at = 0; at < pieces.size(); ++at) offset[at + 1] = offset[at] + pieces[at].nvals();
  run_tasks(pieces.size(), threads_for(work_per_indexed_entry() * entries),
            [&, column = columns.edit(), value = values.edit()](size_t at, int /*thread*/) {
              const Content piece = as_sparse(pieces[at]);
              piece.pattern->compressed().visit(
                  [&](auto row) { std::copy_n(row.columns, piece.nvals(), column + offset[at]); });
              if (size != 0) copy_values(piece, value + offset[at] * size);
            });
  CsrArrays stacked =
      CsrArrays::hypersparse(std::move(rows), std::move(offsets), std::move(columns));
  if (ids.size() == row_count) stacked = stacked.with_hyper(false, row_count);
  return {pieces[0].type, Pattern::sparse(row_count, pieces[0].ncols(), std::move(stacked)),
          std::move(values)};
}

Content stack_bitmap(std::span<const Content> pieces, std::span<const Index> ids, Index row_count,
                     Index entries, size_t size) {
  const Index cols = pieces[0].ncols();
  Buffer values(array_bytes(row_count * cols, size));
  List<PatternRef> rows(pieces.size());
  run_tasks(pieces.size(), threads_for(row_count * cols / 4),
            [&, value = values.edit()](size_t at, int /*thread*/) {
              const Content piece = as_bitmap(pieces[at]);
              if (size != 0) copy_values(piece, value + ids[at] * cols * size);
              rows[at] = piece.pattern;
            });
  // Rows share words, so one thread writes the bits. The spare word takes the last row's overhang.
  auto bits = Array<Word>::zeroed(words_for(row_count * cols) + 1);
  for (size_t at = 0; at < pieces.size(); ++at) {
    Word* to = bits.edit() + ids[at] * cols / 64;
    const Index shift = ids[at] * cols % 64;
    for (Index word = 0; word < words_for(cols); ++word) {
      to[word] |= rows[at]->bits()[word] << shift;
      if (shift != 0) to[word + 1] |= rows[at]->bits()[word] >> (64 - shift);
    }
  }
  bits.truncate(bits.size() - 1);
  return {pieces[0].type, Pattern::bitmap(row_count, cols, std::move(bits), entries),
          std::move(values)};
}

// So many copies of an array's first bytes.
Buffer repeated_bytes(const Buffer& array, size_t bytes, Index count) {
  Buffer copies(array_bytes(count, bytes));
  const int threads = threads_for(copies.size() / 16);
  run_tasks(threads, threads, [&, to = copies.edit()](size_t part, int /*thread*/) {
    const Index first = count * part / threads;
    fill_values(to + first * bytes, array.data(), count * (part + 1) / threads - first, bytes);
  });
  return copies;
}

}  // namespace

List<Index> rows_in_use(const Pattern& pattern) {
  if (pattern.is_sparse()) {
    return pattern.compressed().without_empty_rows().visit(
        [](auto view) { return List<Index>(view.ids, view.ids + view.stored_rows); });
  }
  List<Index> rows;
  rows.reserve(pattern.rows());
  for (Index row = 0; row < pattern.rows(); ++row) {
    if (pattern.is_full() ||
        has_any_bit(pattern.bits(), row * pattern.cols(), (row + 1) * pattern.cols()))
      rows.push_back(row);
  }
  return rows;
}

Index entries_in_rows(const Pattern& pattern, std::span<const Index> rows) {
  return pattern.compressed().visit([&](auto view) {
    Index entries = 0;
    for (const Index row : rows) entries += row < pattern.rows() ? view.find_row(row).size() : 0;
    return entries;
  });
}

Content only_rows(const Content& matrix, std::span<const Index> rows, Index nrows, Index ncols) {
  const Pattern& pattern = *matrix.pattern;
  const Index entries = entries_in_rows(pattern, rows);
  if (entries == 0) return Content::empty(*matrix.type, nrows, ncols, matrix.by_col);
  const size_t size = matrix.iso ? 0 : matrix.type->size;
  Content result = matrix;
  if (size != 0) result.values = Buffer(array_bytes(entries, size));
  CsrArrays arrays = pattern.compressed().visit([&]<class I>(CsrView<I> view) {
    Array<I> ids(rows.size());
    Array<I> offsets(rows.size() + 1);
    Array<I> columns(entries);
    Index stored = 0;
    Index next = 0;
    for (const Index row : rows) {
      const Extent run = row < pattern.rows() ? view.find_row(row) : Extent{};
      if (run.size() == 0) continue;
      ids.edit()[stored] = static_cast<I>(row);
      offsets.edit()[stored++] = static_cast<I>(next);
      std::ranges::copy(view.columns_of(run), columns.edit() + next);
      if (size != 0)
        std::memcpy(result.values.edit() + next * size, matrix.value(run.begin), run.size() * size);
      next += run.size();
    }
    offsets.edit()[stored] = static_cast<I>(next);
    ids.truncate(stored);
    offsets.truncate(stored + 1);
    return CsrArrays::hypersparse(std::move(ids), std::move(offsets), std::move(columns));
  });
  if (matrix.by_col) std::swap(nrows, ncols);
  result.pattern =
      Pattern::sparse(nrows, ncols, arrays.with_width(needs_wide(nrows, ncols, entries)));
  return result;
}

Content enlarged(Content matrix, Index nrows, Index ncols) {
  if (matrix.by_col) std::swap(nrows, ncols);
  if (matrix.pattern->is_kept_as_tiles()) {
    matrix.pattern = Pattern::kept(TileRuns::of(*matrix.pattern)->enlarged(nrows, ncols));
    return matrix;
  }
  const CsrArrays& rows = matrix.pattern->compressed();
  // Hypersparse rows need no offsets for the new ones. The format policy may bring those back.
  matrix.pattern = Pattern::sparse(
      nrows, ncols, rows.with_hyper(rows.hyper || nrows != matrix.pattern->rows(), 0));
  return matrix;
}

Content row_of(const Content& matrix, Index row) {
  const Pattern& pattern = *matrix.pattern;
  const Index cols = pattern.cols();
  if (pattern.rows() == 1) return matrix;
  Content result{matrix.type, nullptr, {}, matrix.iso};
  Extent run{row * cols, (row + 1) * cols};
  if (pattern.is_full()) {
    result.pattern = Pattern::full(1, cols);
  } else if (pattern.is_bitmap()) {
    Array<Word> bits(words_for(cols));
    Word* to = bits.edit();
    for (Index at = 0; at < cols; at += 64)
      to[at / 64] = load_bits(pattern.bits(), run.begin + at, std::min<Index>(64, cols - at));
    const Index entries = count_bits(to, bits.size());
    result.pattern = Pattern::bitmap(1, cols, std::move(bits), entries);
  } else {
    pattern.compressed().visit([&]<class I>(CsrView<I> rows) {
      run = rows.find_row(row);
      result.pattern = Pattern::sparse(1, cols,
                                       CsrArrays::single(Array<I>(Buffer::borrow(
                                           rows.columns + run.begin, run.size() * sizeof(I)))));
    });
  }
  result.values = borrow_values(matrix, run);
  return result;
}

Content repeated_row(Content row, Index count) {
  constexpr Index kShortestStackedRow = 1024;  // a shorter one does not repay being a piece
  const Index cols = row.ncols();
  const Index length = row.nvals();
  if (length == 0) return Content::empty(*row.type, count, cols, false);
  row = with_iso_detected(std::move(row));
  if (length != cols && length > cols / kBitmapSpacing && cols >= kShortestStackedRow) {
    Array<Index> ids(count);
    std::iota(ids.edit(), ids.edit() + count, 0);
    return stack_rows(List<Content>(count, as_bitmap(std::move(row))), ids, count);
  }
  row = length == cols ? as_full(std::move(row)) : as_sparse(std::move(row));
  if (!row.iso) row.values = repeated_bytes(row.values, length * row.type->size, count);
  if (length == cols) {
    row.pattern = Pattern::full(count, cols);
    return row;
  }
  const bool wide = needs_wide(count, cols, saturated_area(count, length));
  const Buffer columns = row.pattern->compressed().with_width(wide).columns;
  row.pattern = Pattern::sparse(
      count, cols, with_index_type(wide, [&]<class I>(I /*index*/) {
        Array<I> offsets(count + 1);
        parallel_ranges(count + 1, count / 4, [=, to = offsets.edit()](Index begin, Index end) {
          for (Index at = begin; at < end; ++at) to[at] = static_cast<I>(at * length);
        });
        return CsrArrays::plain(std::move(offsets),
                                Array<I>(repeated_bytes(columns, length * sizeof(I), count)));
      }));
  return row;
}

Content stack_rows(std::span<const Content> pieces, std::span<const Index> ids, Index row_count) {
  const Type& type = *pieces[0].type;
  const Index cols = pieces[0].ncols();
  Index entries = 0;
  for (const Content& piece : pieces) entries += piece.nvals();
  const std::byte* only_value = common_value(pieces);
  const size_t size = only_value != nullptr ? 0 : type.size;
  Content stacked =
      entries > saturated_area(row_count, cols) / kBitmapSpacing
          ? stack_bitmap(pieces, ids, row_count, entries, size)
          : with_index_type(needs_wide(row_count, cols, entries), [&](auto index) {
              return stack_sparse<decltype(index)>(pieces, ids, row_count, entries, size);
            });
  return only_value != nullptr ? Content::iso_on(stacked.pattern, {&type, only_value}, false)
                               : stacked;
}

}  // namespace bitgb
