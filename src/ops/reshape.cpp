// Read in the order asked for, the entries keep that order, so the values stay where they are.
#include "ops/reshape.hpp"

#include "cpu/primitives/walk.hpp"
#include "ops/checks.hpp"
#include "storage/convert.hpp"
#include "storage/csr/assemble.hpp"

namespace bitgb {
namespace {

PatternRef rewrapped(const Pattern& pattern, Index height, Index width) {
  const Index count = pattern.entries();
  if (count == 0) return Pattern::empty(height, width);
  if (pattern.is_full()) return Pattern::full(height, width);
  if (pattern.is_bitmap()) return Pattern::bitmap(height, width, pattern.bit_array(), count);
  Array<Index> new_rows(count);
  Array<Index> new_cols(count);
  Index* rows = new_rows.edit();
  Index* cols = new_cols.edit();
  for_each_range(pattern, {.coordinates = true}, [&](Extent range) {
    write_coordinates(pattern, range, rows + range.begin, cols + range.begin);
    for (Index at = range.begin; at < range.end; ++at) {
      const __uint128_t cell = static_cast<__uint128_t>(rows[at]) * pattern.cols() + cols[at];
      rows[at] = cell / width;
      cols[at] = cell - static_cast<__uint128_t>(rows[at]) * width;
    }
  });
  return sort_tuples({rows, cols, count}, height, width, false).pattern;
}

}  // namespace

Content reshaped(const Matrix& a, bool by_col, Index nrows, Index ncols) {
  if (static_cast<__uint128_t>(nrows) * ncols != static_cast<__uint128_t>(a.nrows()) * a.ncols()) {
    fail(GrB_DIMENSION_MISMATCH,
         "a %" PRIu64 "-by-%" PRIu64 " matrix cannot become %" PRIu64 "-by-%" PRIu64
         ": the areas differ",
         a.nrows(), a.ncols(), nrows, ncols);
  }
  require_dimensions({nrows, ncols});
  Content content = reoriented(a.read(), by_col);
  content.pattern = rewrapped(*content.pattern, by_col ? ncols : nrows, by_col ? nrows : ncols);
  return reoriented(std::move(content), ncols == 1 || (nrows != 1 && a.by_col()));
}

void reshape(Matrix& c, bool by_col, Index nrows, Index ncols) {
  c.replace(c.claimed(conformed(reshaped(c, by_col, nrows, ncols), c.policy())));
}

}  // namespace bitgb
