// A growing list of entries: an array of column indices, and one of values of any size. Kernels
// write straight into its room, which is never filled beforehand.
#pragma once

#include <algorithm>
#include <span>

#include "support/buffer.hpp"

namespace bitgb {

struct EntryLayout {
  bool wide;          // of the column indices
  size_t value_size;  // 0 for a pattern

  size_t index_size() const { return wide ? sizeof(uint64_t) : sizeof(uint32_t); }
};

class EntryBuffer {
 public:
  explicit EntryBuffer(EntryLayout layout) : layout_(layout) {}

  EntryLayout layout() const { return layout_; }
  Index size() const { return size_; }
  Index room() const { return capacity_ - size_; }
  void resize(Index size) { size_ = size; }  // within the capacity
  void make_room(Index more) {
    if (more > room()) extend(std::max(size_ + more, capacity_ + capacity_ / 2));
  }
  // To exactly that capacity, in place where the allocator can.
  void extend(Index capacity);
  // Gives back the room.
  void trim() noexcept;

  template <class I>
  I* columns(Index at) const {
    return reinterpret_cast<I*>(column_data_) + at;
  }
  std::byte* values(Index at) const { return value_data_ + at * layout_.value_size; }

  void copy_to(EntryBuffer& target, Index at) const;
  // These cut the arrays to size and end the buffer's use.
  Buffer take_columns();
  Buffer take_values();

  // All the pieces, one after the other. Empties them as it goes.
  static EntryBuffer join(std::span<EntryBuffer> pieces);

 private:
  EntryLayout layout_;
  Index size_ = 0;
  Index capacity_ = 0;
  Buffer columns_;
  Buffer values_;
  std::byte* column_data_ = nullptr;
  std::byte* value_data_ = nullptr;
};

}  // namespace bitgb
