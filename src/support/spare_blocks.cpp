#include "support/spare_blocks.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

#include "support/fork.hpp"
#include "support/memory.hpp"

namespace bitgb {
namespace {

// The allocator has its own lists for smaller blocks.
constexpr size_t kLeastSpareBytes = size_t{32} << 10;
// As much as glibc itself may leave untrimmed.
constexpr size_t kMostSpareBytes = size_t{64} << 20;
// A block that so many requests have passed by belongs to a loop that has ended.
constexpr size_t kMostIdleRequests = 256;
constexpr size_t kMostSpareBlocks = 16;

class SpareBlocks {
 public:
  // Blocks on their way to the allocator, which is not called under the lock.
  class Dropped {
   public:
    Dropped() = default;
    Dropped(const Dropped&) = delete;
    ~Dropped() {
      for (size_t at = 0; at < count_; ++at) deallocate(blocks_[at]);
    }
    void add(void* block) { blocks_[count_++] = block; }

   private:
    std::array<void*, kMostSpareBlocks + 1> blocks_;
    size_t count_ = 0;
  };

  // Null if there is none. Then it drops smaller blocks, of up to as many bytes, to lower the peak.
  void* take(size_t bytes, Dropped& dropped) {
    ++requests_;
    if (Size* size = find_size(bytes)) size->is_wanted_again = true;
    const auto kept = std::ranges::find(blocks_, bytes, &Block::bytes);
    if (kept != blocks_.end()) return remove(*kept);
    for (Block& block : blocks_) {
      const bool is_stale = requests_ - block.since > kMostIdleRequests;
      if (block.data == nullptr || (block.bytes > bytes && !is_stale)) continue;
      bytes -= std::min(bytes, block.bytes);
      dropped.add(remove(block));
    }
    return nullptr;
  }

  void give(void* data, size_t bytes, Dropped& dropped) {
    Size* size = find_size(bytes);
    if (size == nullptr) {
      size = &*std::ranges::min_element(sizes_, {}, &Size::since);
      *size = {bytes};
    }
    size->since = requests_;
    const auto free = std::ranges::find(blocks_, nullptr, &Block::data);
    if (!size->is_wanted_again || free == blocks_.end() || held_ + bytes > kMostSpareBytes)
      return dropped.add(data);
    *free = {data, bytes, requests_};
    held_ += bytes;
  }

  void trim_to(size_t bytes, Dropped& dropped) {
    for (Block& block : blocks_) {
      if (block.data != nullptr && held_ > bytes) dropped.add(remove(block));
    }
  }
  void clear(Dropped& dropped) {
    trim_to(0, dropped);
    sizes_ = {};
  }
  bool is_empty() const { return held_ == 0; }

 private:
  // `since` counts requests.
  struct Block {
    void* data = nullptr;
    size_t bytes = 0;
    size_t since = 0;
  };
  // One that was freed lately.
  struct Size {
    size_t bytes = 0;
    size_t since = 0;
    bool is_wanted_again = false;
  };

  Size* find_size(size_t bytes) {
    const auto found = std::ranges::find(sizes_, bytes, &Size::bytes);
    return found != sizes_.end() ? &*found : nullptr;
  }
  void* remove(Block& block) {
    held_ -= block.bytes;
    return std::exchange(block, {}).data;
  }

  std::array<Block, kMostSpareBlocks> blocks_{};
  std::array<Size, 2 * kMostSpareBlocks> sizes_{};
  size_t held_ = 0;
  size_t requests_ = 0;
};

constinit SpareBlocks spares;
size_t largest_spare = 0;             // under the same lock
std::atomic<size_t> bytes_in_use{0};  // of arrays that are large enough to be kept

}  // namespace

void* allocate_array(size_t bytes) {
  if (bytes < kLeastSpareBytes) return allocate(bytes);
  void* block = nullptr;
  {
    SpareBlocks::Dropped dropped;
    const CommitLock lock(&spares);
    block = spares.take(bytes, dropped);
  }
  if (block == nullptr) block = allocate(bytes);
  bytes_in_use += bytes;
  return block;
}

void deallocate_array(void* block, size_t bytes) noexcept {
  if (bytes < kLeastSpareBytes) return deallocate(block);
  SpareBlocks::Dropped dropped;
  const CommitLock lock(&spares);
  bytes <= largest_spare ? spares.give(block, bytes, dropped) : dropped.add(block);
  spares.trim_to(bytes_in_use -= bytes, dropped);
}

void note_array_size(size_t old_bytes, size_t new_bytes) noexcept {
  if (old_bytes >= kLeastSpareBytes) bytes_in_use -= old_bytes;
  if (new_bytes >= kLeastSpareBytes) bytes_in_use += new_bytes;
}

bool drop_spare_blocks() noexcept {
  SpareBlocks::Dropped dropped;
  const CommitLock lock(&spares);
  if (spares.is_empty()) return false;
  spares.clear(dropped);
  return true;
}

void limit_spare_blocks(size_t largest_bytes) noexcept {
  SpareBlocks::Dropped dropped;
  const CommitLock lock(&spares);
  if (std::exchange(largest_spare, largest_bytes) > largest_bytes) spares.clear(dropped);
}

}  // namespace bitgb
