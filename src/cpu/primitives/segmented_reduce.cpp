// Compiled once for each instruction set. A scalar loop over a short segment ends in a mispredicted
// branch, which costs more than the segment. Here one of up to three vectors takes no such branch.
#include "support/targets.hpp"

#include "cpu/primitives/segmented_reduce.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/primitives/segmented_reduce.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

#include "cpu/primitives/lane_monoid-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {

#if BITGB_PORTABLE

SegmentedReduce choose_segmented_reduce(const LaneMonoid& /*add*/) { return nullptr; }

#else

template <class Fold>
class Segments {
 public:
  using Lane = typename Fold::Lane;

  Segments(const void* terms, const uint32_t* starts)
      : terms_(static_cast<const Lane*>(terms)), starts_(starts) {
    for (size_t row = 0; row < 64; ++row)
      lengths_[row] = static_cast<Count>(starts[row + 1] - starts[row]);
  }

  // First the heads of all rows, without a branch. Then the rest of the few that are longer.
  template <uint32_t Vectors>
  HWY_INLINE void fold(Lane* y) const {
    constexpr size_t kRows = 16 / sizeof(Lane);
    for (size_t top = 0; top < 64; top += kRows) {
      hn::Vec<D> sums[kRows];
      HWY_UNROLL(4)
      for (size_t r = 0; r < kRows; ++r)
        sums[r] = head<Vectors>(terms_ + starts_[top + r], lengths_[top + r]);
      hn::StoreU(fold_each<Fold>(D{}, sums), hn::Full128<Lane>{}, y + top);
    }
    fold_tails(Vectors * kLanes, y);
  }

  // The same for rows that are few, or mostly long.
  HWY_INLINE void fold_one_by_one(Lane* y) const {
    std::fill_n(y, 64, Fold::identity());
    fold_tails(0, y);
  }

  HWY_INLINE Word longer_than(uint32_t length) const {
    Word rows = 0;
    for (size_t top = 0; top < 64; top += kLanes) {
      uint8_t bits[8];
      hn::StoreMaskBits(
          Counts{}, hn::Gt(hn::Load(Counts{}, lengths_ + top), hn::Set(Counts{}, length)), bits);
      rows |= Word{bits[0]} << top;
    }
    return rows;
  }

 private:
  using D = hn::CappedTag<Lane, 32 / sizeof(Lane)>;
  using Counts = hn::RebindToSigned<D>;
  using Count = hn::TFromD<Counts>;
  static constexpr uint32_t kLanes = hn::MaxLanes(D{});

  // The fold of the terms, of which there are `count`, that so many vectors hold.
  template <uint32_t Vectors>
  HWY_INLINE static hn::Vec<D> head(const Lane* terms, Count count) {
    constexpr uint32_t kSkipped = (Vectors - 1) * kLanes;
    const auto counts = hn::Gt(hn::Set(Counts{}, count), hn::Iota(Counts{}, kSkipped));
    const auto last = hn::IfThenElse(hn::RebindMask(D{}, counts), hn::LoadU(D{}, terms + kSkipped),
                                     hn::Set(D{}, Fold::identity()));
    if constexpr (Vectors == 1) {
      return last;
    } else {
      return combine<Fold>(head<Vectors - 1>(terms, count), last);
    }
  }

  HWY_NOINLINE void fold_tails(uint32_t skipped, Lane* y) const {
    constexpr Count kStep = 2 * kLanes;
    for (Word rows = longer_than(skipped); rows != 0; rows &= rows - 1) {
      const unsigned row = std::countr_zero(rows);
      const Lane* next = terms_ + starts_[row] + skipped;
      const Count left = lengths_[row] - skipped;
      const Lane* last = next + (left - 1) / kStep * kStep;
      hn::Vec<D> sum = head<2>(last, static_cast<Count>(next + left - last));
      for (; next != last; next += kStep) {
        sum =
            combine<Fold>(sum, combine<Fold>(hn::LoadU(D{}, next), hn::LoadU(D{}, next + kLanes)));
      }
      const hn::Vec<D> sums[] = {sum, sum, sum, sum};
      y[row] = Fold::apply(y[row], hn::GetLane(fold_each<Fold>(D{}, sums)));
    }
  }

  const Lane* terms_;
  const uint32_t* starts_;
  alignas(32) Count lengths_[64];
};

template <class Fold>
Word segmented_reduce(const void* terms, const uint32_t* starts, void* y) {
  using Lane = typename Fold::Lane;
  const Segments<Fold> rows(terms, starts);
  // A further vector for every row costs what a few tails do.
  constexpr unsigned kMostTails = 6;
  constexpr uint32_t kLanes = 32 / sizeof(Lane);
  const Word occupied = rows.longer_than(0);
  if (hwy::PopCount(rows.longer_than(kLanes)) <= kMostTails) {
    rows.template fold<1>(static_cast<Lane*>(y));
  } else if (hwy::PopCount(occupied & ~rows.longer_than(3 * kLanes)) <= 2 * kMostTails) {
    rows.fold_one_by_one(static_cast<Lane*>(y));
  } else {
    rows.template fold<3>(static_cast<Lane*>(y));
  }
  return occupied;
}

SegmentedReduce choose_segmented_reduce(const LaneMonoid& add) {
  SegmentedReduce chosen = nullptr;
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    if constexpr (!Fold::kIsAny) chosen = segmented_reduce<Fold>;
  });
  return chosen;
}

#endif

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb {

SegmentedReduce segmented_reduce_for(const LaneMonoid& add) {
  return add.is_generic() ? nullptr : BITGB_DISPATCH(choose_segmented_reduce)(add);
}

}  // namespace bitgb
#endif
