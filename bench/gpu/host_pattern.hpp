// A graph's adjacency pattern on the host, from which the report makes its operands and the answers
// that it expects.
#pragma once

#include <vector>

#include "graphs/graph.hpp"
#include "memory.hpp"

namespace bench {

template <class T>
bitgb::gpu::DeviceArray<T> upload(const std::vector<T>& host) {
  bitgb::gpu::DeviceArray<T> array(host.size());
  if (!host.empty())
    bitgb::gpu::platform::upload(array.get(), host.data(), host.size() * sizeof(T));
  return array;
}

template <class T>
std::vector<T> download(const bitgb::gpu::DeviceArray<T>& array, size_t count) {
  std::vector<T> host(count);
  bitgb::gpu::platform::download(host.data(), array.get(), count * sizeof(T));
  return host;
}

struct HostPattern {
  // Of the graph made undirected.
  explicit HostPattern(const demo::Graph& graph);
  HostPattern lower_triangle() const;

  uint32_t size() const { return static_cast<uint32_t>(rows.size()); }
  size_t entries() const;
  // As B2SR, or as CSR for size 1.
  bitgb::gpu::OwnedTiles upload_as(uint32_t tile_size) const;

  std::vector<std::vector<uint32_t>> rows;  // the columns of each, rising
};

}  // namespace bench
