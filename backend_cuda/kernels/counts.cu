// A matrix of counts on tiles. The counts are in row-major order of the entries, as on the host.
#include "kernels/cells.cuh"
#include "kernels/tiles.cuh"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

template <uint32_t E>
__global__ void measure_rows(Tiles tiles, uint32_t* lengths) {
  if (thread_id() / E >= tiles.count) return;
  const auto tile = static_cast<uint32_t>(thread_id() / E);
  const uint32_t length = __popc(load_row<E>(tiles, tile, lane_in_group<E>()));
  store(lengths + row_major_rank<E>(tiles, tile_row_of(tiles, tile), tile), length);
}

// There is one flag more than there are entries.
__global__ void test_counts(BmmResult counted, CountTest test, uint32_t* flags) {
  const uint64_t at = thread_id();
  if (at > counted.entries) return;
  const Cell count = at < counted.entries ? load(counted.counts + at) : 0;
  const Kind kind = test.relation.kind;
  const Cell value = cast(cast(count, Kind::UInt32, test.kind), test.kind, kind);
  store(flags + at, uint32_t{compare(test.relation, value, canonical(test.bound, kind))});
}

struct Selection {
  const uint32_t* starts;  // as row_starts gives them
  const uint32_t* places;  // for each entry, the number kept before it
  BmmResult kept;          // on the same tiles, with its bits zero
  uint32_t* filled;        // 1 for each tile that keeps an entry
};

template <uint32_t E>
__global__ void move_entries(BmmResult counted, Selection selection) {
  const Tiles& tiles = counted.pattern;
  if (thread_id() / E >= tiles.count) return;
  const auto tile = static_cast<uint32_t>(thread_id() / E);
  uint32_t at = load(selection.starts + row_major_rank<E>(tiles, tile_row_of(tiles, tile), tile));
  uint32_t kept = 0;
  for (uint32_t bits = load_row<E>(tiles, tile, lane_in_group<E>()); bits != 0;
       bits &= bits - 1, ++at) {
    const uint32_t place = load(selection.places + at);
    if (place == load(selection.places + at + 1)) continue;
    store(selection.kept.counts + place, load(counted.counts + at));
    kept |= 1U << lowest_bit(bits);
  }
  add_to_row<E>(selection.kept.pattern, tile, lane_in_group<E>(), kept);
  if (kept != 0) store(selection.filled + tile, 1U);
}

DeviceArray<uint32_t> places_of_passing(const BmmResult& counted, const CountTest& test) {
  const DeviceArray<uint32_t> flags(counted.entries + size_t{1});
  launch_threads(test_counts, counted.entries + uint64_t{1}, counted, test, flags.get());
  return prefix_sums(flags.get(), counted.entries);
}

}  // namespace

DeviceArray<uint32_t> row_starts(const Tiles& tiles) {
  const uint64_t rows = uint64_t{tiles.count} * tiles.size;
  const auto lengths = DeviceArray<uint32_t>::zeroed(rows + 1);
  with_tile_size(tiles.size, [&](auto size) {
    launch_threads(measure_rows<size()>, rows, tiles, lengths.get());
  });
  return prefix_sums(lengths.get(), rows);
}

OwnedProduct select_counts(const BmmResult& counted, const CountTest& test,
                           DeviceArray<uint32_t> starts) {
  Tiles tiles = counted.pattern;
  if (starts.get() == nullptr) starts = row_starts(tiles);
  const DeviceArray<uint32_t> places = places_of_passing(counted, test);
  const uint32_t entries = places.fetch(counted.entries);
  DeviceArray<uint32_t> counts(entries);
  const auto bits = DeviceArray<uint32_t>::zeroed(tile_words(tiles.size, tiles.count));
  const auto filled = DeviceArray<uint32_t>::zeroed(tiles.count + size_t{1});
  tiles.bits = bits.get();
  const Selection selection{
      starts.get(), places.get(), {tiles, entries, counts.get()}, filled.get()};
  with_tile_size(tiles.size, [&](auto size) {
    launch_threads(move_entries<size()>, uint64_t{tiles.count} * size(), counted, selection);
  });
  return {select_tiles(tiles, filled.get()), entries, std::move(counts)};
}

}  // namespace bitgb::gpu
