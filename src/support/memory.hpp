// All memory of the library comes from here, and so from the allocator given to GxB_init.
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

void set_memory_functions(const MemoryFunctions& functions);
const MemoryFunctions& memory_functions();

// These never return null: they fail with GrB_OUT_OF_MEMORY, at once if the machine is too small.
[[nodiscard, gnu::malloc]] void* allocate(size_t bytes);
[[nodiscard, gnu::malloc]] void* allocate_zeroed(size_t bytes);
void deallocate(void* block) noexcept;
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

struct Destroy {
  template <class T>
  void operator()(T* object) const noexcept {
    object->~T();
    deallocate(object);
  }
};

template <class T>
using Owned = std::unique_ptr<T, Destroy>;

template <class T, class... Arguments>
Owned<T> make_owned(Arguments&&... arguments) {
  std::unique_ptr<void, void (*)(void*)> block(allocate(sizeof(T)), deallocate);
  Owned<T> object(new (block.get()) T(std::forward<Arguments>(arguments)...));
  static_cast<void>(block.release());
  return object;
}

}  // namespace bitgb
