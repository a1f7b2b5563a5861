// Masked SpMV: y = A x, with a team of lanes for each tile row.
//
// The paper's Listing 1 gives a warp a tile row, and a lane one row of a tile. Here a lane takes a
// slab, so the terms of x that it loads serve up to four rows from its registers. The team is as
// wide as the matrix's usual tile row needs. A longer tile row is cut into pieces with a warp each,
// and only their results take atomic operations.
#pragma once

#include "kernels/schemes.cuh"

namespace bitgb::gpu {

// The slabs that a lane loads before it waits for any of them.
template <uint32_t E>
inline constexpr uint32_t kSlabsAtOnce = E == 1 ? 4 : 2;

// E to 32 neighbouring lanes. Lane r of every E takes the slab that holds row r of its tile, and
// ends up with the result of that row.
template <uint32_t E>
struct Team {
  static constexpr uint32_t kRows = Slab<E>::kRows;
  uint32_t log2;

  __device__ uint32_t size() const { return 1U << log2; }
  __device__ uint32_t member() const { return lane_id() & (size() - 1); }
  // Which of the tiles that the team loads together is this lane's, and which slab of it.
  __device__ uint32_t tile() const { return member() / E * kRows + lane_id() % kRows; }
  __device__ static uint32_t part() { return lane_in_group<E>() / kRows; }

  // The rows of this lane's slab in which any lane of the team has a bit. All lanes must call.
  __device__ uint32_t rows_with(uint32_t slab) const {
    constexpr uint32_t kFirstParts = kAllLanes / low_bits(E) * low_bits(kRows);
    const uint32_t lanes = kAllLanes >> (kLanes - size()) << (lane_id() - member());
    const uint32_t peers = lanes & kFirstParts << part() * kRows;
    uint32_t rows = 0;
    BITGB_UNROLL
    for (uint32_t r = 0; r < kRows; ++r) {
      rows |= (vote((slab & Slab<E>::row(r)) != 0) & peers) != 0 ? Slab<E>::row(r) : 0;
    }
    return rows;
  }

  // The team's total of this lane's row. While a lane has sums for several rows, it trades half of
  // them with its partner, which takes fewer shuffles than a reduction of each. All lanes must
  // call.
  template <class Scheme>
  __device__ auto total(const Scheme& scheme, typename Scheme::Value* sums) const {
    if constexpr (!std::is_empty_v<typename Scheme::Value>) {
      BITGB_UNROLL
      for (uint32_t half = kRows / 2; half != 0; half /= 2) {
        const bool upper = (lane_id() & half) != 0;
        BITGB_UNROLL
        for (uint32_t r = 0; r != kRows / 2; ++r) {
          if (r >= half) continue;
          const auto kept = upper ? sums[r + half] : sums[r];
          sums[r] = scheme.merge(kept, exchange(upper ? sums[r] : sums[r + half], half));
        }
      }
      for (uint32_t step = E; step < size(); step *= 2) {
        sums[0] = scheme.merge(sums[0], exchange(sums[0], step));
      }
    }
    return sums[0];
  }

  // One bit for each row of the warp's teams, from the flags of their lanes. All lanes must call.
  __device__ uint32_t gather_flags(bool flag) const {
    const uint32_t flags = vote(flag);
    const uint32_t source = (group_id<E>() << log2) + lane_in_group<E>();
    return vote(source < kLanes && (flags >> source & 1) != 0);
  }
};

// Adds a piece's terms to `sums`, and gives the rows of this lane's slab that have any. `open` has
// the rows that are wanted, and no tile is loaded without one. All lanes must call.
template <uint32_t E, class Scheme>
__device__ uint32_t fold_piece(const Tiles& a, Piece piece, Team<E> team, uint32_t open,
                               const Bitmaps& bitmaps, const Scheme& scheme,
                               typename Scheme::Value* sums) {
  const uint32_t stride = team.size() / Slab<E>::kPerTile;
  uint32_t tile = piece.begin + team.tile();
  uint32_t found = 0;
  while (vote(tile < piece.end && open != 0) != 0) {
    uint32_t columns[kSlabsAtOnce<E>];
    uint32_t slabs[kSlabsAtOnce<E>];
    BITGB_UNROLL
    for (uint32_t k = 0; k < kSlabsAtOnce<E>; ++k, tile += stride) {
      columns[k] = slabs[k] = 0;
      if (tile < piece.end && open != 0) {
        columns[k] = load(a.columns + tile);
        slabs[k] = Slab<E>::read(a, tile, team.part());
      }
    }
    if (bitmaps.x != nullptr) {
      BITGB_UNROLL
      for (uint32_t k = 0; k < kSlabsAtOnce<E>; ++k) {
        slabs[k] &= Slab<E>::of_columns(load_segment<E>(bitmaps.x, columns[k]));
      }
    }
    BITGB_UNROLL
    for (uint32_t k = 0; k < kSlabsAtOnce<E>; ++k) {
      const Place place{tile - (kSlabsAtOnce<E> - k) * stride, columns[k] * E};
      fold_slab<E>(scheme, sums, place, slabs[k] & open);
      found |= slabs[k] & open;
    }
    if (scheme.stops_early()) {
      found = team.rows_with(found);
      open &= ~found;
    }
  }
  return scheme.stops_early() ? found : team.rows_with(found);
}

// The first warps take the pieces, since those are the longest work.
template <uint32_t E, class Scheme>
__global__ void pull(Tiles a, Schedule plan, Bitmaps bitmaps, Scheme scheme) {
  constexpr uint32_t kRows = Slab<E>::kRows;
  const bool is_cut = warp_id() < plan.piece_count;
  const Team<E> team{is_cut ? 5 : plan.team_log2};
  Piece piece{};
  uint32_t allowed = 0;
  if (is_cut) {
    piece = load(plan.pieces + warp_id());
    allowed = bitmaps.allowed<E>(piece.tile_row);
  } else {
    piece.tile_row = ((warp_id() - plan.piece_count) << (5 - team.log2)) + (lane_id() >> team.log2);
    if (piece.tile_row * E < a.rows) {
      const Extent extent = extent_of(a, piece.tile_row);
      allowed = bitmaps.allowed<E>(piece.tile_row);
      piece.begin = extent.begin;
      piece.end = extent.length() <= plan.longest ? extent.end : extent.begin;
    }
  }

  typename Scheme::Value sums[kRows];
  BITGB_UNROLL
  for (auto& sum : sums) sum = scheme.start();
  const uint32_t open = bitmaps.mask != nullptr ? Slab<E>::of_rows(allowed >> team.part() * kRows)
                                                : low_bits(kRows * E);
  const uint32_t found = fold_piece<E>(a, piece, team, open, bitmaps, scheme, sums);

  const bool writes = team.member() < E && (found >> lane_id() % kRows * E & 1) != 0;
  const uint32_t index = piece.tile_row * E + lane_in_group<E>();
  const uint32_t present = team.gather_flags(writes);
  if (present == 0) return;
  if (lane_id() == 0) {
    const uint32_t bits = present << index % 32;
    if (bitmaps.census == nullptr) {
      atomic_or(bitmaps.y + index / 32, bits);
    } else {
      const uint32_t added = __popc(bits & ~atomic_or(bitmaps.y + index / 32, bits));
      atomic_add(&bitmaps.census->entries, added);
    }
  }
  const auto sum = team.total(scheme, sums);
  if (writes) is_cut ? scheme.deposit(index, sum) : scheme.put(index, sum);
}

}  // namespace bitgb::gpu
