// Gathers a result whose size is not known ahead, without a counting pass.
//
// Each task fills a small piece that stays in cache. Pieces are copied, in task order, into one
// array of the estimated size. A piece whose turn has not come is parked, and so is one that
// finds no room. A thread waits for another only when a large share of the result is parked.
#pragma once

#include <condition_variable>
#include <mutex>

#include "support/entry_buffer.hpp"
#include "support/function_ref.hpp"

namespace bitgb::spgemm {

// Fails with GrB_OUT_OF_MEMORY unless so many entries could be allocated.
void require_room(EntryLayout layout, Index entries);

class Collector {
 public:
  Collector(EntryLayout layout, size_t tasks, Index estimate);

  // Calls fill(task, an empty piece) for tasks until none is left. Any thread may call it.
  void work(FunctionRef<void(size_t, EntryBuffer&)> fill);
  EntryBuffer finish(int threads);

 private:
  struct Parked {
    EntryBuffer piece;
    bool done = false;
    Index start = 0;
  };

  void commit(size_t task, EntryBuffer& piece);
  void claim_places();
  void wait_for_stragglers(size_t task, std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  EntryBuffer whole_;
  List<Parked> parked_;
  size_t placed_ = 0;  // the tasks before it have their place in the whole
  Index entries_seen_ = 0;
  Index estimate_;
  // Tasks are taken strictly in order, which run_tasks does not promise, so that few are parked.
  std::atomic<size_t> next_task_{0};
  std::condition_variable progress_;
  bool has_failed_ = false;
};

}  // namespace bitgb::spgemm
