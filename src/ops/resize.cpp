#include "ops/resize.hpp"

#include "cpu/index/region.hpp"
#include "cpu/index/submatrix.hpp"
#include "ops/checks.hpp"

namespace bitgb {
namespace {

IndexList leading(Index count, Index dimension) {
  return IndexList::span(0, count).within(dimension, "leading");
}

}  // namespace

void resize(Matrix& c, Index nrows, Index ncols) {
  require_dimensions({nrows, ncols});
  if (c.grow(nrows, ncols)) return;
  const Index height = std::min(nrows, c.nrows());
  const Index width = std::min(ncols, c.ncols());
  Content kept = submatrix(c.read(), leading(height, c.nrows()), leading(width, c.ncols()));
  const Region corner({leading(height, nrows), nrows}, {leading(width, ncols), ncols}, c.by_col());
  c.replace(c.claimed(conformed(corner.place(std::move(kept)), c.policy())));
}

}  // namespace bitgb
