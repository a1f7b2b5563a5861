// Gathers a result whose size is not known ahead, without a counting pass.
//
// Each task fills a small piece that stays in cache. Pieces are copied, in task order, into one
// array of the estimated size. A piece whose turn has not come is parked, and so is one that
// finds no room. A thread waits for another only when a large share of the result is parked.
#pragma once

#include <condition_variable>
#include <mutex>

#include "storage/rows.hpp"
#include "support/function_ref.hpp"

namespace bitgb::csr {

struct EntryLayout {
  bool wide;          // of the column indices
  size_t value_size;  // 0 for a pattern

  size_t index_size() const { return wide ? sizeof(uint64_t) : sizeof(uint32_t); }
};

// A growing run of entries.
class Piece {
 public:
  explicit Piece(EntryLayout layout) : layout_(layout) {}

  EntryLayout layout() const { return layout_; }
  Index size() const { return size_; }
  Index room() const { return capacity_ - size_; }
  void resize(Index size) { size_ = size; }  // within the capacity
  void make_room(Index more) {
    if (more > room()) reallocate(std::max(size_ + more, 2 * capacity_));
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

  void copy_to(Piece& target, Index at) const;
  // These cut the arrays to size and end the piece's use.
  Buffer take_columns();
  Buffer take_values();

 private:
  void reallocate(Index capacity);

  EntryLayout layout_;
  Index size_ = 0;
  Index capacity_ = 0;
  Buffer columns_;
  Buffer values_;
  std::byte* column_data_ = nullptr;
  std::byte* value_data_ = nullptr;
};

// Fails with GrB_OUT_OF_MEMORY unless so many entries could be allocated.
void require_room(EntryLayout layout, Index entries);

class Collector {
 public:
  Collector(EntryLayout layout, size_t tasks, Index estimate);

  // Calls fill(task, an empty piece) for tasks until none is left. Any thread may call it.
  void work(FunctionRef<void(size_t, Piece&)> fill);
  Piece finish(int threads);

 private:
  struct Parked {
    Piece piece;
    bool done = false;
    Index start = 0;
  };

  void commit(size_t task, Piece& piece);
  void claim_places();
  void wait_for_stragglers(size_t task, std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  Piece whole_;
  List<Parked> parked_;
  size_t placed_ = 0;  // the tasks before it have their place in the whole
  Index entries_seen_ = 0;
  Index estimate_;
  // Tasks are taken strictly in order, which run_tasks does not promise, so that few are parked.
  std::atomic<size_t> next_task_{0};
  std::condition_variable progress_;
  bool has_failed_ = false;
};

}  // namespace bitgb::csr
