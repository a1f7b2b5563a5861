// SpMSpV with values. The vector is cut into parts of about equal edges, each thread sums a part in
// an accumulator of its own, and the parts are added up in a fixed tree.
#include "cpu/ewise/update.hpp"
#include "cpu/index/submatrix.hpp"
#include "cpu/primitives/lines.hpp"
#include "cpu/spgemm/kernels.hpp"
#include "cpu/spmspv/kernels.hpp"
#include "storage/convert.hpp"
#include "support/parallel.hpp"

namespace bitgb::spmspv {
namespace {

// The left operand with each row cut into `parts` rows of about equal work.
Content with_rows_split(const Product& product, Index parts) {
  Content left = as_sparse(product.left, false);
  const Lines lines(*left.pattern);
  const Lines right(*product.right.pattern);
  List<Index> cuts{0};
  for (Index row = 0; row < product.rows(); ++row) {
    const Extent line = lines.extent(row);
    Index work = 0;
    lines.for_each(line, [&](Index, Index inner) { work += right.find_row(inner).size(); });
    Index at = line.begin;
    Index done = 0;
    for (Index part = 1; part < parts; ++part) {
      while (done < work / parts * part) done += right.find_row(lines.column(line, at++)).size();
      cuts.push_back(at);
    }
    cuts.push_back(line.end);
  }
  left.pattern = lines.compressed().visit([&]<class I>(CsrView<I>) {
    Array<I> offsets(cuts.size());
    std::ranges::copy(cuts, offsets.edit());
    return Pattern::sparse(cuts.size() - 1, product.inner(),
                           CsrArrays::plain(offsets, Array<I>(lines.compressed().columns)));
  });
  return left;
}

}  // namespace

Content valued(const spgemm::ValuedProduct& product, spgemm::MakeAccumulator accumulator) {
  const Index parts = product.parts;
  if (parts == 1) return spgemm::saxpy(product, accumulator);
  spgemm::ValuedProduct split = product;
  split.left = with_rows_split(product, parts);
  split.mask = {};
  split.skips_forbidden = false;
  const Content partial = spgemm::saxpy(split, accumulator);

  List<Content> sums(parts);
  run_tasks(parts, static_cast<int>(parts), [&](size_t part, int /*thread*/) {
    const IndexList rows =
        IndexList::stride(part, split.rows() - 1, parts).within(split.rows(), "row");
    sums[part] = with_mask(
        as_sparse(submatrix(partial, rows, IndexList::all().within(product.cols(), "column"))),
        product.mask);
  });
  for (Index gap = 1; gap < parts; gap *= 2) {
    const Index pairs = ceil_div(parts - gap, 2 * gap);
    run_tasks(pairs, static_cast<int>(pairs), [&](size_t pair, int /*thread*/) {
      Content& sum = sums[2 * gap * pair];
      sum = updated(std::move(sum),
                    {nullptr, Expression::copy(sums[2 * gap * pair + gap]), product.add->op});
    });
  }
  return sums[0];
}

}  // namespace bitgb::spmspv
