#include "cpu/index/index_inverse.hpp"

namespace bitgb {
namespace {

// Filling this many slots of a table costs about as much as one search.
constexpr Index kSlotsPerLookup = 32;

}  // namespace

SortedTuples sort_indices(const IndexList& list, Index dimension) {
  Array<Index> widened(list.size());
  const Index* indices = list.read(0, list.size(), widened.edit());
  return sort_tuples({nullptr, indices, list.size()}, 1, dimension, true);
}

IndexInverse::IndexInverse(const IndexList& list, Index dimension, Index lookups) : list_(list) {
  if (list.is_contiguous()) return;
  const Index searches = list.is_sequence() ? lookups : lookups + list.size();
  if (list.size() < kNone && dimension / kSlotsPerLookup <= searches) {
    fill_table(dimension);
  } else if (!list.is_sequence()) {
    sorted_ = sort_indices(list, dimension);
  }
}

void IndexInverse::fill_table(Index dimension) {
  first_ = Array<uint32_t>(dimension);
  uint32_t* first = first_.edit();
  std::fill_n(first, dimension, kNone);
  Array<uint32_t> chain(list_.size());
  uint32_t* next = chain.edit();
  bool repeats = false;
  for (Index k = list_.size(); k-- > 0;) {
    next[k] = std::exchange(first[list_[k]], k);
    repeats |= next[k] != kNone;
  }
  if (!repeats) return;
  lengths_ = Array<uint32_t>(list_.size());
  uint32_t* length = lengths_.edit();
  for (Index k = list_.size(); k-- > 0;) length[k] = next[k] != kNone ? length[next[k]] + 1 : 1;
  next_ = std::move(chain);
}

Extent IndexInverse::ranks_of(Index index) const {
  const std::optional<Index> entry = sorted_.pattern->find(0, index);
  if (!entry) return {};
  if (!sorted_.has_duplicates()) return {*entry, *entry + 1};
  return {sorted_.first[*entry], sorted_.first[*entry + 1]};
}

}  // namespace bitgb
