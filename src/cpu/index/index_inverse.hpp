// Where an index list holds each index.
#pragma once

#include "cpu/index/index_list.hpp"
#include "storage/csr/assemble.hpp"

namespace bitgb {

// The distinct indices of a list, as the columns of a pattern with one row.
SortedTuples sort_indices(const IndexList& list, Index dimension);

class IndexInverse {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  // A table over the dimension if that many lookups repay it, else arithmetic or a binary search.
  IndexInverse(const IndexList& list, Index dimension, Index lookups);

  // The place of each index, or kNone. Null if there is no table, or the list repeats an index.
  const uint32_t* places() const { return next_.size() == 0 ? first_.data() : nullptr; }

  // Calls visit(k) for each k with list[k] == index, in rising order.
  template <class Visit>
  void for_each_place(Index index, const Visit& visit) const {
    if (first_.size() != 0) {
      for (uint32_t k = first_[index]; k != kNone; k = next_.size() != 0 ? next_[k] : kNone) {
        visit(k);
      }
    } else if (list_.is_sequence()) {
      if (const std::optional<Index> k = list_.place_of(index)) visit(*k);
    } else {
      const Extent ranks = ranks_of(index);
      for (Index rank = ranks.begin; rank < ranks.end; ++rank) visit(sorted_.tuple(rank));
    }
  }

  // How many places for_each_place visits, without visiting them.
  Index count_places(Index index) const {
    if (first_.size() == 0)
      return list_.is_sequence() ? Index{contains(index)} : ranks_of(index).size();
    const uint32_t k = first_[index];
    if (k == kNone) return 0;
    return lengths_.size() != 0 ? lengths_[k] : 1;
  }

  bool contains(Index index) const {
    if (first_.size() != 0) return first_[index] != kNone;
    return list_.is_sequence() ? list_.place_of(index).has_value() : ranks_of(index).size() != 0;
  }

 private:
  void fill_table(Index dimension);
  Extent ranks_of(Index index) const;

  IndexList list_;
  Array<uint32_t> first_;    // by index
  Array<uint32_t> next_;     // by place; empty without duplicates
  Array<uint32_t> lengths_;  // of the chain from each place on; empty without duplicates
  SortedTuples sorted_;
};

}  // namespace bitgb
