// The symbolic phase of SpGEMM. On a clustered graph many pairs meet in each tile of the product,
// so their keys pass through a hash set, and only the distinct ones are stored and sorted.
#include <algorithm>
#include <optional>

#include "kernels/pairs.cuh"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

// The set starts with room for this many times the operands' tiles, and grows by the same factor.
constexpr uint64_t kGrowth = 4;

// A 32-bit prefix sum of the pairs could wrap unseen, so they are totalled in 64 bits too.
__global__ void count_pairs(Tiles left, Tiles right, uint32_t* pairs, uint64_t* total) {
  const uint64_t at = thread_id();
  const uint32_t mine = at < left.count ? extent_of(right, load(left.columns + at)).length() : 0;
  if (at <= left.count) store(pairs + at, mine);
  const uint64_t sum = warp_sum(uint64_t{mine});
  if (lane_id() == 0) atomic_add(total, sum);
}

// Open addressing with linear probing, at most half full.
struct KeySet {
  uint64_t* slots;  // twice `room` of them; each is 0, or a key plus 1
  uint32_t room;
  platform::Pairs distinct;
  uint32_t* count;  // goes past `room` if the keys do not fit

  __device__ void insert(uint64_t key) const {
    const uint32_t capacity = 2 * room;
    for (uint32_t slot = home_of(key, capacity);; slot = slot + 1 == capacity ? 0 : slot + 1) {
      uint64_t held = load(slots + slot);
      if (held == 0) held = atomic_cas(slots + slot, uint64_t{0}, key + 1);
      if (held == 0) return list(key);
      if (held == key + 1 || load_fresh(count) > room) return;
    }
  }

 private:
  // Fibonacci hashing of both halves of the key.
  __device__ static uint32_t home_of(uint64_t key, uint32_t capacity) {
    constexpr uint32_t kGoldenRatio = 2654435769U;
    const uint32_t hash =
        (static_cast<uint32_t>(key >> 32) * kGoldenRatio + static_cast<uint32_t>(key)) *
        kGoldenRatio;
    return static_cast<uint32_t>(uint64_t{hash} * capacity >> 32);
  }

  __device__ void list(uint64_t key) const {
    const uint32_t at = atomic_add(count, 1U);
    if (at >= room) return;
    store(distinct.keys + at, key);
    store(distinct.values + at, 0U);
  }
};

__global__ void insert_keys(TilePairs pairs, Tiles shape, KeySet set) {
  if (thread_id() >= pairs.count) return;
  const TilePair pair = pairs[static_cast<uint32_t>(thread_id())];
  set.insert(key_of(shape, pair.tile_row, pair.tile_col));
}

// Nothing if there are more than `room`.
std::optional<OwnedPairs> distinct_keys(const TilePairs& pairs, const Tiles& shape, uint32_t room) {
  OwnedPairs distinct(room);
  const auto slots = DeviceArray<uint64_t>::zeroed(2 * size_t{room});
  const auto count = DeviceArray<uint32_t>::zeroed(1);
  launch_threads(insert_keys, pairs.count, pairs, shape,
                 KeySet{slots.get(), room, distinct.view(), count.get()});
  distinct.count = count.fetch(0);
  if (distinct.count > room) return std::nullopt;
  return distinct;
}

}  // namespace

OwnedTilePairs number_pairs(const Tiles& left, const Tiles& right) {
  const DeviceArray<uint32_t> pairs(left.count + size_t{1});
  const auto counter = DeviceArray<uint64_t>::zeroed(1);
  launch_threads(count_pairs, left.count + uint64_t{1}, left, right, pairs.get(), counter.get());
  const uint64_t total = counter.fetch(0);
  if (total >= kLargest) stop(Status::TooLarge, "the product has over 2^31 pairs of tiles");
  DeviceArray<uint32_t> firsts = prefix_sums(pairs.get(), left.count);
  const TilePairs view{left, right, firsts.get(), static_cast<uint32_t>(total)};
  return {std::move(firsts), view};
}

OwnedTiles candidate_tiles(const TilePairs& pairs) {
  const Tiles shape{pairs.left.size, pairs.left.rows, pairs.right.cols};
  const uint64_t most =
      std::min<uint64_t>(pairs.count, uint64_t{tile_rows(shape)} * tile_cols(shape));
  for (uint64_t room = kGrowth * (uint64_t{pairs.left.count} + pairs.right.count);;
       room *= kGrowth) {
    if (auto keys = distinct_keys(pairs, shape, static_cast<uint32_t>(std::min(room, most)))) {
      return tiles_with_keys(std::move(*keys), shape);
    }
  }
}

}  // namespace bitgb::gpu
