#include "support/memory.hpp"

#include <sys/mman.h>
#include <sys/sysinfo.h>

#include <cstdlib>
#include <cstring>

namespace bitgb {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;

MemoryFunctions functions{std::malloc, std::calloc, std::realloc, std::free};

size_t machine_bytes() {
  static const size_t bytes = [] {
    struct sysinfo machine {};
    if (sysinfo(&machine) != 0) return SIZE_MAX / 2;
    return (machine.totalram + machine.totalswap) * size_t{machine.mem_unit};
  }();
  return bytes;
}

// Touching fresh memory in 4 KiB pages costs more than most kernels that fill it.
void ask_for_huge_pages(void* block, size_t bytes) {
  const size_t lead = -reinterpret_cast<uintptr_t>(block) % kHugePage;
  if (bytes < lead + kHugePage) return;
  madvise(static_cast<std::byte*>(block) + lead, (bytes - lead) / kHugePage * kHugePage,
          MADV_HUGEPAGE);
}

template <class Obtain>
void* checked_allocation(size_t bytes, Obtain obtain) {
  // An overcommitting system would grant the block, and kill the process when it is filled.
  const bool too_large = bytes >= kHugePage && bytes > machine_bytes();
  void* block = too_large ? nullptr : obtain(bytes == 0 ? 1 : bytes);
  if (block == nullptr) fail(GrB_OUT_OF_MEMORY, "cannot allocate %zu bytes", bytes);
  if (bytes >= kHugePage) ask_for_huge_pages(block, bytes);
  return block;
}

}  // namespace

void set_memory_functions(const MemoryFunctions& given) { functions = given; }
const MemoryFunctions& memory_functions() { return functions; }

void* allocate(size_t bytes) { return checked_allocation(bytes, functions.malloc); }

void* allocate_zeroed(size_t bytes) {
  if (functions.calloc == nullptr) return std::memset(allocate(bytes), 0, bytes);
  return checked_allocation(bytes, [](size_t size) { return functions.calloc(size, 1); });
}

void deallocate(void* block) noexcept {
  if (block != nullptr) functions.free(block);
}

void* shrink_allocation(void* block, size_t bytes) noexcept {
  if (functions.realloc == nullptr) return block;
  void* moved = functions.realloc(block, bytes == 0 ? 1 : bytes);
  return moved == nullptr ? block : moved;
}

void* grow_allocation(void* block, size_t kept, size_t bytes) {
  if (functions.realloc != nullptr)
    return checked_allocation(bytes, [=](size_t size) { return functions.realloc(block, size); });
  void* larger = std::memcpy(allocate(bytes), block, kept);
  deallocate(block);
  return larger;
}

size_t array_bytes(Index count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) {
    fail(GrB_OUT_OF_MEMORY, "cannot allocate %" PRIu64 " items of %zu bytes", count, size);
  }
  return bytes;
}

}  // namespace bitgb
