#include "plan/shapes.hpp"

#include "plan/costs.hpp"
#include "plan/kernel.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Whether some stored rows have no entry off the diagonal. A row's first entry shows that for all
// but its length. The pattern has an entry.
template <class I>
bool is_diagonal_in(CsrView<I> rows, Index begin, Index end) {
  const Index last = rows.entries() - 1;
  Index differences = 0;
  for (Index at = begin; at < end; ++at) {
    const Index length = rows.offsets[at + 1] - rows.offsets[at];
    const Index first = rows.columns[std::min<Index>(rows.offsets[at], last)];
    differences |= length >> 1 | ((first ^ rows.row_of(at)) & -length);
  }
  return differences == 0;
}

bool is_diagonal(const Pattern& pattern) {
  const Index size = pattern.rows();
  if (!pattern.is_sparse() || pattern.is_tiles_only() || pattern.cols() != size ||
      pattern.entries() > size || pattern.entries() < ceil_div(size, cost::kDiagonalSpacing))
    return false;
  return pattern.compressed().visit([&](auto rows) {
    // Nearly every other matrix shows itself in its first rows.
    const Index first = rows.stored_row_at(0);
    std::atomic<bool> holds = is_diagonal_in(rows, first, std::min(rows.stored_rows, first + 64));
    if (!holds) return false;
    parallel_ranges(rows.stored_rows, rows.stored_rows / 2, [&](Index begin, Index end) {
      if (!is_diagonal_in(rows, begin, end)) holds = false;
    });
    return holds.load();
  });
}

}  // namespace

std::optional<Side> diagonal_side(const Product& product) {
  const Kernel forced = forced_kernel();
  if (forced != Kernel::None && forced != Kernel::SpgemmDiagonal) return std::nullopt;
  const Index allowed = product.mask.is_positive() ? product.mask.pattern->entries() : kMostEntries;
  for (const Side side : {Side::Right, Side::Left}) {
    const Pattern& other = *(side == Side::Left ? product.right : product.left).pattern;
    const bool repays_check =
        std::min(other.entries(), allowed) >= product.inner() / cost::kDiagonalRowsPerTerm;
    if (other.is_sparse() && (repays_check || forced != Kernel::None) &&
        is_diagonal(*factor_of(product, side).content->pattern))
      return side;
  }
  return std::nullopt;
}

PatternRef without_idle_rows(const PatternRef& pattern) {
  if (!pattern->is_sparse() || pattern->is_tiles_only() ||
      pattern->compressed().stored_rows / cost::kIdleRowsPerEntry <= pattern->entries())
    return pattern;
  return pattern->compressed().visit([&]<class I>(CsrView<I> rows) {
    Array<I> ids(rows.entries());
    Array<I> offsets(rows.entries() + 1);
    I* id = ids.edit();
    I* offset = offsets.edit();
    Index count = 0;
    for (offset[0] = 0; offset[count] < rows.entries(); ++count) {
      const Index stored = rows.stored_row_at(offset[count]);
      id[count] = rows.row_of(stored);
      offset[count + 1] = rows.offsets[stored + 1];
    }
    offsets.truncate(count + 1);
    auto fewer = Pattern::sparse(pattern->rows(), pattern->cols(),
                                 CsrArrays::hypersparse(std::move(ids), std::move(offsets),
                                                        Array<I>(pattern->compressed().columns)));
    if (pattern->is_callers()) fewer->mark_as_callers();
    return PatternRef(std::move(fewer));
  });
}

}  // namespace bitgb
