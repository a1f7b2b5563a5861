// SpGEMM of two patterns, to the matrix that GrB_mxm returns.
//
// Under a positive mask, one pass of dot products gives a bit or a count for each entry of the
// mask, and the zeros are dropped. Any other product is row-wise. Its candidate tiles are found
// first, then their bits, and then, once each entry has its place, the counts.
#include "kernels/dot.cuh"
#include "kernels/row_wise.cuh"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

template <uint32_t E>
struct PatternSink {
  using State = uint32_t;
  Tiles out;
  uint32_t* filled;  // 1 for each tile that has an entry

  __device__ static void add(State& bits, uint32_t column, uint32_t terms) {
    bits |= uint32_t{terms != 0} << column;
  }
  // Most of the pairs that meet in a tile add nothing new, and so write nothing.
  __device__ void finish(State bits, Target target) const {
    if (bits == 0) return;
    const uint32_t row = lane_in_group<E>();
    if (load(filled + target.tile) == 0) store(filled + target.tile, 1U);
    add_to_row<E>(out, target.tile, row, bits & ~load_row<E>(out, target.tile, row));
  }
};

template <uint32_t E>
struct CountSink {
  struct State {
    uint32_t terms[E];  // in registers, as long as every loop over them is unrolled
  };
  Tiles pattern;
  const uint32_t* starts;  // as row_starts gives them
  uint32_t* counts;

  __device__ static void add(State& state, uint32_t column, uint32_t terms) {
    state.terms[column] += terms;
  }
  __device__ void finish(const State& state, Target target) const {
    if (target.wanted == 0) return;
    uint32_t* next =
        counts + load(starts + row_major_rank<E>(pattern, target.tile_row, target.tile));
    BITGB_UNROLL
    for (uint32_t c = 0; c < E; ++c) {
      if (state.terms[c] != 0) atomic_add(next, state.terms[c]);
      next += target.wanted >> c & 1;
    }
  }
};

__global__ void count_bits(const uint32_t* words, uint64_t count, uint64_t* total) {
  const uint32_t sum =
      warp_sum<uint32_t>(thread_id() < count ? __popc(load(words + thread_id())) : 0);
  if (lane_id() == 0 && sum != 0) atomic_add(total, uint64_t{sum});
}

// The tiles that are not empty, and their entries.
OwnedProduct compacted(const Tiles& tiles, const uint32_t* filled) {
  OwnedTiles kept = select_tiles(tiles, filled);
  uint64_t entries = kept.view.count;
  if (const uint64_t words = tile_words(tiles.size, entries); words != 0) {
    const auto total = DeviceArray<uint64_t>::zeroed(1);
    launch_threads(count_bits, words, kept.view.bits, words, total.get());
    entries = total.fetch(0);
  }
  if (entries > kLargest) stop(Status::TooLarge, "the product has over 2^31 entries");
  return {std::move(kept), static_cast<uint32_t>(entries), {}};
}

template <template <uint32_t> class Sink, class... Fields>
void run_dots(const Bmm& product, Fields... fields) {
  const DotOperands operands{product.left, product.right_columns, product.mask};
  const DeviceArray<uint32_t> tiles(product.mask.count);
  const auto count = DeviceArray<uint32_t>::zeroed(1);
  const LongDots aside{tiles.get(), count.get()};
  with_tile_size(product.left.size, [&](auto size) {
    const Sink<size()> sink{fields...};
    run_short_dots<size()>(operands, sink, aside);
    run_long_dots<size()>(operands, sink, aside, count.fetch(0));
  });
}

template <template <uint32_t> class Sink, class... Fields>
void run_row_wise(const RowWiseOperands& operands, Fields... fields) {
  with_tile_size(operands.targets.size, [&](auto size) {
    launch_threads(row_wise<size(), Sink<size()>>, operands.pairs.count, operands,
                   Sink<size()>{fields...});
  });
}

OwnedProduct masked_pattern(const Bmm& product) {
  Tiles out = product.mask;
  const auto bits = DeviceArray<uint32_t>::zeroed(tile_words(out.size, out.count));
  const auto filled = DeviceArray<uint32_t>::zeroed(out.count + size_t{1});
  out.bits = bits.get();
  run_dots<PatternSink>(product, out, filled.get());
  return compacted(out, filled.get());
}

OwnedProduct masked_counts(const Bmm& product) {
  const Tiles& mask = product.mask;
  DeviceArray<uint32_t> starts = row_starts(mask);
  const uint32_t entries = starts.fetch(size_t{mask.count} * mask.size);
  const auto counts = DeviceArray<uint32_t>::zeroed(entries);
  run_dots<CountSink>(product, mask, starts.get(), counts.get());
  return select_counts({mask, entries, counts.get()}, CountTest{}, std::move(starts));
}

OwnedProduct row_wise_pattern(const TilePairs& pairs, const Tiles& excluded) {
  const OwnedTiles candidates = candidate_tiles(pairs);
  const auto filled = DeviceArray<uint32_t>::zeroed(candidates.view.count + size_t{1});
  Tiles whole_tiles = candidates.view;
  whole_tiles.bits = nullptr;
  run_row_wise<PatternSink>({pairs, whole_tiles, excluded}, candidates.view, filled.get());
  return compacted(candidates.view, filled.get());
}

}  // namespace

OwnedProduct bmm(const Bmm& product, bool counting) {
  if (product.mask.size != 0 && !product.complement) {
    return counting ? masked_counts(product) : masked_pattern(product);
  }
  const OwnedTilePairs pairs = number_pairs(product.left, product.right);
  OwnedProduct result = row_wise_pattern(pairs.view, product.mask);
  if (!counting) return result;
  const Tiles& pattern = result.pattern.view;
  const DeviceArray<uint32_t> starts = row_starts(pattern);
  result.counts = DeviceArray<uint32_t>::zeroed(result.entries);
  run_row_wise<CountSink>({pairs.view, pattern, {}}, pattern, starts.get(), result.counts.get());
  return result;
}

}  // namespace bitgb::gpu
