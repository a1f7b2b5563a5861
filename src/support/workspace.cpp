#include "support/workspace.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "support/fork.hpp"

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

std::array<Pool, 2> pools;

Idle take_best_fit(Pool& pool, size_t bytes) {
  const CommitLock lock(&pool);
  Idle* best = nullptr;
  for (Idle& idle : pool) {
    if (idle.data == nullptr || idle.bytes < bytes) continue;
    if (best == nullptr || idle.bytes < best->bytes) best = &idle;
  }
  return best == nullptr ? Idle{} : std::exchange(*best, {});
}

// Returns the block that the pool has no room for.
Idle put_back(Pool& pool, Idle block) {
  const CommitLock lock(&pool);
  Idle& smallest = *std::ranges::min_element(pool, {}, &Idle::bytes);
  return smallest.bytes < block.bytes ? std::exchange(smallest, block) : block;
}

}  // namespace

Workspace::Workspace(size_t bytes, Fill fill) : fill_(fill), reusable_(fill == Fill::Anything) {
  Idle block = take_best_fit(pools[static_cast<size_t>(fill)], bytes);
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
    block = put_back(pools[static_cast<size_t>(fill_)], block);
  }
  deallocate(block.data);
}

void Workspace::swap(Workspace& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(bytes_, other.bytes_);
  std::swap(fill_, other.fill_);
  std::swap(reusable_, other.reusable_);
}

void release_workspaces() noexcept {
  for (Pool& pool : pools) {
    while (void* block = take_best_fit(pool, 0).data) deallocate(block);
  }
}

}  // namespace bitgb
