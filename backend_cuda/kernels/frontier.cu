// The first launch of a push. It finishes the updates that made the frontier, cuts the frontier's
// tile rows into pieces, and clears the output and the bits of the sparse vectors that have been
// freed.
#include "kernels/pieces.cuh"
#include "kernels/push.cuh"
#include "kernels/updates.cuh"

namespace bitgb::gpu {
namespace {

// Which of the two sizes is zero.
uint32_t turn = 0;

struct Frontier {
  Tiles a;
  Vector x;
  PieceList list;
  uint32_t* tiles;  // gets the number in all its tile rows
};

// Clears the listed words of a bitmap.
struct Wipe {
  uint32_t* bits = nullptr;
  const uint32_t* words = nullptr;
  uint32_t count = 0;
};
struct Wipes {
  Wipe each[1 + recycler::kMostWiped];
};

Wipes wipes_for(const Bmv& product, const recycler::DirtyBlocks& idle) {
  Wipes wipes;
  Wipe* next = wipes.each;
  const auto add = [&](void* block, uint32_t words) {
    auto* bits = static_cast<uint32_t*>(block);
    if (words != 0 && words != kAnyWords) *next++ = {bits, list_in(bits, product.y.size), words};
  };
  add(product.y.bits, product.dirty);
  for (const recycler::Dirty& dirty : idle) add(dirty.block, dirty.words);
  return wipes;
}

// All lanes must call.
__device__ void list_span(const Frontier& frontier, Span span) {
  const uint32_t size = frontier.a.size;
  const uint32_t bits = span.bits_of(frontier.x);
  if (vote(bits != 0) == 0) return;
  uint32_t total = 0;
  span.for_each_word(bits != 0, [&](uint64_t at) {
    const uint32_t word = word_of(frontier.x, at / kLanes);
    const bool leads = (lane_id() & (size - 1)) == 0 && at < frontier.a.rows &&
                       (word >> lane_id() & low_bits(size)) != 0;
    const uint32_t tile_row = static_cast<uint32_t>(at) >> lowest_bit(size);
    const Extent tiles = leads ? extent_of(frontier.a, tile_row) : Extent{};
    frontier.list.append(tile_row, tiles);
    total += tiles.length();
  });
  total = warp_sum(total);
  if (lane_id() == 0) atomic_add(frontier.tiles, total);
}

__global__ void start_push(Queue updates, Spans spans, Frontier frontier, Fills fills, Wipes wipes,
                           FrontierSize* next) {
  const Span span = spans[warp_id()];
  updates.run(span);
  list_span(frontier, span);
  run_fills(fills);
  BITGB_UNROLL
  for (const Wipe& wipe : wipes.each) {
    if (thread_id() < wipe.count) store(wipe.bits + load(wipe.words + thread_id()), 0U);
  }
  if (thread_id() == 0) store(next, FrontierSize{});
}

}  // namespace

const FrontierSize* list_frontier(const Bmv& product, Piece* pieces, Fill values) {
  const Vector& y = product.y;
  FrontierSize* const sizes = recycler::counters()->frontiers;
  FrontierSize* const size = sizes + turn;
  const Queue& updates = queued_updates(product.x.size);
  const Spans spans(product.x.size, updates.common_list(product.x.list));
  const Fill census = fill_of(census_in(y.bits, y.size), sizeof(Census));
  const Fills fills{{product.dirty == kAnyWords ? cleared_bits(y) : census, values}};
  const recycler::DirtyBlocks idle = recycler::dirty_blocks(bit_capacity(y.size));
  const Wipes wipes = wipes_for(product, idle);
  uint64_t threads = threads_for(spans, fills);
  for (const Wipe& wipe : wipes.each) threads = std::max<uint64_t>(threads, wipe.count);

  const PieceList list{pieces, &size->pieces, tiles_per_piece(product.a.size)};
  launch_threads(start_push, threads, updates, spans,
                 Frontier{product.a, product.x, list, &size->tiles}, fills, wipes,
                 sizes + (1 - turn));
  drop_updates();
  recycler::note_wiped(idle);
  turn = 1 - turn;
  return size;
}

}  // namespace bitgb::gpu
