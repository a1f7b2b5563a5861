// Making B2SR on the device. Packing, transposing and finding a product's tiles share one method:
// give each item the key of its tile, sort the keys with CUB, and number the distinct ones by a
// prefix sum. Work is split by items, so the shape of the rows does not matter, and no tile ever
// exists at full precision.
#include <algorithm>
#include <bit>

#include "kernels/tiles.cuh"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

using platform::Pairs;

// 1 for the last item of each key, so the sum of the flags before an item is its tile.
__global__ void flag_last_items(const uint64_t* keys, uint32_t count, uint32_t* flags) {
  const uint64_t at = thread_id();
  if (at > count) return;
  const bool last = at + 1 == count || (at < count && load(keys + at) != load(keys + at + 1));
  store(flags + at, uint32_t{last});
}

__global__ void index_tiles(const uint64_t* keys, uint32_t count, const uint32_t* tile_of,
                            Tiles out) {
  const uint64_t at = thread_id();
  if (at <= tile_rows(out)) {
    const uint32_t first = lower_bound(keys, 0, count, key_of(out, static_cast<uint32_t>(at), 0));
    store(out.offsets + at, load(tile_of + first));
  }
  if (at < count && load(tile_of + at) != load(tile_of + at + 1)) {
    store(out.columns + load(tile_of + at),
          static_cast<uint32_t>(load(keys + at) % tile_cols(out)));
  }
}

struct SortedItems {
  OwnedPairs items;
  DeviceArray<uint32_t> tile_of;  // for each sorted item
  OwnedTiles tiles;               // with their bits still zero
};

SortedItems sort_into_tiles(OwnedPairs items, const Tiles& shape) {
  const uint32_t count = items.count;
  if (count != 0) {
    OwnedPairs sorted(count);
    const uint64_t keys = uint64_t{tile_rows(shape)} * tile_cols(shape);
    platform::sort_pairs(items.view(), sorted.view(), count,
                         static_cast<int>(std::bit_width(keys)));
    items = std::move(sorted);
  }
  const DeviceArray<uint32_t> flags(count + size_t{1});
  launch_threads(flag_last_items, count + uint64_t{1}, items.keys.get(), count, flags.get());
  DeviceArray<uint32_t> tile_of = prefix_sums(flags.get(), count);
  OwnedTiles tiles(shape.size, shape.rows, shape.cols, tile_of.fetch(count));
  launch_threads(index_tiles, std::max(count, tile_rows(shape) + 1), items.keys.get(), count,
                 tile_of.get(), tiles.view);
  return {std::move(items), std::move(tile_of), std::move(tiles)};
}

// An entry's value is its bit within its tile.
__global__ void list_entries(Tiles csr, Tiles shape, Pairs items) {
  const uint64_t at = thread_id();
  if (at >= csr.count) return;
  const uint32_t size = shape.size;
  const uint32_t row = tile_row_of(csr, static_cast<uint32_t>(at));
  const uint32_t col = load(csr.columns + at);
  store(items.keys + at, key_of(shape, row / size, col / size));
  store(items.values + at, row % size * size + col % size);
}

__global__ void set_entries(Pairs items, uint32_t count, const uint32_t* tile_of, Tiles out) {
  const uint64_t at = thread_id();
  if (at >= count) return;
  const uint64_t bit = uint64_t{load(tile_of + at)} * out.size * out.size + load(items.values + at);
  atomic_or(out.bits + bit / 32, 1U << bit % 32);
}

__global__ void list_mirrored_tiles(Tiles tiles, Tiles shape, Pairs items) {
  const uint64_t at = thread_id();
  if (at >= tiles.count) return;
  const auto tile = static_cast<uint32_t>(at);
  store(items.keys + at, key_of(shape, load(tiles.columns + at), tile_row_of(tiles, tile)));
  store(items.values + at, tile);
}

template <uint32_t E>
__global__ void transpose_bits(Tiles tiles, const uint32_t* sources, Tiles out) {
  const auto tile = static_cast<uint32_t>(thread_id() / E);
  const uint32_t row = lane_in_group<E>();
  const bool inside = tile < out.count;
  const uint32_t column =
      transpose_in_group<E>(inside ? load_row<E>(tiles, load(sources + tile), row) : 0);
  if (inside) add_to_row<E>(out, tile, row, column);
}

template <uint32_t E>
__global__ void move_selected(Tiles tiles, const uint32_t* places, Tiles out) {
  const uint64_t at = thread_id();
  if (at <= tile_rows(out)) store(out.offsets + at, load(places + load(tiles.offsets + at)));
  if (at / E >= tiles.count) return;
  const auto tile = static_cast<uint32_t>(at / E);
  const uint32_t place = load(places + tile);
  if (place == load(places + tile + 1)) return;
  const uint32_t row = lane_in_group<E>();
  if (row == 0) store(out.columns + place, load(tiles.columns + tile));
  add_to_row<E>(out, place, row, load_row<E>(tiles, tile, row));
}

}  // namespace

DeviceArray<uint32_t> prefix_sums(const uint32_t* in, uint64_t count) {
  if (count >= kLargest) stop(Status::TooLarge, "a temporary outgrows 32-bit indices");
  DeviceArray<uint32_t> out(count + 1);
  platform::exclusive_sum(in, out.get(), static_cast<uint32_t>(count + 1));
  return out;
}

OwnedTiles pack(const Tiles& csr, uint32_t size) {
  const Tiles shape{size, csr.rows, csr.cols};
  OwnedPairs entries(csr.count);
  launch_threads(list_entries, csr.count, csr, shape, entries.view());
  SortedItems sorted = sort_into_tiles(std::move(entries), shape);
  launch_threads(set_entries, csr.count, sorted.items.view(), csr.count, sorted.tile_of.get(),
                 sorted.tiles.view);
  return std::move(sorted.tiles);
}

OwnedTiles transpose(const Tiles& tiles) {
  const Tiles shape{tiles.size, tiles.cols, tiles.rows};
  OwnedPairs mirrored(tiles.count);
  launch_threads(list_mirrored_tiles, tiles.count, tiles, shape, mirrored.view());
  SortedItems sorted = sort_into_tiles(std::move(mirrored), shape);
  if (tiles.size == 1) return std::move(sorted.tiles);
  with_tile_size(tiles.size, [&](auto size) {
    launch_threads(transpose_bits<size()>, uint64_t{tiles.count} * size(), tiles,
                   sorted.items.values.get(), sorted.tiles.view);
  });
  return std::move(sorted.tiles);
}

OwnedTiles tiles_with_keys(OwnedPairs items, const Tiles& shape) {
  return std::move(sort_into_tiles(std::move(items), shape).tiles);
}

OwnedTiles select_tiles(const Tiles& tiles, const uint32_t* flags) {
  const DeviceArray<uint32_t> places = prefix_sums(flags, tiles.count);
  OwnedTiles out(tiles.size, tiles.rows, tiles.cols, places.fetch(tiles.count));
  const uint64_t threads =
      std::max<uint64_t>(uint64_t{tiles.count} * tiles.size, tile_rows(tiles) + 1);
  with_tile_size(tiles.size, [&](auto size) {
    launch_threads(move_selected<size()>, threads, tiles, places.get(), out.view);
  });
  return out;
}

}  // namespace bitgb::gpu
