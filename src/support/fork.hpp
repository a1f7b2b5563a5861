// Locks that the child of a fork can use, whatever other threads of its parent were doing.
//
// Only the forking thread lives on in the child, so an ordinary mutex that another thread held
// would stay locked for ever.
#pragma once

#include <atomic>
#include <mutex>

namespace bitgb {

// False only if the process is known never to have had a second thread.
bool has_had_threads();

// For long work, such as building a view, which a fork must not wait for. The child takes the lock
// over from a thread that it lacks and does the work again, so what is guarded must be usable at
// every step: publish the result last, or under a CommitLock.
class BuildMutex {
 public:
  void lock() noexcept;
  bool try_lock() noexcept;
  void unlock() noexcept;

 private:
  std::atomic<int> holder_{0};  // the holding process's generation, or 0
};

// For a few stores that no child may see half done. A fork waits for it, so its holder must not
// allocate, free, or take another lock. Locks on the same `object` exclude each other.
class CommitLock {
 public:
  explicit CommitLock(const void* object);

 private:
  std::lock_guard<std::mutex> guard_;
};

}  // namespace bitgb
