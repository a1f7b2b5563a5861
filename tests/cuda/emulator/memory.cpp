// Device memory. An address is a tag, the number of a block and an offset into it. No host can map
// such an address, so the host faults if it touches one, and a kernel's every access can be checked
// against the bounds of its block.
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <vector>

#include "emulator/machine.hpp"

namespace emulator {
namespace {

constexpr uintptr_t kTag = uintptr_t{0xdec} << 52;
constexpr int kOffsetBits = 34;
constexpr uintptr_t kBlockNumbers = uintptr_t{1} << (52 - kOffsetBits);
constexpr size_t kSectorBytes = 32;
// Numbers rest this long before they are used again, so that a stale address is noticed.
constexpr size_t kRestingNumbers = 4096;

struct Block {
  std::byte* data = nullptr;
  size_t bytes = 0;
  bool watched = false;
};

// Never destroyed: a program may free a matrix while it exits.
std::vector<Block>& allocations = *new std::vector<Block>;
std::deque<size_t>& free_numbers = *new std::deque<size_t>;

uintptr_t bits_of(const void* address) { return reinterpret_cast<uintptr_t>(address); }
size_t number_of(const void* address) { return (bits_of(address) >> kOffsetBits) % kBlockNumbers; }
size_t offset_of(const void* address) { return bits_of(address) % (uintptr_t{1} << kOffsetBits); }

bool is_live(const void* address) {
  return number_of(address) < allocations.size() && allocations[number_of(address)].data != nullptr;
}

}  // namespace

bool is_device_address(const void* address) { return bits_of(address) >> 52 == kTag >> 52; }

void* allocate_block(size_t bytes) {
  const bool fits = bytes >> kOffsetBits == 0 && allocations.size() < kBlockNumbers;
  auto* data = static_cast<std::byte*>(fits ? std::malloc(bytes) : nullptr);
  if (data == nullptr) return nullptr;
  fill_with_garbage(data, bytes);
  size_t number = allocations.size();
  if (free_numbers.size() > kRestingNumbers) {
    number = free_numbers.front();
    free_numbers.pop_front();
  } else {
    allocations.emplace_back();
  }
  allocations[number] = {data, bytes};
  totals.bytes_in_use += bytes;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the host never follows it
  return reinterpret_cast<void*>(kTag | number << kOffsetBits);
}

void release_block(void* block) noexcept {
  if (!is_device_address(block) || !is_live(block) || offset_of(block) != 0) {
    std::fprintf(stderr, "emulator: %p is released, and is no live block\n", block);
    std::abort();
  }
  Block& known = allocations[number_of(block)];
  totals.bytes_in_use -= known.bytes;
  std::free(known.data);
  known = {};
  free_numbers.push_back(number_of(block));
}

void* backing(const void* address, size_t bytes, size_t alignment) {
  if (!is_device_address(address)) misuse("the device is given the host pointer %p", address);
  if (!is_live(address)) misuse("the device uses %p, which is in no live block", address);
  const Block& block = allocations[number_of(address)];
  const size_t offset = offset_of(address);
  if (offset + bytes > block.bytes) {
    misuse("the device uses %zu bytes at offset %zu, out of the bounds of a block of %zu", bytes,
           offset, block.bytes);
  }
  if ((offset & (alignment - 1)) != 0) misuse("the device uses the misaligned address %p", address);
  return block.data + offset;
}

void* access(const void* address, size_t bytes, size_t alignment, int site) {
  if (!in_kernel) misuse("the host touches device memory at %p", address);
  void* data = backing(address, bytes, alignment);
  ++totals.accesses;
  if (site != 0 && allocations[number_of(address)].watched) {
    count_sector(bits_of(address) / kSectorBytes, site);
  }
  return data;
}

void watch(const void* block) {
  if (is_device_address(block)) allocations.at(number_of(block)).watched = true;
}

}  // namespace emulator
