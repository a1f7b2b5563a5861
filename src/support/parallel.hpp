// Threads. Work is counted in entries touched; too little of it opens no parallel region.
#pragma once

#include <atomic>
#include <cstddef>

#include "support/error.hpp"
#include "support/function_ref.hpp"
#include "support/memory.hpp"

namespace bitgb {

inline constexpr double kDefaultChunk = 64 * 1024;

// What a GxB_Context holds.
struct ThreadLimits {
  std::atomic<int> threads{1};
  std::atomic<double> chunk{kDefaultChunk};  // the least work that is shared among threads
  std::atomic<int> header_arena{0};          // where new objects go
  std::atomic<int> data_arena{0};
};

ThreadLimits& world_thread_limits();
// The limits that the calling thread has engaged, or null for the world's.
const ThreadLimits*& engaged_thread_limits();
// Those that apply to the calling thread.
const ThreadLimits& thread_limits();
int default_thread_count();

// For the child of a fork, where OpenMP would wait for ever on its parent's threads: from now on
// every call runs on its caller's thread.
void forbid_threads() noexcept;
bool threads_are_forbidden();

// The work of an entry that is addressed by its index, and not read or written in order. It counts
// for less with few threads, which would gain little and lose the entries from the caller's cache.
Index work_per_indexed_entry();

// At least 1, and always 1 inside run_tasks.
int threads_for(Index work);

// Enough tasks to even out uneven work.
inline size_t tasks_for(int threads) { return threads == 1 ? 1 : 8 * static_cast<size_t>(threads); }

// Calls run(task, thread) for each task, with thread < threads. The first exception stops the
// tasks not yet begun, and is thrown again on the calling thread.
void run_tasks(size_t tasks, int threads, FunctionRef<void(size_t, int)> run);

// Where part `part` of `parts` begins in [0, count). A multiple of 64, or count itself, so that
// parts never share a word of a bitmap.
inline Index part_begin(Index count, size_t part, size_t parts) {
  if (part >= parts) return count;
  return static_cast<Index>(static_cast<__uint128_t>(count) * part / parts) / 64 * 64;
}

// Calls run(begin, end) on non-empty ranges, cut as by part_begin, that cover [0, count).
void parallel_ranges(Index count, Index work, FunctionRef<void(Index, Index)> run);

// The same with run(range, thread), for work that is uneven: the ranges are many and short.
void for_short_ranges(Index count, int threads, FunctionRef<void(Extent, int)> run);

// Scratch objects for the threads of run_tasks, each made by the thread that first needs it.
template <class T>
class PerThread {
 public:
  explicit PerThread(int threads) : others_(threads - 1) {}

  template <class Make>
  T& get(int thread, Make&& make) {
    Owned<T>& mine = thread == 0 ? first_ : others_[thread - 1];
    if (mine == nullptr) mine = make();
    return *mine;
  }

 private:
  Owned<T> first_;  // apart, so that a serial call allocates no list
  List<Owned<T>> others_;
};

}  // namespace bitgb
