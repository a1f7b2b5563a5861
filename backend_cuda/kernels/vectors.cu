// The vector work between products. One kernel does assign, apply and the element-wise operations,
// with their mask and accumulator, a thread for each index.
//
// Entry i of a result depends on entry i of its operands alone. So updates wait in a queue, and
// one launch runs them all, together with the reduction or the clearing that needed them done.
#include <algorithm>
#include <array>

#include "kernels/cells.cuh"
#include "operations.hpp"
#include "recycler.hpp"

namespace bitgb::gpu {
namespace {

// Enough blocks to fill a large device, and few enough for one block to finish.
constexpr uint32_t kReducingBlocks = 1024;
constexpr uint32_t kItemsPerThread = 8;

struct Entry {
  bool present = false;
  Cell value = 0;
};

__device__ Entry entry_of(const Vector& x, uint64_t at) {
  if (x.presence == Presence::None) return {};
  if (x.presence == Presence::Bits && !test_bit(x.bits, at)) return {};
  if (x.form == Values::Array) return {true, load_cell(x.values, at, x.kind)};
  return {true, canonical(x.scalar + (x.form == Values::Ramp ? at : 0), x.kind)};
}

// Of the operator's kind.
__device__ Entry combine(const Update& work, uint64_t at) {
  const Entry x = entry_of(work.x, at);
  const Entry y = entry_of(work.y, at);
  const Cell left = cast(x.value, work.x.kind, work.op.kind);
  const Cell right = cast(y.value, work.y.kind, work.op.kind);
  if (x.present && y.present) {
    return {true, work.join == Join::Repeat ? repeat(work.op, left, static_cast<uint32_t>(y.value))
                                            : apply(work.op, left, right)};
  }
  return {work.join == Join::Union && (x.present || y.present), x.present ? left : right};
}

// Of the output's kind.
__device__ Entry updated(const Update& work, uint64_t at) {
  const Entry mask = entry_of(work.mask, at);
  const bool set = mask.present && cast(mask.value, work.mask.kind, Kind::Bool) != 0;
  if (set == work.complement) return work.replace ? Entry{} : entry_of(work.old, at);

  const Kind kind = work.out.kind;
  const Entry fresh = combine(work, at);
  const Entry old = work.accumulates ? entry_of(work.old, at) : Entry{};
  if (!fresh.present) return old;
  if (!old.present) return {true, cast(fresh.value, work.op.kind, kind)};
  const Cell sum = apply(work.accum, cast(old.value, kind, work.accum.kind),
                         cast(fresh.value, work.op.kind, work.accum.kind));
  return {true, cast(sum, work.accum.kind, kind)};
}

// Absent slots become zero, which makes the values a dense operand for cuSPARSE. All lanes must
// call, for consecutive indices.
__device__ void run_update(const Update& work, uint64_t at) {
  const Vector& out = work.out;
  const bool inside = at < out.size;
  const Entry entry = inside ? updated(work, at) : Entry{};
  if (inside && out.values != nullptr) {
    store_cell(out.values, at, out.kind, entry.present ? entry.value : 0);
  }
  if (out.bits == nullptr) return;
  const uint32_t word = vote(entry.present);
  if (inside && lane_id() == 0) store(out.bits + at / kLanes, word);
  __syncwarp();  // the next update may read that word
}

// Updates of vectors of one size.
struct Queue {
  uint32_t count = 0;
  Update updates[kMostQueuedUpdates];

  uint32_t size() const { return count != 0 ? updates[0].out.size : 0; }
  __device__ void run(uint64_t at) const {
    for (uint32_t k = 0; k < count; ++k) run_update(updates[k], at);
  }
};

// It is emptied only after a launch that succeeded, so a failed one can be made again.
Queue queue;

__device__ void run_fills(const Fills& fills) {
  BITGB_UNROLL
  for (const Fill& fill : fills.each) {
    if (thread_id() < fill.count) store(fill.pairs + thread_id(), fill.pattern);
  }
}

__global__ void fill_arrays(Fills fills) { run_fills(fills); }

__global__ void update_entries(Queue updates, Fills fills) {
  updates.run(thread_id());
  run_fills(fills);
}

// Without padding or initialisers, so that it can be copied and shared as it is.
struct Partial {
  uint64_t entries;
  Cell value;
};

__device__ Partial merge(Operator monoid, Partial x, Partial y) {
  if (x.entries == 0) return y;
  return y.entries == 0 ? x : Partial{x.entries + y.entries, apply(monoid, x.value, y.value)};
}

// A source gives the item at an index, which may be past its end. All lanes must call.
struct EntrySource {
  Queue updates;
  Vector x;
  __device__ Partial operator()(Operator monoid, uint64_t at) const {
    updates.run(at);
    const Entry entry = at < x.size ? entry_of(x, at) : Entry{};
    return {entry.present, cast(entry.value, x.kind, monoid.kind)};
  }
};

struct WordSource {
  const uint32_t* words;
  uint64_t count;
  __device__ Partial operator()(Operator /*monoid*/, uint64_t at) const {
    return {at < count ? static_cast<uint64_t>(__popc(load(words + at))) : 0, 0};
  }
};

// The first thread gets the total. All threads of the block must call.
__device__ Partial merge_block(Operator monoid, Partial mine) {
  for (uint32_t step = kLanes / 2; step != 0; step /= 2) {
    const uint64_t entries = exchange(mine.entries, step);
    mine = merge(monoid, mine, {entries, exchange(mine.value, step)});
  }
  auto& of_warp = shared<Partial[kWarpsPerBlock]>();
  if (lane_id() == 0) of_warp[threadIdx.x / kLanes] = mine;
  __syncthreads();
  for (uint32_t warp = 1; threadIdx.x == 0 && warp < kWarpsPerBlock; ++warp) {
    mine = merge(monoid, mine, of_warp[warp]);
  }
  return mine;
}

// Each block leaves its result in `partials`, and the last to finish merges them into the first.
// It takes them in their own order, so a sum of floats is the same in every run.
template <class Source>
__global__ void reduce_items(Source source, uint64_t items, Operator monoid, Partial* partials,
                             uint32_t* finished) {
  Partial mine{0, 0};
  for (uint64_t at = thread_id(); at - lane_id() < items; at += thread_count()) {
    mine = merge(monoid, mine, source(monoid, at));
  }
  mine = merge_block(monoid, mine);
  auto& is_last = shared<bool>();
  if (threadIdx.x == 0) {
    store(partials + blockIdx.x, mine);
    __threadfence();
    is_last = atomic_add(finished, 1U) == gridDim.x - 1;
    __threadfence();
  }
  __syncthreads();
  if (!is_last) return;

  mine = {0, 0};
  for (const Partial* next = partials + threadIdx.x; next < partials + gridDim.x;
       next += kThreadsPerBlock) {
    mine = merge(monoid, mine, {load_fresh(&next->entries), load_fresh(&next->value)});
  }
  mine = merge_block(monoid, mine);
  if (threadIdx.x != 0) return;
  store(partials, mine);
  store(finished, 0U);
}

template <class Source>
Reduction run_reduction(const Source& source, uint64_t items, Operator monoid) {
  if (items == 0) return {};
  const uint64_t blocks =
      std::min<uint64_t>(ceil_div(items, kThreadsPerBlock * kItemsPerThread), kReducingBlocks);
  const recycler::Scratch<Partial> partials(blocks);
  launch_threads(reduce_items<Source>, blocks * kThreadsPerBlock, source, items, monoid,
                 partials.get(), recycler::zero_word());
  queue.count = 0;
  Partial total;
  platform::download(&total, partials.get(), sizeof total);
  return {static_cast<uint32_t>(total.entries), total.value};
}

}  // namespace

void queue_update(const Update& update) {
  if (queue.count == kMostQueuedUpdates || queue.size() != update.out.size) flush_updates();
  queue.updates[queue.count++] = update;
}

void flush_updates(const Fills& fills) {
  uint64_t threads = queue.size();
  for (const Fill& fill : fills.each) threads = std::max<uint64_t>(threads, fill.count);
  if (queue.count == 0) return launch_threads(fill_arrays, threads, fills);
  launch_threads(update_entries, threads, queue, fills);
  queue.count = 0;
}

void drop_updates() noexcept { queue.count = 0; }

bool is_queued(const void* block) noexcept {
  return std::any_of(queue.updates, queue.updates + queue.count, [&](const Update& work) {
    return std::ranges::any_of(
        std::array{&work.x, &work.y, &work.old, &work.mask, &work.out},
        [&](const Vector* vector) { return vector->bits == block || vector->values == block; });
  });
}

uint32_t count_entries(const Vector& x) {
  if (x.presence != Presence::Bits) return x.presence == Presence::All ? x.size : 0;
  if (queue.count != 0) {
    return reduce({x.size, Kind::Bool, Presence::Bits, Values::Iso, x.bits}, Operator{}).entries;
  }
  const uint64_t words = ceil_div(x.size, 32);
  return run_reduction(WordSource{x.bits, words}, words, Operator{}).entries;
}

Reduction reduce(const Vector& x, Operator monoid) {
  if (queue.size() != x.size) flush_updates();
  return run_reduction(EntrySource{queue, x}, x.size, monoid);
}

}  // namespace bitgb::gpu
