// What the tests of the interface share.
#pragma once

#include <cstring>
#include <initializer_list>
#include <memory>
#include <vector>

#include "harness/catch.hpp"
#include "model/model.hpp"

namespace test {

// An array from the library's allocator, freed unless the library has taken it.
template <class T>
struct Block {
  T* data = nullptr;
  GrB_Index bytes = 0;

  Block() = default;
  Block(std::initializer_list<T> values) : bytes(values.size() * sizeof(T)) {
    data = static_cast<T*>(allocate(bytes));
    std::memcpy(data, values.begin(), bytes);
  }
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;
  ~Block() {
    if (data != nullptr) release(data);
  }

  void** untyped() { return reinterpret_cast<void**>(&data); }
  std::vector<T> first(size_t count) const { return {data, data + count}; }
};

// Owns an extension object that has no test::Handle.
template <class Raw, GrB_Info (*make)(Raw*), GrB_Info (*destroy)(Raw*)>
class Extension {
 public:
  Extension() { OK(make(&raw_)); }
  Extension(const Extension&) = delete;
  Extension& operator=(const Extension&) = delete;
  ~Extension() { destroy(&raw_); }

  operator Raw() const { return raw_; }
  Raw operator->() const { return raw_; }

 private:
  Raw raw_ = nullptr;
};

using Container = Extension<GxB_Container, GxB_Container_new, GxB_Container_free>;
using Iterator = Extension<GxB_Iterator, GxB_Iterator_new, GxB_Iterator_free>;

inline Descriptor descriptor_with(int field, int value) {
  Descriptor descriptor;
  OK(GrB_Descriptor_new(descriptor.out()));
  OK(GrB_Descriptor_set_INT32(descriptor, value, field));
  return descriptor;
}

template <class T>
void lend(GrB_Vector v, GrB_Type type, std::vector<T>& values) {
  void* data = values.data();
  OK(GxB_Vector_load(v, &data, type, values.size(), values.size() * sizeof(T), GxB_IS_READONLY,
                     nullptr));
}

struct Unloaded {
  void* data = nullptr;
  GrB_Type type = nullptr;
  uint64_t count = 0;
  uint64_t bytes = 0;
  int handling = -1;

  GrB_Info from(GrB_Vector v) {
    return GxB_Vector_unload(v, &data, &type, &count, &bytes, &handling, nullptr);
  }
};

inline int32_t field_of(GrB_Matrix A, int field) {
  int32_t value = -1;
  OK(GrB_Matrix_get_INT32(A, &value, field));
  return value;
}

// Refuses each allocation of a call in turn. After each failure, check() sees what it left.
template <class Call, class Check>
void until_it_succeeds(Call call, Check check) {
  for (long granted = 0;; ++granted) {
    GrB_Info info = GrB_SUCCESS;
    {
      const AllocationFault fault(granted);
      info = call();
    }
    if (info == GrB_SUCCESS) return;
    RETURNS(GrB_OUT_OF_MEMORY, info);
    check();
  }
}

// Every way to hold a matrix, pending updates and tiles included.
inline std::vector<model::Layout> all_layouts() {
  std::vector<model::Layout> layouts = model::storage_layouts();
  layouts.push_back({.sparsity = GxB_SPARSE, .pending = true});
  layouts.push_back({.sparsity = GxB_SPARSE, .tile_size = 8, .tiles_only = true});
  return layouts;
}

// Sparse, iso, empty and full matrices, with rows that cross a word of a bitmap.
inline std::vector<model::Dense> sample_matrices() {
  model::Random random(7);
  const model::Type type = model::Type::Int32;
  return {
      random.dense(type, 9, 70),
      random.dense(type, 70, 9, {.values = model::Values::iso, .shape = model::Shape::few_rows}),
      random.dense(type, 4, 3, {.density = 0}), random.dense(type, 2, 5, {.density = 1}),
      random.dense(type, 0, 3)};
}

}  // namespace test
