// The queue of vector updates, and the reductions, which run it in their own launch.
#include <algorithm>
#include <array>

#include "kernels/updates.cuh"
#include "recycler.hpp"

namespace bitgb::gpu {
namespace {

// Enough blocks to fill a large device, and few enough for one block to finish.
constexpr uint32_t kReducingBlocks = 1024;
// The words that repay a warp's share of merging the results.
constexpr uint32_t kShortestReducedSpan = 8;

Queue queue;

__global__ void fill_arrays(Fills fills) { run_fills(fills); }

__global__ void update_entries(Queue updates, Spans spans, Fills fills) {
  updates.run(spans[warp_id()]);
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

// Adds the calling lane's share of a span of x. All lanes must call.
__device__ Partial add_span(Operator monoid, Partial sum, const Vector& x, Span span) {
  const uint32_t bits = span.bits_of(x);
  if (monoid.op == Op::Any && x.form == Values::Iso && x.presence == Presence::Bits) {
    return {sum.entries + __popc(bits), cast(canonical(x.scalar, x.kind), x.kind, monoid.kind)};
  }
  span.for_each_word(bits != 0, [&](uint64_t at) {
    const Entry entry = at < x.size ? entry_of(x, at) : Entry{};
    sum = merge(monoid, sum, {entry.present, cast(entry.value, x.kind, monoid.kind)});
  });
  return sum;
}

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
__global__ void reduce_entries(Queue updates, Spans spans, Vector x, Operator monoid,
                               Partial* partials, uint32_t* finished) {
  Partial mine{0, 0};
  for (uint32_t span = warp_id(); span < spans.count(); span += gridDim.x * kWarpsPerBlock) {
    const Span own = spans[span];
    updates.run(own);
    mine = add_span(monoid, mine, x, own);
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

}  // namespace

void queue_update(const Update& update) {
  if (queue.count == kMostQueuedUpdates || queue.size() != update.out.size) flush_updates();
  queue.updates[queue.count++] = update;
}

const Queue& queued_updates(uint32_t size) {
  if (queue.size() != size) flush_updates();
  return queue;
}

void flush_updates(const Fills& fills) {
  const Spans spans(queue.size(),
                    queue.count != 0 ? queue.common_list(queue.updates[0].within) : WordList{});
  if (queue.count == 0) return launch_threads(fill_arrays, threads_for(spans, fills), fills);
  launch_threads(update_entries, threads_for(spans, fills), queue, spans, fills);
  drop_updates();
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
  return reduce({x.size, Kind::Bool, Presence::Bits, Values::Iso, x.bits, nullptr, 0, x.list},
                {Op::Any})
      .entries;
}

Reduction reduce(const Vector& x, Operator monoid) {
  if (x.size == 0) return {};
  const Queue& updates = queued_updates(x.size);
  // A list's order differs from run to run, and would show in a sum of floats.
  const bool is_exact = monoid.kind < Kind::FP32 || monoid.op <= Op::Max;
  const Spans spans(x.size, is_exact ? updates.common_list(x.list) : WordList{},
                    kShortestReducedSpan);
  const uint64_t blocks =
      std::min<uint64_t>(ceil_div(spans.count(), kWarpsPerBlock), kReducingBlocks);
  const recycler::Scratch<Partial> partials(blocks);
  launch_threads(reduce_entries, blocks * kThreadsPerBlock, updates, spans, x, monoid,
                 partials.get(), &recycler::counters()->finished_blocks);
  drop_updates();
  Partial total;
  platform::download(&total, partials.get(), sizeof total);
  return {static_cast<uint32_t>(total.entries), total.value};
}

}  // namespace bitgb::gpu
