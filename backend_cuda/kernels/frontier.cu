// The first launch of a push. It finishes the updates that made the frontier, cuts the frontier's
// tile rows into pieces, and clears the output.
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

// All lanes must call.
__device__ void list_span(const Frontier& frontier, Span span) {
  const uint32_t size = frontier.a.size;
  const uint32_t bits = span.bits_of(frontier.x);
  if (vote(bits != 0) == 0) return;
  uint32_t total = 0;
  span.for_each_word(bits != 0, [&](uint64_t at) {
    const uint32_t word = broadcast(bits, static_cast<uint32_t>(at / kLanes) - span.first);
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

__global__ void start_push(Queue updates, Spans spans, Frontier frontier, Fills fills,
                           FrontierSize* next) {
  updates.run(spans[warp_id()]);
  list_span(frontier, spans[warp_id()]);
  run_fills(fills);
  if (thread_id() == 0) store(next, FrontierSize{});
}

}  // namespace

const FrontierSize* list_frontier(const Bmv& product, Piece* pieces, const Fills& fills) {
  FrontierSize* const sizes = recycler::counters()->frontiers;
  FrontierSize* const size = sizes + turn;
  const Spans spans(product.x.size);
  const PieceList list{pieces, &size->pieces, tiles_per_piece(product.a.size)};
  launch_threads(start_push, threads_for(spans, fills), queued_updates(product.x.size), spans,
                 Frontier{product.a, product.x, list, &size->tiles}, fills, sizes + (1 - turn));
  drop_updates();
  turn = 1 - turn;
  return size;
}

}  // namespace bitgb::gpu
