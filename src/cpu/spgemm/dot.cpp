// SpGEMM with values by dot products, at the entries of a sparse pattern.
#include "cpu/primitives/lines.hpp"
#include "cpu/spgemm/kernels.hpp"
#include "storage/filter.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"

namespace bitgb::spgemm {
namespace {

// The pairs of a stored row and a stored column that a missing or complemented mask allows.
PatternRef stored_pairs(const Product& product) {
  const Lines left(*product.left.pattern);
  const Lines right(*product.right.pattern);
  Array<Index> columns(saturated_area(left.stored_rows(), right.stored_rows()));
  Array<Index> ids(left.stored_rows());
  Array<Index> offsets(left.stored_rows() + 1);
  Index* next = columns.edit();
  Index* id = ids.edit();
  Index* offset = offsets.edit();
  offset[0] = 0;
  for (Index stored = 0; stored < left.stored_rows(); ++stored) {
    id[stored] = left.row_of(stored);
    const Index count = left.extent(stored).size() != 0 ? right.stored_rows() : 0;
    for (Index other = 0; other < count; ++other) {
      const Index col = right.row_of(other);
      if (!product.mask || !product.mask.pattern->find(id[stored], col)) *next++ = col;
    }
    offset[stored + 1] = next - columns.data();
  }
  const CsrArrays pairs = CsrArrays::hypersparse(ids, offsets, columns);
  const bool wide = needs_wide(product.rows(), product.cols(), pairs.entries());
  return Pattern::sparse(product.rows(), product.cols(),
                         pairs.with_width(wide).with_hyper(left.is_hyper(), product.rows()));
}

}  // namespace

Content dot(const ValuedProduct& product) {
  const PatternRef places =
      product.mask.is_positive() ? sparse_pattern(product.mask.pattern) : stored_pairs(product);
  const Type& type = product.add->type();
  const Index count = places->entries();
  Buffer values(array_bytes(count, type.size));
  std::byte* sums = values.edit();
  auto found = Array<Word>::zeroed(words_for(count));
  Word* bits = found.edit();
  PerThread<DotRow> rows(product.threads);
  for_short_ranges(count, product.threads, [&](Extent range, int thread) {
    DotRow& dots = rows.get(thread, [&] { return dot_row(product); });
    std::array<Index, 64> listed;
    places->compressed().visit([&](auto view) {
      for_row_parts(view, range, [&](Index row, Extent part) {
        dots.select(row);
        for_word_runs(part, [&](Index first, Index length) {
          std::copy_n(view.columns + first, length, listed.data());
          const Targets targets{low_bits(length), 0, listed.data()};
          bits[first / 64] |= dots.compute(targets, sums + first * type.size) << first % 64;
        });
      });
    });
  });
  return Filter(places, std::move(found))({&type, places, std::move(values)});
}

}  // namespace bitgb::spgemm
