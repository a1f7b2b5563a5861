// Without a mask the sum of a counting product needs no product: each entry (i, k) of the left
// meets every entry in row k of the right.
#include <atomic>

#include "cpu/spgemm/kernels.hpp"
#include "storage/b2sr/tile.hpp"
#include "support/parallel.hpp"

namespace bitgb::spgemm {
namespace {

template <unsigned E>
Index sum(const Tiles& left, const Tiles& right) {
  const Array<uint32_t> lengths = row_lengths(right);
  std::atomic<Index> total = 0;
  parallel_ranges(left.count(), left.entries, [&](Index begin, Index end) {
    Index part = 0;
    for (Index at = begin; at < end; ++at) {
      const uint32_t* length = lengths.data() + Index{left.columns[at]} * E;
      tile_array<E>(left)[at].for_each_entry(
          [&](unsigned /*r*/, unsigned c) { part += length[c]; });
    }
    total += part;
  });
  return total;
}

}  // namespace

Index b2sr_sum(const TileProduct& product) {
  return with_tile_size(product.left->size,
                        [&](auto edge) { return sum<edge.value>(*product.left, *product.right); });
}

}  // namespace bitgb::spgemm
