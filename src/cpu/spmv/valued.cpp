// SpMV with values: a dot product for each output that the mask allows, 64 outputs at a time.
#include "cpu/spmv/kernels.hpp"
#include "support/parallel.hpp"

namespace bitgb::spmv {

Content valued(const spgemm::ValuedProduct& product) {
  const Type& type = product.add->type();
  const Index cols = product.cols();
  const Index area = saturated_area(product.rows(), cols);
  Buffer values(array_bytes(area, type.size));
  std::byte* sums = values.edit();
  Array<Word> places = allowed_cells(product.mask, product.rows(), cols);
  Word* bits = places.edit();
  PerThread<spgemm::DotRow> rows(product.threads);
  for_short_ranges(area, product.threads, [&](Extent range, int thread) {
    spgemm::DotRow& dots = rows.get(thread, [&] { return dot_row(product); });
    for (Index row = range.begin / cols; row * cols < range.end; ++row) {
      dots.select(row);
      const Extent part{std::max(range.begin, row * cols), std::min(range.end, (row + 1) * cols)};
      for_word_runs(part, [&](Index first, Index count) {
        const Word wanted = load_bits(bits, first, count);
        if (wanted == 0) return;
        const Word found =
            dots.compute({wanted, first - row * cols, nullptr}, sums + first * type.size);
        bits[first / 64] ^= (wanted ^ found) << first % 64;
      });
    }
  });
  const Index entries = count_bits(bits, places.size());
  return {&type,
          entries == area ? Pattern::full(product.rows(), cols)
                          : Pattern::bitmap(product.rows(), cols, std::move(places), entries),
          std::move(values)};
}

}  // namespace bitgb::spmv
