// The only OpenMP region of the library.
#include "support/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <array>
#include <exception>

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace bitgb {
namespace {

// One chunk of work repays opening a parallel region. A further thread in it costs far less.
constexpr double kThreadsPerChunk = 4;

ThreadLimits world;
thread_local const ThreadLimits* engaged = nullptr;
thread_local bool inside_task = false;
thread_local bool has_led_a_team = false;
std::atomic<bool> forbidden{false};

// ThreadSanitizer cannot see the fork and join inside libgomp.
void hand_over([[maybe_unused]] void* token) {
#ifdef __SANITIZE_THREAD__
  __tsan_release(token);
#endif
}
void take_over([[maybe_unused]] void* token) {
#ifdef __SANITIZE_THREAD__
  __tsan_acquire(token);
#endif
}

// Tasks are dealt out in contiguous shares. A thread works through its own before it helps with
// the others, so that in a run of calls on the same data each core meets the part in its cache.
struct Team {
  static constexpr size_t kMostShares = 32;
  struct alignas(64) Share {
    std::atomic<size_t> taken{0};
  };

  size_t tasks;
  int workers;  // the region may have more threads, which do nothing
  size_t share_count;
  FunctionRef<void(size_t, int)> run;
  std::atomic<bool> failed{false};
  std::exception_ptr failure{};
  std::array<Share, kMostShares> shares{};
};

void work_on_share(Team& team, size_t share, int thread) {
  const size_t first = team.tasks * share / team.share_count;
  const size_t count = team.tasks * (share + 1) / team.share_count - first;
  std::atomic<size_t>& taken = team.shares[share].taken;
  while (taken.load(std::memory_order_relaxed) < count &&
         !team.failed.load(std::memory_order_relaxed)) {
    const size_t at = taken.fetch_add(1, std::memory_order_relaxed);
    if (at < count) team.run(first + at, thread);
  }
}

void work_in(Team& team) {
  take_over(&team.tasks);
  inside_task = true;
  try {
    const int thread = omp_get_thread_num();
    for (size_t step = 0; thread < team.workers && step < team.share_count; ++step)
      work_on_share(team, (thread + step) % team.share_count, thread);
  } catch (...) {
    if (!team.failed.exchange(true)) team.failure = std::current_exception();
  }
  inside_task = false;
  hand_over(&team.failed);
}

// GCC's OpenMP ends the threads that a smaller region leaves out, and has to start them again, one
// by one, for the next larger. So regions keep their size until it has long gone unused.
int region_size(int workers) {
  constexpr int kPatience = 256;
  thread_local int size = 0;
  thread_local int smaller_regions = 0;
  if (workers >= size || ++smaller_regions > kPatience || size > thread_limits().threads) {
    size = workers;
    smaller_regions = 0;
  }
  return size;
}

[[gnu::no_sanitize_thread]] void fork_and_join(Team& team, int threads) {
  has_led_a_team = true;
  hand_over(&team.tasks);
#pragma omp parallel num_threads(threads)
  work_in(team);
  take_over(&team.failed);
}

}  // namespace

ThreadLimits& world_thread_limits() { return world; }
const ThreadLimits*& engaged_thread_limits() { return engaged; }
const ThreadLimits& thread_limits() { return engaged != nullptr ? *engaged : world; }
int default_thread_count() { return omp_get_max_threads(); }

void forbid_threads() noexcept {
  forbidden = true;
  world.threads = 1;
  // The program's own parallel regions on this thread would wait for the team that we left behind.
  if (has_led_a_team) omp_set_max_active_levels(0);
}

bool threads_are_forbidden() { return forbidden.load(std::memory_order_relaxed); }

Index work_per_indexed_entry() {
  constexpr int kManyThreads = 8;
  return thread_limits().threads.load(std::memory_order_relaxed) < kManyThreads ? 2 : 6;
}

int threads_for(Index work) {
  const ThreadLimits& limits = thread_limits();
  const double chunk = std::max(limits.chunk.load(std::memory_order_relaxed), 1.0);
  const auto amount = static_cast<double>(work);
  if (amount < chunk || inside_task || threads_are_forbidden()) return 1;
  const double most = std::max(limits.threads.load(std::memory_order_relaxed), 1);
  return static_cast<int>(std::min(most, 1 + kThreadsPerChunk * amount / chunk));
}

void run_tasks(size_t tasks, int threads, FunctionRef<void(size_t, int)> run) {
  if (threads <= 1 || tasks <= 1 || inside_task || threads_are_forbidden()) {
    for (size_t task = 0; task < tasks; ++task) run(task, 0);
    return;
  }
  Team team{tasks, threads, std::min<size_t>(threads, Team::kMostShares), run};
  fork_and_join(team, region_size(threads));
  if (team.failure) std::rethrow_exception(team.failure);
}

void parallel_ranges(Index count, Index work, FunctionRef<void(Index, Index)> run) {
  if (count == 0) return;
  const int threads = threads_for(work);
  if (threads == 1) return run(0, count);
  const size_t parts = tasks_for(threads);
  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    const Index begin = part_begin(count, part, parts);
    const Index end = part_begin(count, part + 1, parts);
    if (begin < end) run(begin, end);
  });
}

void for_short_ranges(Index count, int threads, FunctionRef<void(Extent, int)> run) {
  const size_t tasks = threads == 1 ? 1 : 8 * tasks_for(threads);
  run_tasks(tasks, threads, [&](size_t task, int thread) {
    const Extent range{part_begin(count, task, tasks), part_begin(count, task + 1, tasks)};
    if (range.size() != 0) run(range, thread);
  });
}

}  // namespace bitgb
