// Scratch memory that outlives a call, so that a small call neither allocates nor clears O(n).
#pragma once

#include <bit>
#include <cstddef>

#include "support/memory.hpp"

namespace bitgb {

// A block on loan from a pool. Each thread has a pool of its own, so that threads do not meet.
class Workspace {
 public:
  // A Zeroed block arrives all zero. It returns to the pool only after mark_zeroed(), so one
  // abandoned halfway by an exception is freed.
  enum class Fill { Anything, Zeroed };

  Workspace() = default;
  Workspace(size_t bytes, Fill fill);
  Workspace(Workspace&& other) noexcept { swap(other); }
  Workspace& operator=(Workspace&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Workspace();

  template <class T>
  T* as() const {
    return static_cast<T*>(data_);
  }
  void mark_zeroed(bool zeroed = true) { reusable_ = zeroed; }

 private:
  void swap(Workspace& other) noexcept;

  void* data_ = nullptr;
  size_t bytes_ = 0;
  uint8_t pool_ = 0;  // that it goes back to, whichever thread lets go of it
  bool reusable_ = false;
};

// Held by each matrix. Scratch follows the dimensions of the matrices at work, so when the last one
// of some size goes, the pool frees the blocks that are out of proportion to those that are left.
class ScratchLease {
 public:
  ScratchLease() = default;
  ScratchLease(const ScratchLease&) = delete;
  ScratchLease& operator=(const ScratchLease&) = delete;
  ~ScratchLease() { cover(0); }

  void cover(Index dimension) noexcept {
    const auto bits =
        static_cast<uint8_t>(dimension < kLeastDimension ? 0 : std::bit_width(dimension));
    if (bits != bits_) change(bits);
  }

 private:
  static constexpr Index kLeastDimension = 1024;  // so that small objects share no counter
  void change(uint8_t bits) noexcept;

  uint8_t bits_ = 0;
};

// Empties the pool; GrB_finalize calls it.
void release_workspaces() noexcept;

}  // namespace bitgb
