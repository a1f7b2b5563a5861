// A sample sort. Each rank collects one range of the ids, and numbers them on from the ranks below.
#include "mpi/tool/numbering.hpp"

#include <numeric>

namespace demo::mpi {
namespace {

Integers joined(const Received<uint64_t>& messages) {
  Integers all;
  for (const auto message : messages) all.insert(all.end(), message.begin(), message.end());
  return all;
}

// Cuts this rank's ids into a range for each rank, at points that all ranks agree on.
std::vector<Integers> cut_into_ranges(Grid& grid, const Integers& ids) {
  constexpr uint64_t kSamples = 64;
  // Ranks may hold much the same ids, so each samples at other points than the rest.
  Integers samples(ids.empty() ? 0 : kSamples);
  for (size_t k = 0; k < samples.size(); ++k) {
    samples[k] = ids[(k * grid.size() + grid.rank()) * ids.size() / (kSamples * grid.size())];
  }
  samples = joined(grid.all_gather<uint64_t>(Among::kAll, samples));
  std::ranges::sort(samples);

  std::vector<Integers> ranges(grid.size());
  auto begin = ids.begin();
  for (size_t rank = 0; rank < ranges.size() && begin != ids.end(); ++rank) {
    const size_t cut = (rank + 1) * samples.size() / ranges.size();
    const auto end =
        cut < samples.size() ? std::lower_bound(begin, ids.end(), samples[cut]) : ids.end();
    ranges[rank].assign(std::exchange(begin, end), end);
  }
  return ranges;
}

}  // namespace

Labels number_vertices(Grid& grid, Graph& graph) {
  const Received<uint64_t> asked =
      grid.all_to_all(Among::kAll, cut_into_ranges(grid, std::exchange(graph.ids, {})));
  Integers range = joined(asked);
  std::ranges::sort(range);
  range.erase(std::unique(range.begin(), range.end()), range.end());

  const Integers sizes = grid.each<uint64_t>(range.size());
  const uint64_t first = std::accumulate(sizes.begin(), sizes.begin() + grid.rank(), uint64_t{0});
  graph.rows = graph.columns = std::accumulate(sizes.begin(), sizes.end(), uint64_t{0});

  std::vector<Integers> messages(grid.size());
  for (int from = 0; from < grid.size(); ++from) {
    auto found = range.begin();
    for (const uint64_t id : asked[from]) {
      found = std::lower_bound(found, range.end(), id);
      messages[from].push_back(first + (found - range.begin()));
    }
  }
  const Integers numbers = joined(grid.all_to_all(Among::kAll, messages));
  for (uint64_t& end : graph.sources) end = numbers[end];
  for (uint64_t& end : graph.targets) end = numbers[end];

  // The ranges rise with the ranks, so an owner receives its ids in order.
  const Partition partition = balanced_partition(grid, graph.rows, graph.sources, graph.targets);
  for (Integers& message : messages) message.clear();
  for (size_t at = 0; at < range.size(); ++at)
    messages[partition.place(first + at).rank].push_back(range[at]);
  return {partition, grid.rank(), false, joined(grid.all_to_all(Among::kAll, messages))};
}

}  // namespace demo::mpi
