// The memory of vectors, and scratch memory. An iterative algorithm asks for the same sizes in
// every round, so blocks that come back are kept, and later rounds allocate nothing.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "device/interface.hpp"

namespace bitgb::gpu::recycler {

// Fills in the loan's block, and how dirty that is.
void take(Loan& loan);
// When the last block is back, nothing is kept.
void give_back(const Loan& loan) noexcept;
// Releases the kept blocks that no queued update uses. False if there was none.
bool trim() noexcept;

// Idle blocks of bits that list their dirty words. A kernel is to clear those.
struct Dirty {
  void* block = nullptr;
  uint32_t words = 0;
};
inline constexpr size_t kMostWiped = 6;
using DirtyBlocks = std::array<Dirty, kMostWiped>;
DirtyBlocks dirty_blocks(size_t bytes) noexcept;
void note_wiped(const DirtyBlocks& blocks) noexcept;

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
  explicit Scratch(size_t count) : loan_{count * sizeof(T)} { take(loan_); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { give_back(loan_); }

  T* get() const { return static_cast<T*>(loan_.data); }

 private:
  Loan loan_;
};

}  // namespace bitgb::gpu::recycler
