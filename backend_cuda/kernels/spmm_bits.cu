// A graph times a thin structure, as in multi-source BFS (Then et al., 2014): one OR along an edge
// advances 64 searches. Also the operations on whole words that come between two such products.
#include "kernels/spmm.cuh"
#include "operations.hpp"
#include "recycler.hpp"

namespace bitgb::gpu {
namespace {

using Words = Pack<uint64_t>;

constexpr uint64_t kAllBits = ~uint64_t{0};
// Enough to fill a large device, and few enough that their atomic sums do not queue up.
constexpr uint64_t kCountingWarps = 4096;

__device__ uint64_t word_at(const uint64_t* words, uint64_t at) {
  return words != nullptr ? load(words + at) : 0;
}

__device__ uint64_t allowed_at(BitMask mask, uint64_t at) {
  return word_at(mask.words, at) ^ (mask.complement ? kAllBits : 0);
}

__device__ bool has_bits(const Words& words) { return (words.cells[0] | words.cells[1]) != 0; }

// A total starts with the bits that are not wanted, so it is settled once all are set.
struct Reach {
  DenseRows<uint64_t> x;
  DenseRows<uint64_t> y;  // starts as zeros
  BitMask mask;
  uint32_t width;

  __device__ Words allowed(Spot spot) const {
    Words words{};
    y.for_each_cell(spot, [&](const uint64_t* cell, uint32_t k) {
      const uint32_t first = 64 * (spot.cell + k);
      if (first >= width) return;
      const uint64_t searches = kAllBits >> (64 - smaller(width - first, 64U));
      words.cells[k] = searches & allowed_at(mask, cell - y.cells);
    });
    return words;
  }

  // Many edges lead to a vertex of high degree, and only the first few need to write its bits.
  __device__ void deposit(Spot spot, const Words& words) const {
    y.for_each_cell(spot, [&](uint64_t* cell, uint32_t k) {
      const uint64_t bits = words.cells[k];
      if (bits != 0 && (bits & ~load(cell)) != 0) atomic_or(cell, bits);
    });
  }
  __device__ Words masked(Spot spot, const Words& words) const {
    const Words open = allowed(spot);
    return {{words.cells[0] & open.cells[0], words.cells[1] & open.cells[1]}};
  }

  __device__ bool start(Spot spot, Words& total) const {
    const Words open = allowed(spot);
    total = {{~open.cells[0], ~open.cells[1]}};
    return has_bits(open);
  }
  __device__ static uint64_t add(uint64_t left, uint64_t right) { return left | right; }
  __device__ static bool is_settled(const Words& total) {
    return (total.cells[0] & total.cells[1]) == kAllBits;
  }
  __device__ void finish(Spot spot, const Words& total, bool is_cut) const {
    const Words found = masked(spot, total);
    if (has_bits(found)) is_cut ? deposit(spot, found) : y.write(spot, found);
  }
};

// A lane whose sources have no bit reads no edge.
template <uint32_t R>
__global__ void push_rows(Tiles a, Teams teams, Reach reach) {
  const Share share = teams.share<R, uint64_t>(a);
  Words sources[R] = {};
  uint32_t active = 0;
  for_each_row<R>(share.rows, [&](uint32_t r) {
    sources[r] = reach.x.read({share.first.vertex + r, share.first.cell});
    active |= uint32_t{has_bits(sources[r])} << r;
  });
  Neighbours<R> neighbours(a, share, active);
  for (Neighbour next = neighbours.next(); next.rows != 0; next = neighbours.next()) {
    Words carried{};
    for_each_row<R>(next.rows, [&](uint32_t r) { add_pack(reach, carried, sources[r]); });
    const Spot target{next.vertex, share.first.cell};
    reach.deposit(target, reach.masked(target, carried));
  }
}

// With no words for `out`, it only counts.
__global__ void update_words(BitsUpdate work, uint64_t size, uint64_t* entries) {
  uint64_t count = 0;
  for (uint64_t at = thread_id(); at < size; at += thread_count()) {
    const uint64_t x = word_at(work.x, at);
    const uint64_t y = word_at(work.y, at);
    const uint64_t fresh =
        (work.join == Join::Union ? x | y : x & y) | word_at(work.accumulated, at);
    const uint64_t allowed = allowed_at(work.mask, at);
    const uint64_t word = (fresh & allowed) | (word_at(work.kept, at) & ~allowed);
    if (work.out.words != nullptr) store(work.out.words + at, word);
    count += __popc(static_cast<uint32_t>(word)) + __popc(static_cast<uint32_t>(word >> 32));
  }
  count = warp_sum(count);
  if (lane_id() == 0 && count != 0) atomic_add(entries, count);
}

}  // namespace

void spmm_bits(const BitsSpmm& product) {
  const Tiles& a = product.a;
  const BitRows& y = product.y;
  const Reach reach{{product.x.words, y.stride}, {y.words, y.stride}, product.mask, y.width};
  flush_updates({{fill_of(y.words, y.size() * sizeof *y.words)}});
  if (!product.push) return launch_pull<uint64_t>(a, product.schedule, reach);
  const Teams teams(a, product.schedule, reach.x);
  launch_warps(a.size == 1 ? push_rows<1> : push_rows<kBandRows>, teams.warps(), a, teams, reach);
}

uint64_t update_bits(const BitsUpdate& update) {
  const recycler::Scratch<uint64_t> total(1);
  const uint64_t size = update.out.size();
  platform::zero(total.get(), sizeof(uint64_t));
  launch_threads(update_words, std::min(size, kCountingWarps * kLanes), update, size, total.get());
  uint64_t entries = 0;
  platform::download(&entries, total.get(), sizeof entries);
  return entries;
}

uint64_t count_bits(const BitRows& x) {
  return update_bits({.x = x.words, .mask = {}, .out = {x.vertices, x.width, x.stride}});
}

}  // namespace bitgb::gpu
