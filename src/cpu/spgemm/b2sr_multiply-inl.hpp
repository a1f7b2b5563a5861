// The product of two tiles, for one instruction set.
#include <cstring>

#include "storage/b2sr/tile.hpp"

// Highway's guard, which lets the file in once for each target.
#if defined(BITGB_TILE_PRODUCTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BITGB_TILE_PRODUCTS_INL
#undef BITGB_TILE_PRODUCTS_INL
#else
#define BITGB_TILE_PRODUCTS_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitgb::spgemm::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

struct TilePair {
  uint32_t left;
  uint32_t right;
};

// Pairs of tiles whose dot products are to be added up: entry (r, c) gets the bits that row r of
// the left tile has in common with row c of the right one.
template <unsigned E>
struct TileDots {
  const Tile<E>* left;
  const Tile<E>* right;
  std::span<const TilePair> pairs;
};

template <unsigned E>
struct Counts {
  uint32_t at[E * E];  // row-major
};

// Boolean: row r of the product is the union of the rows of b that row r of a names.
template <unsigned E>
HWY_INLINE Tile<E> multiply(const Tile<E>& a, const Tile<E>& b) {
  Tile<E> product{};
  for_each_bit(a.occupied_columns(), 0, [&](Index k) HWY_ATTR {
    const Word row = b.row(k);
    for (unsigned unit = 0; unit < Tile<E>::kUnits; ++unit) {
      product.units[unit] |= (a.units[unit] >> k & Tile<E>::kRowStarts) * row;
    }
  });
  return product;
}

// take(k, a times b[k]) for each k below count.
template <unsigned E, class Take>
HWY_INLINE void multiply_each(const Tile<E> a, const Tile<E>* b, size_t count, const Take& take) {
  for (size_t k = 0; k < count; ++k) take(k, multiply(a, b[k]));
}

template <unsigned E>
HWY_INLINE void add_counts(const TileDots<E>& dots, Counts<E>& counts) {
  for (const TilePair pair : dots.pairs) {
    const Tile<E>& a = dots.left[pair.left];
    const Tile<E>& b = dots.right[pair.right];
    for_each_bit(a.occupied_rows(), 0, [&](Index r) HWY_ATTR {
      uint32_t* sums = counts.at + r * E;
#if BITGB_PORTABLE
      for (unsigned c = 0; c < E; ++c) sums[c] += count_bits(a.row(r) & b.row(c));
#else
      const hn::CappedTag<uint32_t, E> d;
      const hn::Rebind<std::conditional_t<E == 32, uint32_t, uint16_t>, decltype(d)> dr;
      for (unsigned c = 0; c < E; c += hn::Lanes(d)) {
        auto rows = hn::LoadU(dr, reinterpret_cast<const hn::TFromD<decltype(dr)>*>(b.units) + c);
        rows = hn::PopulationCount(hn::And(rows, hn::Set(dr, a.row(r))));
        if constexpr (E == 32) {
          hn::StoreU(hn::Add(hn::LoadU(d, sums + c), rows), d, sums + c);
        } else {
          hn::StoreU(hn::Add(hn::LoadU(d, sums + c), hn::PromoteTo(d, rows)), d, sums + c);
        }
      }
#endif
    });
  }
}

// The total of the counts under a mask.
template <unsigned E>
HWY_INLINE Index sum_counts(const TileDots<E>& dots, const Tile<E>& mask) {
  Counts<E> counts{};
  add_counts(dots, counts);
  Index sum = 0;
  mask.for_each_entry([&](unsigned r, unsigned c) { sum += counts.at[r * E + c]; });
  return sum;
}

template <unsigned E>
HWY_INLINE Tile<E> nonzero(const Counts<E>& counts) {
  Tile<E> tile{};
#if BITGB_PORTABLE
  for (unsigned at = 0; at < E * E; ++at)
    tile.add_to_row(at / E, counts.at[at] != 0 ? bit_of(at % E) : 0);
#else
  const hn::CappedTag<uint32_t, 16> d;
  for (unsigned at = 0; at < E * E; at += hn::Lanes(d)) {
    Word bits = 0;
    hn::StoreMaskBits(d, hn::Ne(hn::LoadU(d, counts.at + at), hn::Zero(d)),
                      reinterpret_cast<uint8_t*>(&bits));
    tile.units[at / 64] |= bits << at % 64;
  }
#endif
  return tile;
}

#if !BITGB_PORTABLE

// For tiles of size 4 and 8 a vector has a byte for each entry (r, c): a whole product is one
// shuffle, one AND and one byte population count.
template <unsigned E>
class ByteCounts {
 public:
  using D = hn::CappedTag<uint8_t, E * E>;
  using V = hn::Vec<D>;
  static constexpr size_t kLanes = hn::MaxLanes(D{});
  static constexpr size_t kVectors = E * E / kLanes;
  static constexpr size_t kMostPairs = 255 / E;

  HWY_INLINE ByteCounts(const TileDots<E>& dots, size_t first) {
    for (V& sum : sums_) sum = hn::Zero(D{});
    for (const TilePair pair :
         dots.pairs.subspan(first, std::min(kMostPairs, dots.pairs.size() - first))) {
      const V a = rows_as_bytes(dots.left[pair.left]);
      const V b = rows_as_bytes(dots.right[pair.right]);
      for (size_t v = 0; v < kVectors; ++v) {
        sums_[v] = hn::Add(sums_[v], hn::PopulationCount(hn::And(spread(a, v), b)));
      }
    }
  }

  HWY_INLINE void add_to(Counts<E>& counts) const {
    HWY_ALIGN uint8_t bytes[E * E];
    for (size_t v = 0; v < kVectors; ++v) hn::Store(sums_[v], D{}, bytes + v * kLanes);
    const hn::CappedTag<uint32_t, 16> d;
    for (size_t at = 0; at < E * E; at += hn::Lanes(d)) {
      const auto wide = hn::PromoteTo(d, hn::LoadU(hn::Rebind<uint8_t, decltype(d)>{}, bytes + at));
      hn::StoreU(hn::Add(hn::LoadU(d, counts.at + at), wide), d, counts.at + at);
    }
  }

  HWY_INLINE Index sum_under(const Tile<E>& mask) const {
    const hn::Repartition<uint64_t, D> d;
    const V rows = rows_as_bytes(mask);
    const V column = hn::BitCast(D{}, hn::Set(d, E == 4 ? 0x0804020108040201 : 0x8040201008040201));
    auto total = hn::Zero(d);
    for (size_t v = 0; v < kVectors; ++v) {
      total = hn::Add(
          total, hn::SumsOf8(hn::IfThenElseZero(hn::TestBit(spread(rows, v), column), sums_[v])));
    }
    return hn::GetLane(hn::SumOfLanes(d, total));
  }

 private:
  // Byte (r, c) holds row c.
  static HWY_INLINE V rows_as_bytes(const Tile<E>& tile) {
    Word bits = tile.units[0];
    if constexpr (E == 4) {
      bits = (bits | bits << 8) & 0x00ff00ff;
      bits = ((bits | bits << 4) & 0x0f0f0f0f) * 0x100000001;
    }
    return hn::BitCast(D{}, hn::Set(hn::Repartition<uint64_t, D>{}, bits));
  }
  // Byte (r, c) holds row r.
  static HWY_INLINE V spread(V rows, size_t vector) {
    static constexpr auto kRowOfEntry = [] {
      std::array<uint8_t, E * E> row{};
      for (unsigned at = 0; at < E * E; ++at) row[at] = at / E;
      return row;
    }();
    return hn::TableLookupBytes(rows, hn::LoadU(D{}, kRowOfEntry.data() + vector * kLanes));
  }

  V sums_[kVectors];
};

template <unsigned E>
requires(E <= 8) HWY_INLINE void add_counts(const TileDots<E>& dots, Counts<E>& counts) {
  for (size_t first = 0; first < dots.pairs.size(); first += ByteCounts<E>::kMostPairs) {
    ByteCounts<E>(dots, first).add_to(counts);
  }
}

template <unsigned E>
requires(E <= 8) HWY_INLINE Index sum_counts(const TileDots<E>& dots, const Tile<E>& mask) {
  Index sum = 0;
  for (size_t first = 0; first < dots.pairs.size(); first += ByteCounts<E>::kMostPairs) {
    sum += ByteCounts<E>(dots, first).sum_under(mask);
  }
  return sum;
}

// Several right tiles at once, one to a 64-bit lane. For each column k of a, one byte shuffle
// copies row k of each of them to the rows where a has that column, and zeroes the rest.
template <unsigned E, class Take>
requires(E == 8) HWY_INLINE
    void multiply_each(const Tile<E> a, const Tile<E>* b, size_t count, const Take& take) {
  const hn::ScalableTag<uint64_t> d;
  const hn::Repartition<uint8_t, decltype(d)> bytes;
  constexpr size_t kLanes = hn::MaxLanes(d);
  constexpr Word kOnes = Tile<8>::kRowStarts;
  const auto lane_base = hn::OddEven(hn::Set(d, 8 * kOnes), hn::Zero(d));
  hn::Vec<decltype(bytes)> shuffles[8];
  size_t used = 0;
  for_each_bit(a.occupied_columns(), 0, [&](Index k) HWY_ATTR {
    const Word sources = k * kOnes | (~a.units[0] >> k & kOnes) << 7;
    shuffles[used++] = hn::BitCast(bytes, hn::Or(hn::Set(d, sources), lane_base));
  });

  const auto multiply_vector = [&](size_t first) HWY_ATTR {
    const auto tiles = hn::BitCast(bytes, hn::LoadU(d, b[first].units));
    auto products = hn::TableLookupBytesOr0(tiles, shuffles[0]);
    for (size_t at = 1; at < used; ++at)
      products = hn::Or(products, hn::TableLookupBytesOr0(tiles, shuffles[at]));
    HWY_ALIGN Word lanes[kLanes];
    hn::Store(hn::BitCast(d, products), d, lanes);
    for (size_t lane = 0; lane < kLanes; ++lane) take(first + lane, Tile<8>{lanes[lane]});
  };
  if (count < kLanes) {
    for (size_t k = 0; k < count; ++k) take(k, multiply(a, b[k]));
    return;
  }
  // The last vector overlaps the one before: a boolean product may be taken twice.
  for (size_t first = 0; first < count; first += kLanes)
    multiply_vector(std::min(first, count - kLanes));
}

#endif

}  // namespace bitgb::spgemm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
