// bin-full-full on one tile row, for one instruction set. Each bit of a tile chooses between a lane
// of x and the identity, so that what lies beside the set bits, NaN included, never takes part.
#include "cpu/primitives/lane_monoid-inl.hpp"
#include "storage/b2sr/tile.hpp"

// Highway's guard, which lets the file in once for each target.
#if defined(BITGB_FOLD_TILES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BITGB_FOLD_TILES_INL
#undef BITGB_FOLD_TILES_INL
#else
#define BITGB_FOLD_TILES_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitgb::spmv::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
#if !BITGB_PORTABLE
using bitgb::HWY_NAMESPACE::combine;
using bitgb::HWY_NAMESPACE::fold_chosen;
using bitgb::HWY_NAMESPACE::fold_lanes;
#endif

// x, readable a whole tile wide even where the matrix ends within a tile.
template <class Lane>
struct PaddedInput {
  PaddedInput(const Lane* x, Index size, unsigned tile_size) : values(x), edge(size / tile_size) {
    std::copy(x + edge * tile_size, x + size, tail);
  }

  const Lane* values;
  Index edge;  // the tile column that is cut short, if any is
  Lane tail[32] = {};
};

#if BITGB_PORTABLE

// Without vectors, visiting the set bits is the least work.
template <class Fold, unsigned E, class Lane>
HWY_INLINE void fold_entries(const Tile<E>& tile, const Lane* x, Lane* y) {
  tile.for_each_entry([=](unsigned r, unsigned c) { y[r] = Fold::apply(y[r], x[c]); });
}

template <class Fold, class Lane, class TileAt>
HWY_INLINE void fold_4x4_tiles(const uint32_t* columns, Extent run, const PaddedInput<Lane>& x,
                               Lane* y, const TileAt& tile_at) {
  std::fill_n(y, 4, Fold::identity());
  for (Index at = run.begin; at < run.end; ++at) {
    fold_entries<Fold>(tile_at(at), x.values + Index{columns[at]} * 4, y);
  }
}

template <class Fold>
class RowSum {
 public:
  using Lane = typename Fold::Lane;

  void add(uint32_t bits, const Lane* x, unsigned /*size*/) {
    for_each_bit(bits, 0, [&](Index c) { sum_ = Fold::apply(sum_, x[c]); });
  }
  Lane total() const { return sum_; }

 private:
  Lane sum_ = Fold::identity();
};

#else

// A 4x4 tile is 16 lanes: one AVX-512 vector of 32-bit values, two of AVX2, four of NEON.
template <class Fold, class Lane, class TileAt>
HWY_INLINE void fold_4x4_tiles(const uint32_t* columns, Extent run, const PaddedInput<Lane>& x,
                               Lane* y, const TileAt& tile_at) {
  constexpr bool kNarrow = sizeof(Lane) == 4;
  const hn::CappedTag<Lane, kNarrow ? 16 : 4> d;
  using V = hn::Vec<decltype(d)>;
  constexpr size_t kLanes = hn::MaxLanes(d);
  constexpr size_t kVectors = 16 / kLanes;
  // Two sets of sums, so that a tile need not wait for the one before.
  V sums[kVectors];
  V others[kVectors];
  for (size_t v = 0; v < kVectors; ++v) sums[v] = others[v] = hn::Set(d, Fold::identity());

  const auto add_tile = [&](V* into, Index at, const Lane* terms) HWY_ATTR {
    const auto& tile = tile_at(at);
    const auto* bytes = reinterpret_cast<const uint8_t*>(tile.units);
    for (size_t v = 0; v < kVectors; ++v) {
      const V loaded = kNarrow ? hn::LoadDup128(d, terms) : hn::LoadU(d, terms + v * kLanes % 4);
      const uint32_t bits = kLanes == 16 ? tile.units[0] : bytes[v * kLanes / 8] >> v * kLanes % 8;
      into[v] = fold_chosen<Fold>(d, into[v], loaded, bits);
    }
  };
  const Lane* values = x.values;
  if (columns[run.end - 1] == x.edge) [[unlikely]] {
    add_tile(others, --run.end, x.tail);
  }
  Index at = run.begin;
  for (; at + 1 < run.end; at += 2) {
    add_tile(sums, at, values + Index{columns[at]} * 4);
    add_tile(others, at + 1, values + Index{columns[at + 1]} * 4);
  }
  if (at < run.end) add_tile(sums, at, values + Index{columns[at]} * 4);
  for (size_t v = 0; v < kVectors; ++v) sums[v] = combine<Fold>(sums[v], others[v]);

  HWY_ALIGN Lane lanes[16];
  HWY_UNROLL(8)
  for (size_t v = 0; v < kVectors; ++v) {
    if constexpr (kNarrow) {
      sums[v] = combine<Fold>(sums[v], hn::Shuffle1032(sums[v]));
      sums[v] = combine<Fold>(sums[v], hn::Shuffle2301(sums[v]));
    }
    hn::Store(sums[v], d, lanes + v * kLanes);
  }
  for (size_t r = 0; r < 4; ++r) y[r] = fold_lanes<Fold>(lanes + 4 * r, kNarrow ? 1 : 4);
}

// The sum of one row across tiles of size 8 or more.
template <class Fold>
class RowSum {
 public:
  using Lane = typename Fold::Lane;
  using D = hn::CappedTag<Lane, 8>;
  static constexpr size_t kLanes = hn::MaxLanes(D{});

  HWY_INLINE RowSum() : sum_(hn::Set(D{}, Fold::identity())) {}
  HWY_INLINE void add(uint32_t bits, const Lane* x, unsigned size) {
    for (unsigned c = 0; c < size; c += kLanes) {
      sum_ = fold_chosen<Fold>(D{}, sum_, hn::LoadU(D{}, x + c), bits >> c);
    }
  }
  HWY_INLINE Lane total() const {
    HWY_ALIGN Lane lanes[kLanes];
    hn::Store(sum_, D{}, lanes);
    return fold_lanes<Fold>(lanes, kLanes);
  }

 private:
  hn::Vec<D> sum_;
};

#endif

// A tile row of size 8, 16 or 32, a row at a time. Returns the rows that have a term.
template <class Fold, class Lane>
HWY_NOINLINE Word fold_large_tiles(const Tiles& tiles, Extent run, const PaddedInput<Lane>& x,
                                   const Word* present, Lane* y) {
  const unsigned size = tiles.size;
  const Word row_bits = low_bits(size);
  const uint32_t* columns = tiles.columns.data();
  const Word* words = tiles.bits.as<Word>();
  Word found = 0;
  for (unsigned r = 0; r < size; ++r) {
    RowSum<Fold> sum;
    Word any = 0;
    for (Index at = run.begin; at < run.end; ++at) {
      const Index first = (at * size + r) * size;
      const Index left = Index{columns[at]} * size;
      Word bits = words[first / 64] >> first % 64 & row_bits;
      if (present != nullptr) bits &= present[left / 64] >> left % 64;
      any |= bits;
      sum.add(static_cast<uint32_t>(bits), columns[at] == x.edge ? x.tail : x.values + left, size);
    }
    y[r] = sum.total();
    found |= static_cast<Word>(any != 0) << r;
  }
  return found;
}

}  // namespace bitgb::spmv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
