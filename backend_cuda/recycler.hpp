// The memory of vectors, and scratch memory. An iterative algorithm asks for the same sizes in
// every round, so blocks that come back are kept, and later rounds allocate nothing.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bitgb::gpu::recycler {

// Uninitialised. `bytes` is not 0.
void* take(size_t bytes);
// When the last block is back, nothing is kept.
void give_back(void* block, size_t bytes) noexcept;
// Releases the kept blocks that no queued update uses. False if there was none.
bool trim() noexcept;

struct FrontierSize {
  uint32_t pieces;
  uint32_t tiles;
};

// What kernels count in with no launch to clear it first. It starts as zeros.
struct Counters {
  uint32_t finished_blocks;   // a reduction leaves it 0
  FrontierSize frontiers[2];  // a push counts in one, and clears the other for the next push
};
Counters* counters();

template <class T>
class Scratch {
 public:
  explicit Scratch(size_t count)
      : bytes_(count * sizeof(T)), data_(static_cast<T*>(take(bytes_))) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { give_back(data_, bytes_); }

  T* get() const { return data_; }

 private:
  size_t bytes_;
  T* data_;
};

}  // namespace bitgb::gpu::recycler
