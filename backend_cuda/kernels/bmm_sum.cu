// The paper's two sums of a product of patterns, which never form the product.
//
// The masked sum counts the triples of entries M(i, j), A(i, k) and B(k, j). For each tile of M, a
// team of lanes intersects a tile row of A with one of B's transpose, and a lane multiplies a whole
// pair of tiles in its registers. The count is symmetric in M and A, so with those two exchanged
// the same kernel is the paper's row-wise one, which reads B by rows and needs no transpose.
#include <algorithm>
#include <bit>

#include "kernels/dot.cuh"
#include "operations.hpp"
#include "recycler.hpp"

namespace bitgb::gpu {
namespace {

// An intersection that would take a team more steps than this is left to the whole warp.
constexpr uint32_t kMostSteps = 8;
// With about this many threads, a large device has other work while some search.
constexpr uint64_t kFillingThreads = 1 << 15;
// The tiles that a lane looks up together, so that their loads overlap. A team is sized to take an
// average tile row in at most this many steps.
constexpr uint32_t kSearchesAtOnce = 4;

// All lanes must call.
template <class T>
__device__ void add_to_total(uint64_t* total, T share) {
  const T sum = warp_sum(share);
  if (lane_id() == 0 && sum != 0) atomic_add(total, uint64_t{sum});
}

// A tile of up to 8 x 8 in one lane's registers.
template <uint32_t E>
struct WholeTile {
  uint32_t slabs[Slab<E>::kPerTile];

  __device__ static WholeTile read(const Tiles& tiles, uint32_t tile) {
    if constexpr (E == 8) {
      const uint64_t bits = load(reinterpret_cast<const uint64_t*>(tiles.bits) + tile);
      return {{static_cast<uint32_t>(bits), static_cast<uint32_t>(bits >> 32)}};
    } else {
      return {{Slab<E>::read(tiles, tile, 0)}};
    }
  }

  // A slab with row r of this tile in each of its rows.
  __device__ uint32_t repeat_row(uint32_t r) const {
    const uint32_t slab = slabs[r / Slab<E>::kRows];
    if constexpr (E == 8) {
      return __byte_perm(slab, 0, 0x1111 * (r % 4));
    } else {
      return Slab<E>::of_columns(slab >> r * E & low_bits(E));
    }
  }
};

// The sum of a b' under the mask. One __popc counts the terms of a column of a whole slab.
template <uint32_t E>
__device__ uint32_t masked_terms(WholeTile<E> mask, WholeTile<E> a, WholeTile<E> b) {
  uint32_t terms = 0;
  BITGB_UNROLL
  for (uint32_t c = 0; c < E; ++c) {
    const uint32_t column = b.repeat_row(c);
    BITGB_UNROLL
    for (uint32_t part = 0; part < Slab<E>::kPerTile; ++part) {
      const uint32_t wanted_rows = (mask.slabs[part] >> c & Slab<E>::kFirstColumn) * low_bits(E);
      terms += __popc(a.slabs[part] & column & wanted_rows);
    }
  }
  return terms;
}

// A tile of the mask, and the two tile rows that meet in it.
struct Intersection {
  uint32_t target;
  Extent left;
  Extent right;

  __device__ uint32_t length() const { return smaller(left.length(), right.length()); }
  // All lanes must call.
  __device__ Intersection of_lane(uint32_t lane) const {
    return {broadcast(target, lane),
            {broadcast(left.begin, lane), broadcast(left.end, lane)},
            {broadcast(right.begin, lane), broadcast(right.end, lane)}};
  }
};

// Binary searches of one tile row, in step with each other.
struct Searches {
  uint32_t tiles[kSearchesAtOnce];
  uint32_t found = 0;  // a bit for each

  __device__ Searches(const uint32_t* columns, Extent row,
                      const uint32_t (&keys)[kSearchesAtOnce]) {
    BITGB_UNROLL
    for (uint32_t& tile : tiles) tile = row.begin;
    for (uint32_t left = row.length(); left > 1; left -= left / 2) {
      BITGB_UNROLL
      for (uint32_t k = 0; k < kSearchesAtOnce; ++k) {
        const uint32_t middle = tiles[k] + left / 2;
        if (load(columns + middle) <= keys[k]) tiles[k] = middle;
      }
    }
    BITGB_UNROLL
    for (uint32_t k = 0; k < kSearchesAtOnce; ++k) {
      if (load(columns + tiles[k]) == keys[k]) found |= 1U << k;
    }
  }

  // By selection, since an index would move the array out of registers.
  __device__ uint32_t tile(uint32_t search) const {
    uint32_t chosen = tiles[0];
    BITGB_UNROLL
    for (uint32_t k = 1; k < kSearchesAtOnce; ++k) chosen = search == k ? tiles[k] : chosen;
    return chosen;
  }
};

// The terms from the tiles first, first + stride, ... of the shorter tile row. Under half of the
// searches succeed, so a lane multiplies after a batch of them, when most lanes have a pair.
template <uint32_t E>
__device__ uint32_t terms_of(const DotOperands& operands, Intersection work, uint32_t first,
                             uint32_t stride) {
  const Tiles& a = operands.left;
  const Tiles& b = operands.right_columns;
  const auto mask = WholeTile<E>::read(operands.targets, work.target);
  const bool walks_left = work.left.length() <= work.right.length();
  const Extent walked = walks_left ? work.left : work.right;
  uint32_t terms = 0;
  for (uint32_t at = walked.begin + first; at < walked.end; at += kSearchesAtOnce * stride) {
    uint32_t keys[kSearchesAtOnce];
    BITGB_UNROLL
    for (uint32_t k = 0; k < kSearchesAtOnce; ++k) {
      const uint32_t own = at + k * stride;
      keys[k] = own < walked.end ? load((walks_left ? a.columns : b.columns) + own) : kNoTile;
    }
    const Searches searches(walks_left ? b.columns : a.columns, walks_left ? work.right : work.left,
                            keys);
    for (uint32_t found = searches.found; found != 0; found &= found - 1) {
      const uint32_t own = at + lowest_bit(found) * stride;
      const uint32_t other = searches.tile(lowest_bit(found));
      terms += masked_terms(mask, WholeTile<E>::read(a, walks_left ? own : other),
                            WholeTile<E>::read(b, walks_left ? other : own));
    }
  }
  return terms;
}

// bmm_bin_bin_sum_masked, for tiles that fit in a lane.
template <uint32_t E>
__global__ void sum_masked(DotOperands operands, uint32_t team_log2, LongDots aside,
                           uint64_t* total) {
  const Tiles& targets = operands.targets;
  const uint32_t team = 1U << team_log2;
  const uint32_t member = lane_id() & (team - 1);
  const uint32_t first = warp_id() << (5 - team_log2);
  if (first >= targets.count) return;
  const uint32_t own = first + (lane_id() >> team_log2);
  const uint32_t target = smaller(own, targets.count - 1);
  const Extent right = extent_of(operands.right_columns, load(targets.columns + target));
  const Extent left = extent_of(operands.left, tile_rows_of<E>(targets, target));
  Intersection work{target, left, own == target ? right : Extent{}};
  if (work.length() > kLongestDot) {
    if (member == 0) aside.add(target);
    work.right = {};
  }

  const bool is_long = work.length() > kMostSteps * team;
  static_assert(uint64_t{kLanes} * kLongestDot * E * E * E <= UINT32_MAX, "a warp's terms fit");
  uint32_t terms = is_long ? 0 : terms_of<E>(operands, work, member, team);
  for (uint32_t waiting = vote(is_long && member == 0); waiting != 0; waiting &= waiting - 1) {
    terms += terms_of<E>(operands, work.of_lane(lowest_bit(waiting)), lane_id(), kLanes);
  }
  add_to_total(total, terms);
}

// bmm_bin_bin_sum_masked, for larger tiles and for long dot products.
struct SumSink {
  using State = uint64_t;
  uint64_t* total;

  __device__ static void add(State& sum, uint32_t /*column*/, uint32_t terms) { sum += terms; }
  __device__ void finish(State sum, Target /*target*/) const { add_to_total(total, sum); }
};

// What a launch leaves for the host.
struct Tally {
  uint64_t terms;
  uint32_t long_dots;
};

Tally fetch(const Tally* tally) {
  Tally host;
  platform::download(&host, tally, sizeof host);
  return host;
}

template <uint32_t E>
uint64_t run_masked(const DotOperands& operands, Tally* tally) {
  const uint32_t targets = operands.targets.count;
  const DeviceArray<uint32_t> long_tiles(targets);
  const LongDots aside{long_tiles.get(), &tally->long_dots};
  const SumSink sink{&tally->terms};
  if constexpr (E > 8) {
    run_short_dots<E>(operands, sink, aside);
  } else {
    // Each step waits for several loads, so a small product takes as few as fill the device.
    const uint64_t length = ceil_div(operands.left.count, std::max(tile_rows(operands.left), 1U));
    const uint64_t steps =
        std::clamp<uint64_t>(targets * length / kFillingThreads, 1, kSearchesAtOnce);
    const uint64_t lanes = ceil_div(length, steps);
    const uint32_t team_log2 = std::bit_width(std::clamp<uint64_t>(lanes, 1, kLanes) - 1);
    launch_threads(sum_masked<E>, uint64_t{targets} << team_log2, operands, team_log2, aside,
                   sink.total);
  }
  const Tally so_far = fetch(tally);
  if (so_far.long_dots == 0) return so_far.terms;
  run_long_dots<E>(operands, sink, aside, so_far.long_dots);
  return fetch(tally).terms;
}

// bmm_bin_bin_sum. Each entry in column k of a tile of A meets each entry in row k of B, so a
// pair of tiles takes one product for each k, not a dot product for each entry.
template <uint32_t E>
__global__ void sum_all(Tiles left, Tiles right, uint64_t* total) {
  const bool inside = thread_id() / E < left.count;
  const auto tile = static_cast<uint32_t>(thread_id() / E);
  const uint32_t k = lane_in_group<E>();
  const uint32_t column = transpose_in_group<E>(inside ? load_row<E>(left, tile, k) : 0);
  uint64_t row_length = 0;
  if (column != 0) {
    const Extent tiles = extent_of(right, load(left.columns + tile));
    for (uint32_t other = tiles.begin; other < tiles.end; ++other) {
      row_length += __popc(load_row<E>(right, other, k));
    }
  }
  add_to_total(total, row_length * __popc(column));
}

}  // namespace

uint64_t bmm_sum(const Bmm& product) {
  const Tiles& left = product.left;
  const recycler::Scratch<Tally> tally(1);
  flush_updates({{fill_of(tally.get(), sizeof(Tally))}});
  uint64_t sum = 0;
  with_tile_size(left.size, [&](auto size) {
    if (product.mask.size == 0) {
      launch_threads(sum_all<size()>, uint64_t{left.count} * size(), left, product.right,
                     &tally.get()->terms);
      sum = fetch(tally.get()).terms;
    } else if (product.right_columns.size != 0) {
      sum = run_masked<size()>({left, product.right_columns, product.mask}, tally.get());
    } else {
      sum = run_masked<size()>({product.mask, product.right, left}, tally.get());
    }
  });
  return sum;
}

}  // namespace bitgb::gpu
