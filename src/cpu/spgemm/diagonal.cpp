// A product with a diagonal operand has one term for each entry of the other, and shares its
// pattern. Where the diagonal has gaps, as a graph database's label has, it first selects rows or
// columns.
#include "cpu/primitives/batch_multiply.hpp"
#include "cpu/primitives/bitmaps.hpp"
#include "cpu/primitives/walk.hpp"
#include "cpu/spgemm/kernels.hpp"
#include "storage/convert.hpp"
#include "storage/filter.hpp"
#include "support/parallel.hpp"

namespace bitgb::spgemm {
namespace {

// The row of each of a range of entries. Rows are marked where they begin and then carried along,
// so that no branch depends on their lengths.
template <class I>
void list_rows(CsrView<I> rows, Extent entries, I* listed) {
  std::fill_n(listed, entries.size(), 0);
  Index stored = rows.stored_row_at(entries.begin);
  listed[0] = rows.row_of(stored);
  while (rows.offsets[++stored] < entries.end)
    listed[rows.offsets[stored] - entries.begin] = rows.row_of(stored);
  I row = 0;
  for (Index at = 0; at < entries.size(); ++at) listed[at] = row = std::max(row, listed[at]);
}

// The diagonal as one bitmap row, so that an entry's index is the position of its value.
Content spread_diagonal(Content diagonal) {
  const Index size = diagonal.pattern->rows();
  diagonal.pattern = diagonal.pattern->compressed().visit([&]<class I>(CsrView<I> rows) {
    Array<I> columns(Buffer::borrow(rows.columns, rows.entries() * sizeof(I)));
    return Pattern::sparse(1, size, CsrArrays::single(std::move(columns)));
  });
  return as_bitmap(std::move(diagonal));
}

// The entries whose row, for Side::Left, or else whose column has its bit.
Content select_lines(const Content& matrix, Side side, const Word* selected) {
  const Index entries = matrix.nvals();
  auto marks = Array<Word>::zeroed(words_for(entries));
  matrix.pattern->compressed().visit([&, words = marks.edit()](auto rows) {
    parallel_ranges(entries, entries, [&](Index begin, Index end) {
      if (side == Side::Left) {
        return for_row_parts(rows, {begin, end}, [&](Index row, Extent part) {
          if (test_bit(selected, row)) set_bit_range(words, part.begin, part.end);
        });
      }
      for_word_runs({begin, end}, [&](Index first, Index count) {
        Word word = 0;
        for (Index k = 0; k < count; ++k)
          word |= Word{test_bit(selected, rows.columns[first + k])} << k;
        words[first / 64] = word;
      });
    });
  });
  return Filter(matrix.pattern, std::move(marks))(matrix);
}

// The diagonal has a value at each index that the other operand's entries meet.
Content scale(const Product& product, Side side) {
  const Side other = side == Side::Left ? Side::Right : Side::Left;
  const PatternRef& pattern = factor_of(product, other).content->pattern;
  const Type& type = product.add->type();
  const bool scale_varies = !factor_of(product, side).is_constant();
  const bool reads_indices = product.multiply->reads_indices;
  const bool iso = !scale_varies && factor_of(product, other).is_constant() && !reads_indices;
  const Index count = iso ? 1 : pattern->entries();
  Buffer values(array_bytes(count, type.size));
  parallel_ranges(count, count, [&, terms = values.edit()](Index begin, Index end) {
    BatchMultiply batch(product, std::min(BatchMultiply::cached_terms(product), end - begin));
    Workspace listed(2 * batch.capacity() * sizeof(Index), Workspace::Fill::Anything);
    for (Index first = begin; first < end; first += batch.capacity()) {
      const Index size = std::min(batch.capacity(), end - first);
      if (scale_varies) {
        pattern->compressed().visit([&]<class I>(CsrView<I> rows) {
          if (side == Side::Left) list_rows(rows, {first, first + size}, listed.as<I>());
          batch.take(side, side == Side::Left ? listed.as<I>() : rows.columns + first, size);
        });
      }
      batch.take_run(other, first, size);
      Index* rows = listed.as<Index>();
      Index* cols = rows + batch.capacity();
      if (reads_indices) write_coordinates(*pattern, {first, first + size}, rows, cols);
      const BinaryCoordinates at =
          coordinates_of(product, rows, side == Side::Left ? rows : cols, cols);
      batch.multiply_into(terms + first * type.size, size, &at);
    }
  });
  return {&type, pattern, std::move(values), iso};
}

}  // namespace

Content diagonal(const Product& product, Side side) {
  if (factor_of(product, side).content->nvals() == product.inner()) return scale(product, side);
  Product selected = product;
  Content& factors = side == Side::Left ? selected.left : selected.right;
  Content& other = side == Side::Left ? selected.right : selected.left;
  // Values that no one reads need not be moved.
  factors.iso = factor_of(product, side).is_constant();
  other.iso = factor_of(product, side == Side::Left ? Side::Right : Side::Left).is_constant();
  const Content spread = spread_diagonal(factors);
  factors.values = spread.values;
  other = select_lines(other, side, spread.pattern->bits());
  if (other.nvals() != 0) return scale(selected, side);
  return Content::empty(product.add->type(), product.rows(), product.cols(), false);
}

}  // namespace bitgb::spgemm
