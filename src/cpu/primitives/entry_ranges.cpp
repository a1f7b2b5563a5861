#include "cpu/primitives/entry_ranges.hpp"

#include "support/parallel.hpp"

namespace bitgb {
namespace {

constexpr size_t kRangesPerThread = 64;

}  // namespace

void for_short_ranges(Index count, int threads, FunctionRef<void(Extent, int)> run) {
  const size_t tasks = threads == 1 ? 1 : kRangesPerThread * threads;
  run_tasks(tasks, threads, [&](size_t task, int thread) {
    const Extent range{part_begin(count, task, tasks), part_begin(count, task + 1, tasks)};
    if (range.size() != 0) run(range, thread);
  });
}

}  // namespace bitgb
