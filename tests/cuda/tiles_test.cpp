// The plug-in's tile kernels called directly: what packing and transposing store, and how much of
// it a pull kernel loads.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <numeric>
#include <vector>

#include "emulator/emulator.hpp"
#include "graphs/generators.hpp"
#include "graphs/reader.hpp"
#include "harness/catch.hpp"
#include "model/random.hpp"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

using Words = std::vector<uint32_t>;
using Entries = std::vector<std::pair<uint32_t, uint32_t>>;  // in any order, perhaps repeated

struct HostTiles {
  Words offsets, columns, bits;
  bool operator==(const HostTiles&) const = default;
};

// B2SR by its definition.
HostTiles tiles_of(const Entries& entries, uint32_t rows, uint32_t size) {
  std::map<std::pair<uint32_t, uint32_t>, Words> tiles;
  for (const auto& [row, col] : entries) {
    tiles[{row / size, col / size}].push_back(row % size * size + col % size);
  }
  HostTiles host{Words(ceil_div(rows, size) + 1), {}, Words(tile_words(size, tiles.size()))};
  for (const auto& [place, set_bits] : tiles) {
    for (const uint32_t within : set_bits) {
      const size_t bit = host.columns.size() * size * size + within;
      if (size != 1) host.bits[bit / 32] |= 1U << bit % 32;
    }
    ++host.offsets[place.first + 1];
    host.columns.push_back(place.second);
  }
  std::partial_sum(host.offsets.begin(), host.offsets.end(), host.offsets.begin());
  return host;
}

OwnedTiles upload_csr(Entries entries, uint32_t rows, uint32_t cols) {
  std::sort(entries.begin(), entries.end());
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
  HostTiles host{Words(rows + 1), {}, {}};
  for (const auto& [row, col] : entries) {
    ++host.offsets[row + 1];
    host.columns.push_back(col);
  }
  std::partial_sum(host.offsets.begin(), host.offsets.end(), host.offsets.begin());
  OwnedTiles csr(1, rows, cols, entries.size());
  platform::upload(csr.view.offsets, host.offsets.data(), 4 * host.offsets.size());
  if (!entries.empty()) platform::upload(csr.view.columns, host.columns.data(), 4 * entries.size());
  return csr;
}

Words download(const uint32_t* array, size_t count) {
  Words host(count);
  if (count != 0) platform::download(host.data(), array, 4 * count);
  return host;
}

HostTiles download(const Tiles& tiles) {
  return {download(tiles.offsets, ceil_div(tiles.rows, tiles.size) + 1),
          download(tiles.columns, tiles.count),
          download(tiles.bits, tile_words(tiles.size, tiles.count))};
}

TEST_CASE("packing and transposing give the arrays that define B2SR") {
  model::Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const auto rows = random.pick<uint32_t>({1, 4, 31, 33, 64, 300});
    const auto cols = random.pick<uint32_t>({1, 5, 32, 65, 200});
    Entries entries;
    Entries mirrored;
    for (auto left = random.pick<int>({0, 1, 20, 1500}); left != 0; --left) {
      const uint32_t row = random.below(rows);
      const uint32_t col = random.below(cols);
      entries.emplace_back(row, col);
      mirrored.emplace_back(col, row);
    }
    const OwnedTiles csr = upload_csr(entries, rows, cols);
    CAPTURE(rows, cols, entries.size());
    CHECK(download(transpose(csr.view).view) == tiles_of(mirrored, cols, 1));
    for (const uint32_t size : {4, 8, 16, 32}) {
      CAPTURE(size);
      const OwnedTiles tiles = pack(csr.view, size);
      CHECK(download(tiles.view) == tiles_of(entries, rows, size));
      CHECK(download(transpose(tiles.view).view) == tiles_of(mirrored, cols, size));
    }
  }
}

uint64_t occupied_sectors(const Tiles& a) {
  return ceil_div(ceil_div(a.rows, a.size) + 1, 8) + ceil_div(a.count, 8) +
         ceil_div(tile_words(a.size, a.count), 8);
}

// The most that any of the schemes loads from the tiles and their schedule, for a full x.
uint64_t pulled_sectors(const Tiles& a,
                        std::initializer_list<Scheme> schemes = {Scheme::BinBinFull,
                                                                 Scheme::BinFullFull},
                        const uint32_t* mask = nullptr) {
  const OwnedSchedule plan = schedule(a);
  for (const uint32_t* array : {a.offsets, a.columns, a.bits}) emulator::watch(array);
  emulator::watch(plan.view.pieces);
  const auto x = DeviceArray<float>::zeroed(value_capacity(a.cols, 1));
  const DeviceArray<float> y(value_capacity(a.rows, 1));
  const DeviceArray<uint32_t> present(bit_capacity(a.rows) / sizeof(uint32_t));
  uint64_t most = 0;
  for (const Scheme scheme : schemes) {
    const uint64_t before = emulator::counters().sectors;
    bmv({.a = a,
         .schedule = plan.view,
         .scheme = scheme,
         .monoid = Op::Plus,
         .x = {a.cols, Kind::FP32, Presence::All, Values::Array, nullptr, x.get()},
         .mask = mask,
         .y = {a.rows, Kind::FP32, Presence::Bits, Values::Array, present.get(), y.get()}});
    most = std::max(most, emulator::counters().sectors - before);
  }
  return most;
}

void check_sectors(const char* name, const demo::Graph& graph) {
  Entries entries;
  for (size_t edge = 0; edge < graph.sources.size(); ++edge) {
    entries.emplace_back(graph.sources[edge], graph.targets[edge]);
    if (graph.undirected) entries.emplace_back(graph.targets[edge], graph.sources[edge]);
  }
  const OwnedTiles csr = upload_csr(entries, graph.rows, graph.columns);
  std::printf("%s: CSR loads %lu sectors\n", name, pulled_sectors(csr.view));
  for (const uint32_t size : {4, 8, 16, 32}) {
    const OwnedTiles tiles = pack(csr.view, size);
    const uint64_t loaded = pulled_sectors(tiles.view);
    const uint64_t occupied = occupied_sectors(tiles.view);
    std::printf("%s: B2SR-%u loads %lu sectors and occupies %lu\n", name, size, loaded, occupied);
    CHECK(loaded >= ceil_div(tile_words(size, tiles.view.count), 8));
    CHECK(loaded <= 2 * occupied);  // a tile row starts anywhere, so each load may straddle
  }
}

// BITGB_SECTOR_GRAPH may name one more graph.
TEST_CASE("a pull kernel loads at most twice the sectors that the tiles occupy", "[sectors]") {
  check_sectors("mycielskian 12", demo::generate("mycielskian", 12));
  check_sectors("solid 8", demo::generate("solid", 8));
  if (const char* path = std::getenv("BITGB_SECTOR_GRAPH")) {
    check_sectors(path, demo::read_graph(path));
  }
}

TEST_CASE("a pull kernel loads no tile that the mask or an earlier term has settled") {
  // Rows of one length, in a matrix large enough that a team takes several steps for each.
  constexpr uint32_t kRows = 2048;
  constexpr uint32_t kLength = 256;
  Entries entries;
  for (uint32_t at = 0; at < kRows * kLength; ++at)
    entries.emplace_back(at / kLength, at % kLength);
  const OwnedTiles a = upload_csr(entries, kRows, kLength);
  const uint64_t all = pulled_sectors(a.view, {Scheme::BinBinFull});
  const auto nothing = DeviceArray<uint32_t>::zeroed(a.view.rows / 32);
  CHECK(10 * pulled_sectors(a.view, {Scheme::BinBinFull}, nothing.get()) < all);
  CHECK(10 * pulled_sectors(a.view, {Scheme::BinBinBin}) < 6 * all);
}

}  // namespace
}  // namespace bitgb::gpu
