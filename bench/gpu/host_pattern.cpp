#include "host_pattern.hpp"

#include <algorithm>
#include <stdexcept>

namespace bench {
namespace {

using namespace bitgb::gpu;

void sort_distinct(std::vector<uint32_t>& list) {
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

}  // namespace

HostPattern::HostPattern(const demo::Graph& graph) {
  const uint64_t vertices = std::max(graph.rows, graph.columns);
  if (graph.sources.empty() || std::max<uint64_t>(vertices, 2 * graph.sources.size()) > kLargest) {
    throw std::runtime_error("the graph must have from 1 to 2^30 edges, and under 2^31 vertices");
  }
  rows.resize(vertices);
  for (size_t edge = 0; edge < graph.sources.size(); ++edge) {
    rows[graph.sources[edge]].push_back(graph.targets[edge]);
    rows[graph.targets[edge]].push_back(graph.sources[edge]);
  }
  for (auto& row : rows) sort_distinct(row);
}

HostPattern HostPattern::lower_triangle() const {
  HostPattern lower = *this;
  for (uint32_t i = 0; i < size(); ++i) {
    std::erase_if(lower.rows[i], [&](uint32_t j) { return j >= i; });
  }
  return lower;
}

size_t HostPattern::entries() const {
  size_t count = 0;
  for (const auto& row : rows) count += row.size();
  return count;
}

OwnedTiles HostPattern::upload_as(uint32_t tile_size) const {
  std::vector<uint32_t> offsets{0};
  std::vector<uint32_t> columns;
  std::vector<uint32_t> bits;
  for (uint32_t first = 0; first < size(); first += tile_size) {
    const uint32_t end = std::min(first + tile_size, size());
    std::vector<uint32_t> own;
    for (uint32_t i = first; i < end; ++i) {
      for (const uint32_t j : rows[i]) own.push_back(j / tile_size);
    }
    sort_distinct(own);
    bits.resize(tile_words(tile_size, columns.size() + own.size()));
    for (uint32_t i = first; i < end && tile_size != 1; ++i) {
      for (const uint32_t j : rows[i]) {
        const size_t tile = columns.size() +
                            (std::lower_bound(own.begin(), own.end(), j / tile_size) - own.begin());
        const size_t bit = (tile * tile_size + i - first) * tile_size + j % tile_size;
        bits[bit / 32] |= 1U << bit % 32;
      }
    }
    columns.insert(columns.end(), own.begin(), own.end());
    offsets.push_back(columns.size());
  }
  OwnedTiles tiles(tile_size, size(), size(), columns.size());
  for (const auto& [array, host] : {std::pair{tiles.view.offsets, &offsets},
                                    {tiles.view.columns, &columns},
                                    {tiles.view.bits, &bits}}) {
    if (!host->empty()) platform::upload(array, host->data(), host->size() * sizeof(uint32_t));
  }
  return tiles;
}

}  // namespace bench
