#include "support/workspace.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "support/fork.hpp"
#include "support/spare_blocks.hpp"

namespace bitgb {
namespace {

struct Idle {
  void* data = nullptr;
  size_t bytes = 0;
};

// The largest blocks that came back, one pool for each Fill.
using Pool = std::array<Idle, 8>;

// Beyond this a block is freed: work on that scale hardly notices a fresh allocation.
constexpr size_t kLargestIdleBytes = size_t{256} << 20;

// A smaller block is not worth a look into the pools of other threads.
constexpr size_t kLeastSharedBytes = size_t{64} << 10;

// A block is in proportion to a dimension if it has at most 2^this bytes for each index.
constexpr unsigned kBytesPerIndexBits = 4;
// The same for a spare array, which may hold a few vectors.
constexpr unsigned kSpareBytesPerIndexBits = 6;
constexpr unsigned kLeastDimensionBits = 10;

// Threads are given these in turn, and share them only when there are more threads.
constexpr size_t kPoolsPerFill = 64;
std::array<Pool, 2 * kPoolsPerFill> pools;
std::atomic<size_t> threads_seen{0};

// How many matrices have a larger dimension of so many bits.
std::array<std::atomic<Index>, 65> leases{};

uint8_t own_pool(Workspace::Fill fill) {
  thread_local const size_t mine = threads_seen++ % kPoolsPerFill;
  return static_cast<uint8_t>(2 * mine + static_cast<size_t>(fill));
}

std::span<Pool> pools_in_use() {
  return std::span(pools).first(2 * std::min(threads_seen.load(), kPoolsPerFill));
}

Idle take_best_fit(Pool& pool, size_t bytes, size_t at_most = SIZE_MAX) {
  const CommitLock lock(&pool);
  Idle* best = nullptr;
  for (Idle& idle : pool) {
    if (idle.data == nullptr || idle.bytes < bytes || idle.bytes > at_most) continue;
    if (best == nullptr || idle.bytes < best->bytes) best = &idle;
  }
  return best == nullptr ? Idle{} : std::exchange(*best, {});
}

// A server's threads take its queries in turn, and would otherwise each keep a block for them.
Idle take_from_any_thread(Workspace::Fill fill, size_t bytes) {
  const std::span<Pool> all = pools_in_use();
  Idle block;
  for (auto at = static_cast<size_t>(fill); at < all.size() && block.data == nullptr; at += 2)
    block = take_best_fit(all[at], bytes, 2 * bytes);
  return block;
}

// Returns the block that the pool has no room for.
Idle put_back(Pool& pool, Idle block) {
  const CommitLock lock(&pool);
  Idle& smallest = *std::ranges::min_element(pool, {}, &Idle::bytes);
  return smallest.bytes < block.bytes ? std::exchange(smallest, block) : block;
}

// A thread that stood in for others has more blocks than its pool takes. They will want them again.
Idle put_in_any_free_place(size_t pool, Idle block) {
  const std::span<Pool> all = pools_in_use();
  for (size_t at = pool % 2; at < all.size(); at += 2) {
    const CommitLock lock(&all[at]);
    const auto free = std::ranges::find(all[at], nullptr, &Idle::data);
    if (free != all[at].end()) return std::exchange(*free, block);
  }
  return block;
}

void release_blocks_from(size_t bytes) noexcept {
  for (Pool& pool : pools_in_use()) {
    while (void* block = take_best_fit(pool, bytes).data) deallocate(block);
  }
}

}  // namespace

Workspace::Workspace(size_t bytes, Fill fill)
    : pool_(own_pool(fill)), reusable_(fill == Fill::Anything) {
  Idle block = take_best_fit(pools[pool_], bytes);
  if (block.data == nullptr && bytes >= kLeastSharedBytes)
    block = take_from_any_thread(fill, bytes);
  if (block.data == nullptr) {
    block = {fill == Fill::Zeroed ? allocate_zeroed(bytes) : allocate(bytes), bytes};
  }
  data_ = block.data;
  bytes_ = block.bytes;
}

Workspace::~Workspace() {
  if (data_ == nullptr) return;
  Idle block{data_, bytes_};
  if (reusable_ && bytes_ <= kLargestIdleBytes) {
    block = put_back(pools[pool_], block);
    if (block.bytes >= kLeastSharedBytes) block = put_in_any_free_place(pool_, block);
  }
  deallocate(block.data);
}

void Workspace::swap(Workspace& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(bytes_, other.bytes_);
  std::swap(pool_, other.pool_);
  std::swap(reusable_, other.reusable_);
}

void ScratchLease::change(uint8_t bits) noexcept {
  const bool is_first = bits != 0 && ++leases[bits] == 1;
  const uint8_t old = std::exchange(bits_, bits);
  const bool was_last = old != 0 && --leases[old] == 0;
  if (!is_first && !was_last) return;
  unsigned largest = leases.size() - 1;
  while (largest > kLeastDimensionBits && leases[largest] == 0) --largest;
  limit_spare_blocks(
      leases[largest] != 0 ? size_t{1} << std::min(largest + kSpareBytesPerIndexBits, 63U) : 0);
  if (was_last && largest < old)
    release_blocks_from(size_t{1} << std::min(largest + kBytesPerIndexBits, 63U));
}

void release_workspaces() noexcept {
  release_blocks_from(0);
  limit_spare_blocks(0);
}

}  // namespace bitgb
