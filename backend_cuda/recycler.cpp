#include "recycler.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "operations.hpp"

namespace bitgb::gpu::recycler {
namespace {

struct Kept {
  void* block;
  size_t bytes;
  uint32_t dirty;

  bool is_idle() const { return !is_queued(block); }
  bool can_be_wiped() const { return dirty != 0 && dirty != kAnyWords; }
};

// More than the queued updates can use, so one can always make way.
std::array<Kept, kMostQueuedArrays + 8> kept;  // oldest first
size_t kept_count = 0;
size_t lent_count = 0;
Counters* kept_counters = nullptr;

// Removes the oldest idle block that suits.
template <class Test>
std::optional<Kept> remove_idle(Test suits) noexcept {
  Kept* const end = kept.data() + kept_count;
  Kept* const found = std::find_if(kept.data(), end, [&](const Kept& candidate) {
    return suits(candidate) && candidate.is_idle();
  });
  if (found == end) return std::nullopt;
  const Kept removed = *found;
  std::copy(found + 1, end, found);
  --kept_count;
  return removed;
}

bool release_idle() noexcept {
  const std::optional<Kept> oldest = remove_idle([](const Kept& /*any*/) { return true; });
  if (oldest) platform::release(oldest->block);
  return oldest.has_value();
}

// A block that the next push will wipe is left for it, unless that push has all it can take.
std::optional<Kept> remove_for(const Loan& loan) noexcept {
  const auto fits = [&](const Kept& block) { return block.bytes == loan.bytes; };
  if (!loan.wants_zeros) return remove_idle(fits);
  if (auto clean =
          remove_idle([&](const Kept& block) { return fits(block) && block.dirty == 0; })) {
    return clean;
  }
  const bool has_enough = dirty_blocks(loan.bytes).back().block != nullptr;
  return remove_idle(
      [&](const Kept& block) { return fits(block) && (has_enough || !block.can_be_wiped()); });
}

}  // namespace

void take(Loan& loan) {
  const std::optional<Kept> reused = remove_for(loan);
  loan.data = reused ? reused->block : platform::allocate(loan.bytes);
  loan.dirty_when_taken = reused ? reused->dirty : kAnyWords;
  ++lent_count;
}

void give_back(const Loan& loan) noexcept {
  if (kept_count == kept.size()) release_idle();
  kept[kept_count++] = {loan.data, loan.bytes, loan.dirty};
  if (--lent_count != 0) return;
  drop_updates();
  trim();
  if (kept_counters != nullptr) platform::release(std::exchange(kept_counters, nullptr));
}

bool trim() noexcept {
  const size_t before = kept_count;
  while (release_idle()) continue;
  return kept_count != before;
}

DirtyBlocks dirty_blocks(size_t bytes) noexcept {
  DirtyBlocks found{};
  size_t count = 0;
  for (const Kept& block : std::span(kept.data(), kept_count)) {
    if (count < found.size() && block.bytes == bytes && block.can_be_wiped() && block.is_idle()) {
      found[count++] = {block.block, block.dirty};
    }
  }
  return found;
}

void note_wiped(const DirtyBlocks& blocks) noexcept {
  for (Kept& block : std::span(kept.data(), kept_count)) {
    if (std::ranges::find(blocks, block.block, &Dirty::block) != blocks.end()) block.dirty = 0;
  }
}

Counters* counters() {
  if (kept_counters == nullptr) kept_counters = DeviceArray<Counters>::zeroed(1).release();
  return kept_counters;
}

}  // namespace bitgb::gpu::recycler
