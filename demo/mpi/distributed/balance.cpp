// Finds the heavy chunks from a sample of the entries, to which each rank adds a few thousand.
#include <random>

#include "mpi/distributed.hpp"

namespace demo::mpi {

Partition balanced_partition(Grid& grid, GrB_Index n, std::span<const GrB_Index> rows,
                             std::span<const GrB_Index> columns) {
  constexpr uint64_t kDraws = 2048;
  std::mt19937_64 random(grid.rank());
  std::vector<uint64_t> mine, chunks, hubs;
  for (const auto ends : {rows, columns}) {
    for (uint64_t draw = 0; draw < std::min(kDraws, ends.size()); ++draw) {
      mine.push_back(ends[random() % ends.size()] / Partition::kChunk);
    }
  }
  for (const auto theirs : grid.all_gather<uint64_t>(Among::kAll, mine)) {
    chunks.insert(chunks.end(), theirs.begin(), theirs.end());
  }
  std::ranges::sort(chunks);

  // A heavy chunk has 1/64 of a rank's share, and twice the mean chunk's: a small mesh has none.
  const uint64_t heavy =
      std::max(chunks.size() / grid.size() / 64, 2 * chunks.size() / (n / Partition::kChunk + 1));
  for (auto run = chunks.begin(); run != chunks.end();) {
    const auto end = std::upper_bound(run, chunks.end(), *run);
    if (static_cast<uint64_t>(end - run) > heavy) hubs.push_back(*run * Partition::kChunk);
    run = end;
  }
  return {n, grid.size(), hubs};
}

}  // namespace demo::mpi
