// Assign, apply, select and the element-wise operations on vectors, with their mask and
// accumulator.
//
// Entry i of a result depends on entry i of its operands alone. So updates wait in a queue, and the
// next kernel that needs them done runs them all first, each warp on its own span.
#pragma once

#include "kernels/entries.cuh"
#include "operations.hpp"

namespace bitgb::gpu {

__device__ inline Kind result_kind(const Update& work) {
  return work.join == Join::Filter ? work.x.kind : work.op.kind;
}

// Of result_kind.
__device__ inline Entry combine(const Update& work, uint64_t at) {
  const Entry x = entry_of(work.x, at);
  const Entry y = entry_of(work.y, at);
  const Cell left = cast(x.value, work.x.kind, work.op.kind);
  const Cell right = cast(y.value, work.y.kind, work.op.kind);
  if (!x.present || !y.present) {
    return {work.join == Join::Union && (x.present || y.present), x.present ? left : right};
  }
  if (work.join == Join::Filter) return {compare(work.op, left, right), x.value};
  return {true, work.join == Join::Repeat ? repeat(work.op, left, static_cast<uint32_t>(y.value))
                                          : apply(work.op, left, right)};
}

// Of the output's kind.
__device__ inline Entry updated(const Update& work, uint64_t at) {
  const Entry mask = entry_of(work.mask, at);
  const bool set = mask.present && cast(mask.value, work.mask.kind, Kind::Bool) != 0;
  if (set == work.complement) return work.replace ? Entry{} : entry_of(work.old, at);

  const Kind kind = work.out.kind;
  const Entry fresh = combine(work, at);
  const Entry old = work.accumulates ? entry_of(work.old, at) : Entry{};
  if (!fresh.present) return old;
  if (!old.present) return {true, cast(fresh.value, result_kind(work), kind)};
  const Cell sum = apply(work.accum, cast(old.value, kind, work.accum.kind),
                         cast(fresh.value, result_kind(work), work.accum.kind));
  return {true, cast(sum, work.accum.kind, kind)};
}

// False if the presence bits alone show that the calling lane's word of the result is empty, or, in
// place, that it stays as it is.
__device__ inline bool has_work(const Update& work, Span span) {
  const uint32_t x = span.bits_of(work.x);
  const uint32_t y = span.bits_of(work.y);
  const uint32_t old = span.bits_of(work.old);
  const uint32_t mask = span.bits_of(work.mask);
  const uint32_t fresh = work.join == Join::Union ? x | y : x & y;
  // A complemented mask that is read by value may allow any entry.
  const uint32_t allowed = work.complement ? kAllLanes : mask;
  if (!work.in_place) return work.zeroes_absent || ((allowed & fresh) | old) != 0;
  return (allowed & (work.accumulates ? fresh : fresh | old)) != 0;
}

// All lanes must call.
__device__ inline void run_update(const Update& work, Span span) {
  const Vector& out = work.out;
  const bool busy = has_work(work, span);
  if (span.has_word && out.bits != nullptr) {
    if (!busy && !work.in_place) store(out.bits + span.word, 0U);
    if (span.place < out.list.count) {
      store(out.list.words + span.place, load(work.within.words + span.place));
    }
  }
  span.for_each_word(busy, [&](uint64_t at) {
    store_entry(out, at, at < out.size ? updated(work, at) : Entry{});
  });
  __syncwarp();  // what follows may read the words that other lanes wrote
}

// Updates of vectors of one size.
struct Queue {
  uint32_t count = 0;
  Update updates[kMostQueuedUpdates];

  uint32_t size() const { return count != 0 ? updates[0].out.size : 0; }
  // The words to visit for these updates and for a kernel that wants those of `wanted`: that list,
  // if it confines them all. The first update's copy of it is one that has been written already.
  WordList common_list(const WordList& wanted) const {
    const bool confines = std::all_of(updates, updates + count, [&](const Update& work) {
      return work.within.id == wanted.id && work.is_cleared;
    });
    if (!confines) return {};
    return count != 0 ? updates[0].within : wanted;
  }
  __device__ void run(Span span) const {
    for (uint32_t k = 0; k < count; ++k) run_update(updates[k], span);
  }
};

// The updates to run ahead of a kernel on vectors of this size. Any others are flushed. Call
// drop_updates only after a launch that succeeded, so that a failed one can be made again.
const Queue& queued_updates(uint32_t size);

__device__ inline void run_fills(const Fills& fills) {
  BITGB_UNROLL
  for (const Fill& fill : fills.each) {
    if (thread_id() < fill.count) store(fill.pairs + thread_id(), fill.pattern);
  }
}

// Enough for a warp on each span, and for the fills.
inline uint64_t threads_for(Spans spans, const Fills& fills) {
  uint64_t threads = uint64_t{spans.count()} * kLanes;
  for (const Fill& fill : fills.each) threads = std::max<uint64_t>(threads, fill.count);
  return threads;
}

}  // namespace bitgb::gpu
