#include "recycler.hpp"

#include <algorithm>
#include <array>

#include "operations.hpp"

namespace bitgb::gpu::recycler {
namespace {

struct Kept {
  void* block;
  size_t bytes;
};

// More than the queued updates can use, so one can always make way.
std::array<Kept, kMostQueuedArrays + 8> kept;  // oldest first
size_t kept_count = 0;
size_t lent_count = 0;
Counters* kept_counters = nullptr;

// Removes the oldest block that no queued update uses, of this size or, for 0, of any.
void* remove_idle(size_t bytes) noexcept {
  Kept* const end = kept.data() + kept_count;
  Kept* const found = std::find_if(kept.data(), end, [&](const Kept& candidate) {
    return (bytes == 0 || candidate.bytes == bytes) && !is_queued(candidate.block);
  });
  if (found == end) return nullptr;
  void* block = found->block;
  std::copy(found + 1, end, found);
  --kept_count;
  return block;
}

}  // namespace

void* take(size_t bytes) {
  void* block = remove_idle(bytes);
  if (block == nullptr) block = platform::allocate(bytes);
  ++lent_count;
  return block;
}

void give_back(void* block, size_t bytes) noexcept {
  if (kept_count == kept.size()) platform::release(remove_idle(0));
  kept[kept_count++] = {block, bytes};
  if (--lent_count != 0) return;
  drop_updates();
  trim();
  if (kept_counters != nullptr) platform::release(std::exchange(kept_counters, nullptr));
}

bool trim() noexcept {
  const size_t before = kept_count;
  while (void* block = remove_idle(0)) platform::release(block);
  return kept_count != before;
}

Counters* counters() {
  if (kept_counters == nullptr) kept_counters = DeviceArray<Counters>::zeroed(1).release();
  return kept_counters;
}

}  // namespace bitgb::gpu::recycler
