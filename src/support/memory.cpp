#include "support/memory.hpp"

#include <sys/mman.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <cstring>

#include "support/overcommit.hpp"
#include "support/spare_blocks.hpp"

namespace bitgb {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;

constexpr MemoryFunctions kStandardFunctions{std::malloc, std::calloc, std::realloc, std::free};

struct Arena {
  MemoryFunctions functions = kStandardFunctions;
  // SuiteSparse's arena 1 is for a GPU. Until it is given functions it works as malloc does.
  enum class State { Closed, Standard, Opening, Open };
  std::atomic<State> state{State::Closed};
};

// A closed arena keeps its functions, for objects that are freed after GrB_finalize.
constinit std::array<Arena, GxB_NARENAS> arenas{};
const MemoryFunctions& functions = arenas[0].functions;

size_t machine_bytes() {
  struct sysinfo machine {};
  if (sysinfo(&machine) != 0) return SIZE_MAX / 2;
  return (machine.totalram + machine.totalswap) * size_t{machine.mem_unit};
}

size_t most_bytes = SIZE_MAX / 2;

// Touching fresh memory in 4 KiB pages costs more than most kernels that fill it. The advice covers
// all the block's pages: advice for a part would split its mapping, which realloc then has to copy.
void ask_for_huge_pages(void* block, size_t bytes) {
  const auto address = reinterpret_cast<uintptr_t>(block);
  if (bytes < -address % kHugePage + kHugePage) return;
  const size_t lead = address % static_cast<size_t>(getpagesize());
  madvise(static_cast<std::byte*>(block) - lead, lead + bytes, MADV_HUGEPAGE);
}

// Of the block's bytes, `held` are in use already.
template <class Obtain>
void* checked_allocation(size_t bytes, Obtain obtain, size_t held = 0) {
  // An overcommitting system would grant the block, and kill the process when it is filled.
  const bool too_large = bytes > most_bytes;
  if (bytes >= kHugePage) require_backing(bytes - held);
  void* block = nullptr;
  do {
    if (!too_large) block = obtain(bytes == 0 ? 1 : bytes);
  } while (block == nullptr && drop_spare_blocks());
  if (block == nullptr) fail(GrB_OUT_OF_MEMORY, "cannot allocate %zu bytes", bytes);
  if (bytes < kHugePage) return block;
  ask_for_huge_pages(block, bytes);
  note_block(block, bytes);
  return block;
}

}  // namespace

void reset_arenas(const MemoryFunctions& given) {
  most_bytes = machine_bytes();
  guard_against_overcommit(false);
  for (Arena& arena : arenas) arena.state = Arena::State::Closed;
  arenas[GxB_ARENA_RMM].functions = kStandardFunctions;
  arenas[GxB_ARENA_RMM].state = Arena::State::Standard;
  arenas[0].functions = given;
  arenas[0].state = Arena::State::Open;
}

void open_arena(int arena, const MemoryFunctions& given) {
  if (arena < 0 || arena >= GxB_NARENAS) require_arena(arena);
  Arena::State unused = arena == GxB_ARENA_RMM ? Arena::State::Standard : Arena::State::Closed;
  if (!arenas[arena].state.compare_exchange_strong(unused, Arena::State::Opening))
    fail(GrB_INVALID_VALUE, "arena %d has its functions already", arena);
  arenas[arena].functions = given;
  arenas[arena].state = Arena::State::Open;
}

bool is_open_arena(int arena) {
  if (arena < 0 || arena >= GxB_NARENAS) return false;
  const Arena::State state = arenas[arena].state;
  return state == Arena::State::Open || state == Arena::State::Standard;
}

void require_arena(int arena) {
  if (is_open_arena(arena)) return;
  fail(GrB_INVALID_VALUE, "there is no arena %d: GxB_arena_init makes those from 2 to %d", arena,
       GxB_NARENAS - 1);
}

const MemoryFunctions& memory_functions(int arena) { return arenas[arena].functions; }

void* allocate(size_t bytes, int arena) {
  if (arena == GxB_ARENA_RMM) {
    // Once it has been used, other functions could not free its blocks.
    Arena::State unused = Arena::State::Standard;
    arenas[arena].state.compare_exchange_strong(unused, Arena::State::Open);
  }
  return checked_allocation(bytes, arenas[arena].functions.malloc);
}

void* allocate_zeroed(size_t bytes) {
  if (functions.calloc == nullptr) return std::memset(allocate(bytes), 0, bytes);
  return checked_allocation(bytes, [](size_t size) { return functions.calloc(size, 1); });
}

void deallocate(void* block, int arena) noexcept {
  if (block == nullptr) return;
  forget_block(block);
  arenas[arena].functions.free(block);
}

void* shrink_allocation(void* block, size_t bytes) noexcept {
  if (functions.realloc == nullptr) return block;
  forget_block(block);
  void* moved = functions.realloc(block, bytes == 0 ? 1 : bytes);
  return moved == nullptr ? block : moved;
}

void* grow_allocation(void* block, size_t kept, size_t bytes) {
  if (functions.realloc != nullptr) {
    forget_block(block);
    return checked_allocation(
        bytes, [=](size_t size) { return functions.realloc(block, size); }, kept);
  }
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
