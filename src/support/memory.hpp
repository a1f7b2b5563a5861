// All memory of the library comes from here, and so from an allocator that the program chose.
//
// An arena is an allocator with a number. Arena 0 is that of GrB_init or GxB_init, and holds all
// that the program has not placed elsewhere: scratch memory and views always live there.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "support/error.hpp"

namespace bitgb {

struct MemoryFunctions {
  void* (*malloc)(size_t);
  void* (*calloc)(size_t, size_t);  // may be null
  void* (*realloc)(void*, size_t);  // may be null
  void (*free)(void*);
};

// For GrB_init: gives arena 0 its functions, and closes those that the program had opened.
void reset_arenas(const MemoryFunctions& functions);
// GrB_INVALID_VALUE if there is no such arena, or it has been given its functions already.
void open_arena(int arena, const MemoryFunctions& functions);
bool is_open_arena(int arena);
// GrB_INVALID_VALUE unless is_open_arena.
void require_arena(int arena);
const MemoryFunctions& memory_functions(int arena = 0);

// These never return null: they fail with GrB_OUT_OF_MEMORY, at once if the machine is too small.
[[nodiscard, gnu::malloc]] void* allocate(size_t bytes, int arena = 0);
[[nodiscard, gnu::malloc]] void* allocate_zeroed(size_t bytes);
void deallocate(void* block, int arena = 0) noexcept;
// These two are for arena 0.
// Gives back the tail of a block where the allocator can. The block may move.
[[nodiscard]] void* shrink_allocation(void* block, size_t bytes) noexcept;
// A longer block that begins with the first `kept` bytes. On failure the old one stands.
[[nodiscard]] void* grow_allocation(void* block, size_t kept, size_t bytes);

// count * size, or GrB_OUT_OF_MEMORY where that overflows.
size_t array_bytes(Index count, size_t size);

template <class T>
struct Allocator {
  using value_type = T;
  Allocator() = default;
  template <class U>
  Allocator(const Allocator<U>& /*other*/) {}
  T* allocate(size_t count) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer
    return static_cast<T*>(bitgb::allocate(array_bytes(count, sizeof(T))));
  }
  void deallocate(T* block, size_t /*count*/) noexcept { bitgb::deallocate(block); }
  bool operator==(const Allocator&) const = default;
};

// A growing array. Where the size is known, Array (buffer.hpp) saves the zero fill.
template <class T>
using List = std::vector<T, Allocator<T>>;

template <class T, class... Arguments>
std::shared_ptr<T> make_shared(Arguments&&... arguments) {
  return std::allocate_shared<T>(Allocator<T>{}, std::forward<Arguments>(arguments)...);
}

// An object that can live in any arena notes which in its `header_arena`.
struct Destroy {
  template <class T>
  void operator()(T* object) const noexcept {
    int arena = 0;
    if constexpr (requires { object->header_arena; }) arena = object->header_arena;
    object->~T();
    deallocate(object, arena);
  }
};

template <class T>
using Owned = std::unique_ptr<T, Destroy>;

template <class T, class... Arguments>
T* construct_in(int arena, Arguments&&... arguments) {
  void* block = allocate(sizeof(T), arena);
  try {
    return new (block) T(std::forward<Arguments>(arguments)...);
  } catch (...) {
    deallocate(block, arena);
    throw;
  }
}

template <class T, class... Arguments>
Owned<T> make_owned(Arguments&&... arguments) {
  return Owned<T>(construct_in<T>(0, std::forward<Arguments>(arguments)...));
}

// For the object behind a handle. GrB_INVALID_VALUE unless the arena is open.
template <class T, class... Arguments>
Owned<T> make_owned_in(int arena, Arguments&&... arguments) {
  require_arena(arena);
  T* object = construct_in<T>(arena, std::forward<Arguments>(arguments)...);
  object->header_arena = arena;
  return Owned<T>(object);
}

}  // namespace bitgb
