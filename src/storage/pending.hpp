// The log of setElement and removeElement calls that a sparse matrix has not merged yet.
#pragma once

#include "storage/content.hpp"

namespace bitgb {

class PendingUpdates {
 public:
  bool empty() const { return count_ == 0; }
  // In the pattern's terms. A null value removes the entry.
  void add(const Content& content, Index row, Index col, const void* value);
  // The content after the updates, in their order.
  Content applied_to(const Content& content) const;
  void clear() noexcept { *this = {}; }

 private:
  void grow(const Content& content);
  // Null for a removal.
  const std::byte* value_of(Index update, size_t size) const;
  const std::byte* common_value(const Content& content) const;

  Index count_ = 0;
  Index capacity_ = 0;
  bool wide_ = false;  // of the indices
  Buffer rows_;
  Buffer cols_;
  Buffer values_;        // a place for each update
  List<Word> removals_;  // a bit for each update, as far as the last removal
};

}  // namespace bitgb
