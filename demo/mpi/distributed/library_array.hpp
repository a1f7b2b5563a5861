// An array from the library's allocator, which pack, unpack and serialize hand over without a copy.
#pragma once

#include <algorithm>

#include "algorithms/handles.hpp"

namespace demo::mpi {

template <typename T>
class LibraryArray {
 public:
  LibraryArray() = default;
  explicit LibraryArray(size_t count) { allocate(count); }
  LibraryArray(const LibraryArray&) = delete;
  LibraryArray& operator=(const LibraryArray&) = delete;
  ~LibraryArray() {
    if (data != nullptr) free_(data);
  }

  // For an array that has none yet. It gets at least one element, which an iso value needs.
  void allocate(size_t count) {
    bytes = std::max<size_t>(count, 1) * sizeof(T);
    data = static_cast<T*>(function<void*(size_t)>(GxB_MALLOC_FUNCTION)(bytes));
    if (data == nullptr) throw std::bad_alloc();
  }

  void** untyped() { return reinterpret_cast<void**>(&data); }

  T* data = nullptr;
  GrB_Index bytes = 0;

 private:
  template <typename Function>
  static Function* function(int field) {
    Function* found = nullptr;
    check(GrB_Global_get_VOID(GrB_GLOBAL, static_cast<void*>(&found), field));
    return found;
  }

  void (*free_)(void*) = function<void(void*)>(GxB_FREE_FUNCTION);
};

}  // namespace demo::mpi
