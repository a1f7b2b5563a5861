// Fits a pull kernel's teams to a matrix, once for all its products.
#include <algorithm>
#include <bit>

#include "kernels/pieces.cuh"
#include "kernels/pull.cuh"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

// With about this many lanes at work, a large device is limited by instructions, not by waiting.
constexpr uint64_t kBusyLanes = 1 << 16;
// Beyond this many slabs a lane, what it costs to start and finish a row no longer counts.
constexpr uint64_t kMostSlabsPerLane = 8;
// A team takes a tile row of up to this many times the length that it was sized for.
constexpr uint32_t kTolerance = 2;

__global__ void list_long_rows(Tiles a, uint32_t longest, PieceList list) {
  const auto tile_row = static_cast<uint32_t>(thread_id());
  const Extent tiles = tile_row < tile_rows(a) ? extent_of(a, tile_row) : Extent{};
  list.append(tile_row, tiles.length() > longest ? tiles : Extent{});
}

// A matrix too small to fill the device takes as long as its slowest warp, so its lanes get as few
// slabs as they can load at once. A large one gives them more, which takes fewer instructions.
template <uint32_t E>
OwnedSchedule schedule_for(const Tiles& a) {
  constexpr uint32_t kPerTile = Slab<E>::kPerTile;
  const uint64_t slabs = uint64_t{a.count} * kPerTile;
  const auto per_lane = static_cast<uint32_t>(
      std::clamp<uint64_t>(std::bit_floor(slabs / kBusyLanes), kSlabsAtOnce<E>, kMostSlabsPerLane));
  const uint64_t lanes = ceil_div(slabs, uint64_t{std::max(tile_rows(a), 1U)} * per_lane);
  const uint32_t team =
      std::bit_ceil(static_cast<uint32_t>(std::clamp<uint64_t>(lanes, E, kLanes)));

  OwnedSchedule plan;
  plan.view.team_log2 = std::countr_zero(team);
  plan.view.longest = std::min(kTolerance * team, kLanes) * per_lane / kPerTile;
  const auto counts = DeviceArray<uint32_t>::zeroed(2);
  PieceList list{nullptr, counts.get(), kLanes * per_lane / kPerTile};
  launch_threads(list_long_rows, tile_rows(a), a, plan.view.longest, list);
  plan.view.piece_count = counts.fetch(0);
  if (plan.view.piece_count == 0) return plan;

  plan.pieces = DeviceArray<Piece>(plan.view.piece_count);
  list.pieces = plan.view.pieces = plan.pieces.get();
  ++list.count;
  launch_threads(list_long_rows, tile_rows(a), a, plan.view.longest, list);
  return plan;
}

}  // namespace

OwnedSchedule schedule(const Tiles& tiles) {
  OwnedSchedule plan;
  with_tile_size(tiles.size, [&](auto size) { plan = schedule_for<size()>(tiles); });
  return plan;
}

}  // namespace bitgb::gpu
