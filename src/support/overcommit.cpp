#include "support/overcommit.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <atomic>

#include "support/error.hpp"
#include "support/system_memory.hpp"

namespace bitgb {
namespace {

// Asking the kernel takes a small part of the time in which such a block is filled.
constexpr size_t kLeastGuardedBytes = size_t{8} << 20;
// Left free for the smaller blocks, and as a share of a block, for its page tables.
constexpr size_t kReserveBytes = 2 * kLeastGuardedBytes;
constexpr size_t kReserveShare = 64;

constinit std::atomic<bool> is_guarding{false};

// The latest large blocks. A race on a slot only spoils an estimate, as no block is ever read.
struct Grant {
  std::atomic<void*> block{nullptr};
  std::atomic<size_t> bytes{0};
};
constinit std::array<Grant, 16> grants{};
constinit std::atomic<size_t> grants_made{0};

// From evenly spaced pages. Those of a block that its new owner has unmapped count as touched.
size_t untouched_bytes(std::byte* block, size_t bytes) {
  constexpr size_t kSamples = 32;
  const auto page_size = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  const size_t stretch = bytes / kSamples;
  size_t untouched = 0;
  for (size_t sample = 0; sample < kSamples; ++sample) {
    std::byte* middle = block + sample * stretch + stretch / 2;
    unsigned char resident = 1;
    mincore(middle - reinterpret_cast<uintptr_t>(middle) % page_size, 1, &resident);
    if ((resident & 1) == 0) untouched += stretch;
  }
  return untouched;
}

size_t promised_bytes() {
  size_t promised = 0;
  for (Grant& grant : grants) {
    void* block = grant.block;
    if (block == nullptr) continue;
    const size_t untouched = untouched_bytes(static_cast<std::byte*>(block), grant.bytes);
    if (untouched == 0) grant.block.compare_exchange_strong(block, nullptr);
    promised += untouched;
  }
  return promised;
}

bool is_guarded(size_t bytes) {
  return bytes >= kLeastGuardedBytes && is_guarding.load(std::memory_order_relaxed);
}

}  // namespace

void guard_against_overcommit(bool on) noexcept {
  is_guarding = on;
  if (on) return;
  for (Grant& grant : grants) grant.block = nullptr;
}

void require_backing(size_t bytes) {
  if (!is_guarded(bytes)) return;
  const size_t spoken_for = promised_bytes() + kReserveBytes + bytes / kReserveShare;
  const uint64_t available = available_memory();
  const uint64_t left = available > spoken_for ? available - spoken_for : 0;
  if (bytes <= left) return;
  fail(GrB_OUT_OF_MEMORY, "cannot allocate %zu bytes: the system has %" PRIu64 " left", bytes,
       left);
}

void note_block(void* block, size_t bytes) noexcept {
  if (!is_guarded(bytes)) return;
  Grant& grant = grants[grants_made++ % grants.size()];
  grant.bytes = bytes;
  grant.block = block;
}

void forget_block(void* block) noexcept {
  if (!is_guarding.load(std::memory_order_relaxed)) return;
  for (Grant& grant : grants) {
    if (grant.block.load(std::memory_order_relaxed) == block) grant.block = nullptr;
  }
}

}  // namespace bitgb
