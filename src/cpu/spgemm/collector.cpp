#include "cpu/spgemm/collector.hpp"

#include "support/parallel.hpp"

namespace bitgb::spgemm {
namespace {

// Fewer entries than this are not worth a trial allocation.
constexpr Index kSurelyFits = Index{1} << 24;
// A thread waits while more than one part in so many of the result is parked.
constexpr Index kParkedShare = 8;

}  // namespace

void require_room(EntryLayout layout, Index entries) {
  if (entries < kSurelyFits) return;
  deallocate(allocate(array_bytes(entries, layout.index_size() + layout.value_size)));
}

Collector::Collector(EntryLayout layout, size_t tasks, Index estimate)
    : whole_(layout), parked_(tasks, Parked{EntryBuffer(layout)}), estimate_(estimate) {
  if_memory_allows([&] { whole_.make_room(estimate); });
}

void Collector::claim_places() {
  for (; placed_ < parked_.size(); ++placed_) {
    Parked& next = parked_[placed_];
    if (!next.done || next.piece.size() > whole_.room()) return;
    next.start = whole_.size();
    whole_.resize(next.start + next.piece.size());
  }
}

void Collector::work(FunctionRef<void(size_t, EntryBuffer&)> fill) {
  const Index usual = estimate_ / parked_.size();
  try {
    EntryBuffer piece(whole_.layout());
    for (size_t task = next_task_++; task < parked_.size(); task = next_task_++) {
      piece.make_room(usual + usual / 4);
      fill(task, piece);
      commit(task, piece);
    }
  } catch (...) {
    const std::lock_guard lock(mutex_);
    has_failed_ = true;
    progress_.notify_all();
    throw;
  }
}

// The thread with the earliest unfinished task never waits, so the others are let go in the end.
void Collector::wait_for_stragglers(size_t task, std::unique_lock<std::mutex>& lock) {
  progress_.wait(lock, [&] {
    const bool is_held_up = placed_ < task && !parked_[placed_].done;
    return !is_held_up || has_failed_ || entries_seen_ - whole_.size() <= estimate_ / kParkedShare;
  });
}

void Collector::commit(size_t task, EntryBuffer& piece) {
  std::unique_lock lock(mutex_);
  entries_seen_ += piece.size();
  std::swap(parked_[task].piece, piece);
  parked_[task].done = true;
  // Past the estimate every entry may be held twice in the end.
  if (entries_seen_ > whole_.size() + whole_.room())
    require_room(piece.layout(), 2 * entries_seen_);
  const size_t first = placed_;
  claim_places();
  const size_t last = placed_;
  if (first == last) {
    parked_[task].piece.trim();
    wait_for_stragglers(task, lock);
  }
  lock.unlock();
  progress_.notify_all();

  for (size_t at = first; at < last; ++at) {
    piece = std::exchange(parked_[at].piece, EntryBuffer(piece.layout()));
    piece.copy_to(whole_, parked_[at].start);
    piece.resize(0);
  }
}

EntryBuffer Collector::finish(int threads) {
  const size_t first = placed_;
  if (first == parked_.size()) return std::move(whole_);
  whole_.extend(entries_seen_);
  claim_places();
  run_tasks(parked_.size() - first, threads, [&](size_t task, int /*thread*/) {
    Parked& late = parked_[first + task];
    std::exchange(late.piece, EntryBuffer(whole_.layout())).copy_to(whole_, late.start);
  });
  return std::move(whole_);
}

}  // namespace bitgb::spgemm
