// The multiply of any semiring, an array at a time: bring each operand's values into an array of
// the operator's type, and make one call.
#pragma once

#include <array>

#include "cpu/primitives/structure.hpp"
#include "storage/values.hpp"
#include "support/workspace.hpp"

namespace bitgb {

// The size of the largest value that the multiply reads, is cast from, or gives.
size_t widest_value(const Product& product);

// Where the operands of the terms left(rows[k], inners[k]) * right(inners[k], cols[k]) stand, in
// the operator's own order.
inline BinaryCoordinates coordinates_of(const Product& product, const Index* rows,
                                        const Index* inners, const Index* cols) {
  if (product.swapped) std::swap(rows, cols);
  return {{rows, inners}, {inners, cols}};
}

class BatchMultiply {
 public:
  // Each array has room for so many values beyond the capacity.
  static constexpr size_t kSlack = 96;

  // So many terms that the arrays stay in the first-level cache, but at least one.
  static size_t cached_terms(const Product& product);

  BatchMultiply(const Product& product, size_t capacity);

  size_t capacity() const { return capacity_; }

  // Three ways to give an operand its values. They do nothing if it is constant or unread.
  // From consecutive positions, which are read where they are unless they need a cast.
  void take_run(Side side, Index first, size_t count) {
    Operand& from = operand(side);
    if (from.stored != nullptr) use(from, from.stored + first * from.size, count);
  }
  // From the positions first + offsets[k].
  template <class I>
  void take(Side side, const I* offsets, size_t count, Index first = 0) {
    Operand& from = operand(side);
    if (from.stored == nullptr) return;
    gather_values(from.staged, from.stored + first * from.size, offsets, count, from.size);
    use(from, from.staged, count);
  }
  // From what the caller has copied to staging(side).
  void take_staged(Side side, size_t count) {
    Operand& from = operand(side);
    if (from.stored != nullptr) use(from, from.staged, count);
  }

  struct Staging {
    const std::byte* stored;  // the operand's values; null if it is constant or unread
    std::byte* staged;
    size_t size;  // of a stored value
  };
  const Staging& staging(Side side) const { return operands_[static_cast<size_t>(side)]; }

  // `at` has the coordinates in the operator's own order, if it reads them.
  void multiply_into(void* terms, size_t count, const BinaryCoordinates* at = nullptr);
  // The same into an array of its own, which is valid until the next call.
  std::byte* multiply(size_t count, const BinaryCoordinates* at = nullptr) {
    multiply_into(terms_, count, at);
    return terms_;
  }

 private:
  struct Operand : Staging {
    CastLoop cast;  // null if the stored type is the operator's
    std::byte* converted;
    const std::byte* values;  // what the operator is given
    size_t constant_size;     // 0 unless `converted` holds copies of an iso value
  };

  Operand& operand(Side side) { return operands_[static_cast<size_t>(side)]; }
  static void use(Operand& operand, const std::byte* values, size_t count) {
    if (operand.cast != nullptr) operand.cast(operand.converted, values, count);
    operand.values = operand.cast != nullptr ? operand.converted : values;
  }

  const Product& product_;
  size_t capacity_;
  size_t copies_ = 1;  // of each iso value; they are made as batches first need them
  Workspace memory_;
  std::byte* terms_;
  std::array<Operand, 2> operands_{};
};

}  // namespace bitgb
