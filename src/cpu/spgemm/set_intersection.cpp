// Compiled once for each instruction set. The end of a loop over a short row is a mispredicted
// branch that costs more than the row. So the entries of a block are sorted into a few shapes by
// the lengths of their rows, and each shape compares all pairs of columns at a fixed length.
#include "support/targets.hpp"

#include <cstring>

#include "cpu/spgemm/set_intersection.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/spgemm/set_intersection.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

#include "cpu/primitives/mask_bits-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bitgb::spgemm::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
#if !BITGB_PORTABLE
using bitgb::HWY_NAMESPACE::bits_where;
#endif

using Tag = hn::CappedTag<uint32_t, DotBlock::kSlack>;
constexpr size_t kLanes = hn::MaxLanes(Tag{});

HWY_INLINE void list_rows(const Csr32 mask, Extent entries, DotBlock& block) {
  Index stored = block.stored;
  for (Index at = 0;; ++stored) {
    const Index end = std::min<Index>(mask.offsets[stored + 1], entries.end) - entries.begin;
    const auto row = hn::Set(Tag{}, mask.row_of(stored));
    hn::StoreU(row, Tag{}, block.rows + at);
    while ((at += kLanes) < end) hn::StoreU(row, Tag{}, block.rows + at);
    if (end == entries.size()) break;
    at = end;
  }
  block.stored = stored;
}

HWY_INLINE void list_bounds(const MaskedPatterns& patterns, Extent entries, DotBlock& block) {
  const uint32_t* cols = patterns.mask.columns + entries.begin;
  const uint32_t* left_offsets = patterns.left.offsets;
  const Csr32 right = patterns.right;
#pragma GCC unroll 4
  for (Index at = 0; at < entries.size(); ++at) {
    const uint32_t* offsets = right.offsets + cols[at];
    __builtin_prefetch(right.columns + *offsets);
    std::memcpy(&block.right[at], offsets, sizeof(RowBounds));
    std::memcpy(&block.left[at], left_offsets + block.rows[at], sizeof(RowBounds));
  }
}

// Those of the entries whose rows span a common range of columns.
HWY_INLINE Word overlapping(const MaskedPatterns& patterns, const DotBlock& block, Word entries) {
  const uint32_t* left = patterns.left.columns;
  const uint32_t* right = patterns.right.columns;
  Word kept = 0;
  for_each_bit(entries, 0, [&](Index at) HWY_ATTR {
    const RowBounds a = block.left[at];
    const RowBounds b = block.right[at];
    const uint32_t first = std::max(left[a.begin], right[b.begin]);
    kept |= Word{first <= std::min(left[a.end - 1], right[b.end - 1])} << at;
  });
  return kept;
}

#if BITGB_PORTABLE

HWY_INLINE Word compare_short_rows(const MaskedPatterns& /*patterns*/, const DotBlock& block,
                                   Word entries, uint32_t* /*counts*/) {
  for (Index at = 0; at < kDotsPerBlock; ++at) {
    if (block.left[at].size() == 0 || block.right[at].size() == 0) entries &= ~bit_of(at);
  }
  return entries;
}

#else

constexpr size_t kQuad = 4;
constexpr size_t kMostQuads = 4;
constexpr size_t kMostVectors = 4;
constexpr size_t kLongestCompared = kMostVectors * kLanes;

// One operand's rows in a block, with a bit for each entry in each set.
class Side {
 public:
  HWY_INLINE Side(const Csr32& operand, const RowBounds* rows)
      : columns_(operand.columns), rows_(rows) {
    const hn::RebindToSigned<Tag> d;
    HWY_ALIGN int32_t begins[kDotsPerBlock];
    HWY_ALIGN int32_t sizes[kDotsPerBlock];
    const auto* bounds = reinterpret_cast<const int32_t*>(rows);
    for (size_t at = 0; at < kDotsPerBlock; at += kLanes) {
      const auto low = hn::LoadU(d, bounds + 2 * at);
      const auto high = hn::LoadU(d, bounds + 2 * at + kLanes);
      const auto begin = hn::ConcatEven(d, high, low);
      hn::Store(begin, d, begins + at);
      hn::Store(hn::Sub(hn::ConcatOdd(d, high, low), begin), d, sizes + at);
    }
    const auto above = [&](const int32_t* values, int32_t limit) HWY_ATTR {
      return bits_where<kDotsPerBlock>(d, [&](size_t at) HWY_ATTR {
        return hn::Gt(hn::Load(d, values + at), hn::Set(d, limit));
      });
    };
    occupied_ = above(sizes, 0);
    // Rows are read past their ends, and the array never is.
    const Word near_end = above(begins, static_cast<int32_t>(operand.entries() - kLongestCompared));
    for (size_t length = kQuad; length <= kLongestCompared; length *= 2)
      fitting_[std::countr_zero(length)] = ~(above(sizes, length) | near_end);
  }

  Word occupied() const { return occupied_; }
  // The length is a power of two.
  Word fitting(size_t length) const { return fitting_[std::countr_zero(length)]; }
  const uint32_t* columns() const { return columns_; }
  const RowBounds* rows() const { return rows_; }

 private:
  const uint32_t* columns_;
  const RowBounds* rows_;
  Word occupied_;
  Word fitting_[std::bit_width(kLongestCompared)];
};

// A window on this turns the lanes beyond a row's end into no column at all.
constexpr auto kBeyondRow = [] {
  std::array<uint32_t, 2 * kMostQuads * kQuad> lanes{};
  std::fill(lanes.begin() + kMostQuads * kQuad, lanes.end(), UINT32_MAX);
  return lanes;
}();

// Each four columns of the shorter row are copied to every block of a vector, and meet the longer
// row in four orders. A lane has a match if the least of its differences is zero.
template <size_t Quads, size_t Vectors>
HWY_NOINLINE void compare(const Side& shorter, const Side& longer, Word chosen, uint32_t* counts) {
  const Tag d;
  const uint32_t* const few_columns = shorter.columns();
  const uint32_t* const many_columns = longer.columns();
  const RowBounds* const few_rows = shorter.rows();
  const RowBounds* const many_rows = longer.rows();
  for (; chosen != 0; chosen &= chosen - 1) {
    const Index at = std::countr_zero(chosen);
    const RowBounds few = few_rows[at];
    const RowBounds many = many_rows[at];
    const uint32_t* beyond = kBeyondRow.data() + kMostQuads * kQuad - few.size();
    hn::Vec<Tag> least[Vectors];
#pragma GCC unroll 4
    for (size_t first = 0; first < Quads * kQuad; first += kQuad) {
      const auto quad = hn::Or(hn::LoadDup128(d, few_columns + few.begin + first),
                               hn::LoadDup128(d, beyond + first));
#pragma GCC unroll 4
      for (size_t v = 0; v < Vectors; ++v) {
        const auto own = hn::LoadU(d, many_columns + many.begin + v * kLanes);
        const auto nearest = hn::Min(
            hn::Min(hn::Xor(own, quad), hn::Xor(own, hn::Shuffle2301(quad))),
            hn::Min(hn::Xor(own, hn::Shuffle1032(quad)), hn::Xor(own, hn::Shuffle0123(quad))));
        least[v] = first == 0 ? nearest : hn::Min(least[v], nearest);
      }
    }
    const Word matches = bits_where<Vectors * kLanes>(
        d, [&](size_t lane) HWY_ATTR { return hn::Eq(least[lane / kLanes], hn::Zero(d)); });
    counts[at] = hwy::PopCount(matches << (64 - many.size()));
  }
}

// Returns the entries that are left, of those with two rows.
HWY_INLINE Word compare_short_rows(const MaskedPatterns& patterns, const DotBlock& block,
                                   Word entries, uint32_t* counts) {
  const Side left(patterns.left, block.left);
  const Side right(patterns.right, block.right);
  entries &= left.occupied() & right.occupied();
  const auto take = [&]<size_t Quads, size_t Vectors>() HWY_ATTR {
    const auto take_from = [&](const Side& shorter, const Side& longer) HWY_ATTR {
      const Word chosen =
          entries & shorter.fitting(Quads * kQuad) & longer.fitting(Vectors * kLanes);
      if (chosen != 0) compare<Quads, Vectors>(shorter, longer, chosen, counts);
      entries ^= chosen;
    };
    take_from(left, right);
    take_from(right, left);
  };
  // From the cheapest shape to the last that beats probing.
  take.template operator()<1, 1>();
  take.template operator()<1, 2>();
  take.template operator()<2, 1>();
  take.template operator()<1, kMostVectors>();
  take.template operator()<2, 2>();
  take.template operator()<kMostQuads, 1>();
  take.template operator()<2, kMostVectors>();
  take.template operator()<kMostQuads, 2>();
  return entries;
}

#endif

}  // namespace

Word count_short_dots(const MaskedPatterns& patterns, Extent entries, DotBlock& block,
                      uint32_t* counts) {
  list_rows(patterns.mask, entries, block);
  list_bounds(patterns, entries, block);
  if (entries.size() == kDotsPerBlock) {
    for (Index at = 0; at < kDotsPerBlock; at += kLanes)
      hn::StoreU(hn::Zero(Tag{}), Tag{}, counts + at);
  } else {
    std::fill_n(counts, entries.size(), 0);
  }
  const Word longer = compare_short_rows(patterns, block, low_bits(entries.size()), counts);
  return overlapping(patterns, block, longer);
}

}  // namespace bitgb::spgemm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb::spgemm {

ShortDotKernel short_dot_kernel() { return BITGB_DISPATCH(count_short_dots); }

}  // namespace bitgb::spgemm
#endif
