// The rows or columns that extract and assign address: a caller's array, or an arithmetic sequence.
#pragma once

#include <cstdint>
#include <optional>

#include "support/memory.hpp"

namespace bitgb {

class IndexList {
 public:
  // GrB_ALL, with the count that the caller gave. Only as_counted() heeds it.
  static IndexList all(Index count = 0);
  // The array is not copied.
  static IndexList list(const uint32_t* indices, Index count);
  static IndexList list(const uint64_t* indices, Index count);
  // Both ends are inclusive. A step of 0, or ends in the wrong order, give an empty list.
  static IndexList range(Index first, Index last) { return stride(first, last, 1); }
  static IndexList stride(Index first, Index last, Index step);
  static IndexList backwards(Index first, Index last, Index step);
  static IndexList single(Index index) { return range(index, index); }
  static IndexList span(Index first, Index count) { return sequence(first, 1, count); }

  // The specification lets GrB_ALL stand for the first `count` indices. SuiteSparse ignores the
  // count, and LAGraph passes wrong ones. So it is heeded only where an operand's size bears it
  // out.
  IndexList as_counted(Index dimension, Index operand_size) const;
  // This list applied to a dimension, which gives all() its length. An array that counts up by
  // one becomes a sequence. GrB_INDEX_OUT_OF_BOUNDS names `what`, such as "row".
  IndexList within(Index dimension, const char* what) const;
  // The length that within() would give.
  Index size_within(Index dimension) const { return all_ ? dimension : count_; }

  // The rest is for a list that within() returned.
  Index size() const { return count_; }
  // Whether it is 0, 1, ... up to the dimension.
  bool is_all() const { return all_; }
  bool is_sequence() const { return array_ == nullptr; }
  bool is_contiguous() const { return is_sequence() && step_ == 1; }
  // Strictly, and so without duplicates.
  bool is_rising() const { return rising_; }

  Index operator[](Index k) const {
    if (is_sequence()) return first_ + k * static_cast<Index>(step_);
    return wide_ ? static_cast<const uint64_t*>(array_)[k]
                 : static_cast<const uint32_t*>(array_)[k];
  }
  // `count` indices from the k-th on, in the caller's array or else in `scratch`.
  const Index* read(Index k, Index count, Index* scratch) const;
  List<Index> to_list() const {
    List<Index> indices(count_);
    for (Index k = 0; k < count_; ++k) indices[k] = (*this)[k];
    return indices;
  }
  // The k at which a sequence holds an index.
  std::optional<Index> place_of(Index index) const;

 private:
  static IndexList sequence(Index first, int64_t step, Index count);

  const void* array_ = nullptr;
  Index first_ = 0;
  int64_t step_ = 1;
  Index count_ = 0;
  bool all_ = true;
  bool wide_ = false;
  bool rising_ = true;
};

}  // namespace bitgb
