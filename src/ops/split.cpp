#include "ops/split.hpp"

#include "cpu/index/submatrix.hpp"

namespace bitgb {
namespace {

void require_partition(std::span<const Index> sizes, Index dimension, const char* what) {
  Index sum = 0;
  for (const Index size : sizes) {
    if (__builtin_add_overflow(sum, size, &sum)) sum = UINT64_MAX;
  }
  if (sum == dimension) return;
  fail(GrB_DIMENSION_MISMATCH, "the blocks have %" PRIu64 " %s in all, but the input has %" PRIu64,
       sum, what, dimension);
}

}  // namespace

List<Content> split(const Matrix& a, std::span<const Index> heights,
                    std::span<const Index> widths) {
  require_partition(heights, a.nrows(), "rows");
  require_partition(widths, a.ncols(), "columns");
  const Content content = a.read();
  List<Content> blocks;
  Index row = 0;
  for (const Index height : heights) {
    const IndexList rows = IndexList::span(row, height).within(a.nrows(), "row");
    Index col = 0;
    for (const Index width : widths) {
      const IndexList cols = IndexList::span(col, width).within(a.ncols(), "column");
      blocks.push_back(submatrix(content, rows, cols));
      col += width;
    }
    row += height;
  }
  return blocks;
}

}  // namespace bitgb
