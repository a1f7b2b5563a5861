#include "support/fork.hpp"

#include <pthread.h>

#include <array>

#include "support/parallel.hpp"

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#endif

namespace bitgb {
namespace {

// One more in each child than in its parent.
std::atomic<int> generation{1};

// Objects share these by address, so that a fork has few to take and threads seldom meet.
struct alignas(64) Stripe {
  std::mutex mutex;
};
constexpr unsigned kStripeBits = 5;
constinit std::array<Stripe, size_t{1} << kStripeBits> stripes;

std::mutex& stripe_of(const void* object) {
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  return stripes[reinterpret_cast<uintptr_t>(object) * kGoldenRatio >> (64 - kStripeBits)].mutex;
}

bool parent_had_threads = false;

void before_fork() {
  for (Stripe& stripe : stripes) stripe.mutex.lock();
  parent_had_threads = has_had_threads();
}

void after_fork() {
  for (Stripe& stripe : stripes) stripe.mutex.unlock();
}

void in_child() {
  after_fork();
  ++generation;
  // Any library of the parent may have left an OpenMP team behind. A parent that never had a second
  // thread has none, so the workers of a server that forks early keep their threads.
  if (parent_had_threads) forbid_threads();
}

// At load, since a parent may use OpenMP and leave GrB_init to its children.
[[gnu::constructor]] void watch_for_forks() { pthread_atfork(before_fork, after_fork, in_child); }

}  // namespace

bool has_had_threads() {
#if __has_include(<sys/single_threaded.h>)
  return __libc_single_threaded == 0;
#else
  return true;
#endif
}

bool BuildMutex::try_lock() noexcept {
  const int mine = generation.load(std::memory_order_relaxed);
  return holder_.exchange(mine, std::memory_order_acquire) != mine;
}

void BuildMutex::lock() noexcept {
  while (!try_lock()) holder_.wait(generation.load(std::memory_order_relaxed));
}

void BuildMutex::unlock() noexcept {
  holder_.store(0);
  holder_.notify_all();
}

CommitLock::CommitLock(const void* object) : guard_(stripe_of(object)) {}

}  // namespace bitgb
