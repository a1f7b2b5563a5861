// Small ids index a table directly. Large ones go through a hash table, which leaves only the
// distinct ids to sort.
#include "graphs/tables/renumber.hpp"

#include <algorithm>
#include <bit>

namespace demo {
namespace {

// A direct table may have this many places for each edge.
constexpr uint64_t kMostIdsAnEdge = 4;

template <typename Visit>
void for_each_end(Graph& graph, Visit visit) {
  for (uint64_t& end : graph.sources) visit(end);
  for (uint64_t& end : graph.targets) visit(end);
}

void renumber_small(Graph& graph, uint64_t largest) {
  std::vector<uint8_t> used(largest + 1);
  for_each_end(graph, [flags = used.data()](uint64_t id) { flags[id] = 1; });
  for (uint64_t id = 0; id <= largest; ++id) {
    if (used[id]) graph.ids.push_back(id);
  }
  // Ids without gaps need no table, whose lookups miss the cache.
  if (const uint64_t first = graph.ids.front(); largest - first == graph.ids.size() - 1) {
    return for_each_end(graph, [=](uint64_t& end) { end -= first; });
  }
  std::vector<uint64_t> place(largest + 1);
  for (uint64_t at = 0; at < graph.ids.size(); ++at) place[graph.ids[at]] = at;
  for_each_end(graph, [&](uint64_t& end) { end = place[end]; });
}

// Numbers ids as they first appear, by open addressing.
class IdTable {
 public:
  uint64_t number(uint64_t id) {
    if (2 * ids_.size() >= slots_.size()) grow();
    uint64_t& slot = find(id);
    if (slot == kEmpty) {
      slot = ids_.size();
      ids_.push_back(id);
    }
    return slot;
  }

  const std::vector<uint64_t>& ids() const { return ids_; }

 private:
  static constexpr uint64_t kEmpty = UINT64_MAX;
  static constexpr uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

  uint64_t& find(uint64_t id) {
    uint64_t at = id * kGoldenRatio >> (64 - std::countr_zero(slots_.size()));
    while (slots_[at] != kEmpty && ids_[slots_[at]] != id) at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  void grow() {
    slots_.assign(2 * slots_.size(), kEmpty);
    for (size_t place = 0; place < ids_.size(); ++place) find(ids_[place]) = place;
  }

  std::vector<uint64_t> slots_ = std::vector<uint64_t>(1024, kEmpty);
  std::vector<uint64_t> ids_;
};

void renumber_large(Graph& graph) {
  IdTable table;
  for_each_end(graph, [&](uint64_t& end) { end = table.number(end); });

  std::vector<std::pair<uint64_t, uint64_t>> sorted;  // (id, its number in the table)
  sorted.reserve(table.ids().size());
  for (const uint64_t id : table.ids()) sorted.emplace_back(id, sorted.size());
  std::sort(sorted.begin(), sorted.end());
  std::vector<uint64_t> place(sorted.size());
  for (const auto& [id, number] : sorted) {
    place[number] = graph.ids.size();
    graph.ids.push_back(id);
  }
  for_each_end(graph, [&](uint64_t& end) { end = place[end]; });
}

}  // namespace

void renumber(Graph& graph, const std::vector<uint64_t>& other_ids) {
  // For now, each of the others has a loop.
  const size_t edges = graph.sources.size();
  for (const uint64_t id : other_ids) graph.add_edge(id, id);
  uint64_t largest = 0;
  for_each_end(graph, [&](uint64_t id) { largest = std::max(largest, id); });
  if (largest < kMostIdsAnEdge * graph.sources.size()) {
    renumber_small(graph, largest);
  } else {
    renumber_large(graph);
  }
  graph.sources.resize(edges);
  graph.targets.resize(edges);
}

}  // namespace demo
