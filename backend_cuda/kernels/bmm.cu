// SpGEMM of two patterns, to the matrix that GrB_mxm returns.
//
// A matrix takes up to three steps. Its candidate tiles are the mask's, or else those that pairs
// of tiles meet in. Dot products fill in their bits, and the empty ones are dropped. If counts are
// wanted, a second pass over the tiles that are left writes them straight into row-major order.
#include "kernels/dot.cuh"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

template <uint32_t E>
struct PatternSink {
  using State = uint32_t;
  Tiles out;
  uint32_t* filled;  // 1 for each tile that has an entry
  uint64_t* entries;

  __device__ static void add(State& bits, uint32_t column, uint32_t terms) {
    bits |= uint32_t{terms != 0} << column;
  }
  __device__ void finish(State bits, Target target) const {
    for (int step = E; step < int{kLanes}; step *= 2) {
      bits |= __shfl_xor_sync(kAllLanes, bits, step);
    }
    if (group_id<E>() != 0) bits = 0;
    add_to_row<E>(out, target.tile, lane_in_group<E>(), bits);
    const uint64_t found = warp_sum<uint32_t>(__popc(bits));
    if (lane_id() != 0 || found == 0) return;
    store(filled + target.tile, 1U);
    atomic_add(entries, found);
  }
};

// Numbers the rows of all tiles in the order in which a row-major walk meets them.
template <uint32_t E>
__device__ uint64_t row_major_rank(const Tiles& tiles, uint32_t tile_row, uint32_t tile) {
  const Extent extent = extent_of(tiles, tile_row);
  return uint64_t{extent.begin} * E + uint64_t{extent.length()} * lane_in_group<E>() +
         (tile - extent.begin);
}

template <uint32_t E>
__global__ void measure_rows(Tiles tiles, uint32_t* lengths) {
  if (thread_id() / E >= tiles.count) return;
  const auto tile = static_cast<uint32_t>(thread_id() / E);
  const uint32_t length = __popc(load_row<E>(tiles, tile, lane_in_group<E>()));
  store(lengths + row_major_rank<E>(tiles, tile_row_of(tiles, tile), tile), length);
}

template <uint32_t E>
struct CountSink {
  struct State {
    uint32_t terms[E];  // in registers, as long as every loop over them is unrolled
  };
  Tiles pattern;
  const uint32_t* starts;  // by row_major_rank
  uint32_t* counts;

  __device__ static void add(State& state, uint32_t column, uint32_t terms) {
    state.terms[column] += terms;
  }
  __device__ void finish(const State& state, Target target) const {
    uint32_t* next =
        counts + load(starts + row_major_rank<E>(pattern, target.tile_row, target.tile));
    BITGB_UNROLL
    for (uint32_t c = 0; c < E; ++c) {
      if (state.terms[c] != 0) atomic_add(next, state.terms[c]);
      next += target.wanted >> c & 1;
    }
  }
};

bool has_positive_mask(const Bmm& product) { return product.mask.size != 0 && !product.complement; }

// The entries of the product among the targets, in tiles that are not empty.
OwnedProduct find_entries(const DotOperands& operands, uint32_t* zeroed_bits) {
  Tiles out = operands.targets;
  out.bits = zeroed_bits;
  const auto filled = DeviceArray<uint32_t>::zeroed(out.count + size_t{1});
  const auto counter = DeviceArray<uint64_t>::zeroed(1);
  with_tile_size(out.size, [&](auto size) {
    using Sink = PatternSink<size()>;
    launch_warps(dot<size(), Sink>, out.count, operands, Sink{out, filled.get(), counter.get()});
  });
  const uint64_t entries = counter.fetch(0);
  if (entries > kLargest) stop(Status::TooLarge, "the product has over 2^31 entries");
  return {select_tiles(out, filled.get()), static_cast<uint32_t>(entries), {}};
}

OwnedProduct find_pattern(const Bmm& product) {
  const Tiles& mask = product.mask;
  if (has_positive_mask(product)) {
    const auto bits = DeviceArray<uint32_t>::zeroed(tile_words(mask.size, mask.count));
    return find_entries({product.left, product.right_columns, mask, {}}, bits.get());
  }
  const OwnedTiles candidates = candidate_tiles(product.left, product.right);
  Tiles whole_tiles = candidates.view;
  whole_tiles.bits = nullptr;
  return find_entries({product.left, product.right_columns, whole_tiles, mask},
                      candidates.view.bits);
}

DeviceArray<uint32_t> count_terms(const Bmm& product, const Tiles& pattern, uint32_t entries) {
  const uint64_t rows = uint64_t{pattern.count} * pattern.size;
  const auto lengths = DeviceArray<uint32_t>::zeroed(rows + 1);
  auto counts = DeviceArray<uint32_t>::zeroed(entries);
  with_tile_size(pattern.size, [&](auto size) {
    using Sink = CountSink<size()>;
    launch_threads(measure_rows<size()>, rows, pattern, lengths.get());
    const DeviceArray<uint32_t> starts = prefix_sums(lengths.get(), rows);
    launch_warps(dot<size(), Sink>, pattern.count,
                 DotOperands{product.left, product.right_columns, pattern, {}},
                 Sink{pattern, starts.get(), counts.get()});
  });
  return counts;
}

}  // namespace

OwnedProduct bmm(const Bmm& product, bool counting) {
  OwnedProduct result = find_pattern(product);
  if (counting) result.counts = count_terms(product, result.pattern.view, result.entries);
  return result;
}

}  // namespace bitgb::gpu
