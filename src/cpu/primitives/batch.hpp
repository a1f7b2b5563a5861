// Values a batch at a time: gather, cast, one call of an operator, cast, scatter. Each step is
// skipped where it has nothing to do, so values in a row and of the right type are never copied.
#pragma once

#include <initializer_list>

#include "algebra/operators.hpp"
#include "storage/content.hpp"

namespace bitgb {

// A few arrays of these sizes fit in the first-level cache.
inline constexpr size_t kBatchEntries = 512;
inline constexpr size_t kBatchBytes = 4096;

// How many values of the largest of these types a batch holds. Null types do not count.
size_t batch_capacity(std::initializer_list<const Type*> types);
// Whether the classes below handle this type without allocating, and so cannot fail.
inline bool fits_batch(const Type* type) { return type == nullptr || type->size <= kBatchBytes; }

// Where the values of a batch stand in an array: in a list, or else from `first` on.
struct Places {
  Index first = 0;
  const Index* list = nullptr;

  static Places listed(const Index* list) { return {0, list}; }
  Index operator[](size_t k) const { return list != nullptr ? list[k] : first + k; }
};

struct ValueArray {
  const void* data = nullptr;
  const Type* type = nullptr;
  bool iso = false;
};

inline ValueArray values_of(const Content& content) {
  return {content.values.data(), content.type, content.iso};
}

// Room for one batch of a type.
class Scratch {
 public:
  explicit Scratch(const Type* type) {
    if (!fits_batch(type)) large_ = Buffer(type->size);
  }
  std::byte* data() { return large_.size() != 0 ? large_.edit() : local_; }

 private:
  Buffer large_;
  alignas(64) std::byte local_[kBatchBytes];
};

class Reader {
 public:
  // A null `as` is for an operand that is not read: its batches are null.
  Reader(ValueArray from, const Type* as);

  void point_at(const void* data) { from_.data = data; }
  // Valid until the next call. Values that have to be moved go to `into`, if it is given.
  const void* read(Places places, size_t n, void* into = nullptr);

 private:
  const void* repeated(size_t n);

  ValueArray from_;
  const Type* as_;
  CastLoop cast_;
  size_t repeats_ = 0;
  Scratch gathered_;
  Scratch converted_;
};

class Writer {
 public:
  Writer(void* to, const Type& type, const Type& from);

  // Where to compute a batch, so that write() has the least to do.
  void* target(Places places);
  void write(Places places, const void* values, size_t n);

 private:
  std::byte* to_;
  size_t size_;
  CastLoop cast_;
  Scratch computed_;
  Scratch converted_;
};

// z = op(x, y) between three arrays of any types.
class Combiner {
 public:
  Combiner(const BinaryOp& op, ValueArray x, ValueArray y, void* z, const Type& z_type);

  size_t capacity() const { return capacity_; }
  void point_y_at(const void* data) { y_.point_at(data); }
  void run(Places x, Places y, Places z, size_t n, const BinaryCoordinates* at = nullptr);

 private:
  const BinaryOp& op_;
  size_t capacity_;
  Reader x_;
  Reader y_;
  Writer z_;
};

// One value in a buffer of its own.
Buffer cast_value(const Type& to, ScalarRef value);

}  // namespace bitgb
