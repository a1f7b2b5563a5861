// A product with a diagonal operand has one term for each entry of the other, and shares its
// pattern.
#include "cpu/primitives/batch_multiply.hpp"
#include "cpu/spgemm/kernels.hpp"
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

}  // namespace

Content diagonal(const Product& product, Side side) {
  const Side other = side == Side::Left ? Side::Right : Side::Left;
  const PatternRef& pattern = factor_of(product, other).content->pattern;
  const Type& type = product.add->type();
  const bool scale_varies = !is_structure(product, side);
  const bool iso = !scale_varies && is_structure(product, other);
  const Index count = iso ? 1 : pattern->entries();
  Buffer values(array_bytes(count, type.size));
  parallel_ranges(count, count, [&, terms = values.edit()](Index begin, Index end) {
    BatchMultiply batch(product, std::min(BatchMultiply::cached_terms(product), end - begin));
    Workspace listed(batch.capacity() * sizeof(Index), Workspace::Fill::Anything);
    for (Index first = begin; first < end; first += batch.capacity()) {
      const Index size = std::min(batch.capacity(), end - first);
      if (scale_varies) {
        pattern->compressed().visit([&]<class I>(CsrView<I> rows) {
          if (side == Side::Left) list_rows(rows, {first, first + size}, listed.as<I>());
          batch.take(side, side == Side::Left ? listed.as<I>() : rows.columns + first, size);
        });
      }
      batch.take_run(other, first, size);
      batch.multiply_into(terms + first * type.size, size);
    }
  });
  return {&type, pattern, std::move(values), iso};
}

}  // namespace bitgb::spgemm
