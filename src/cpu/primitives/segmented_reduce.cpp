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

// Takes `Vectors` vectors of a row at a time.
template <class Fold, uint32_t Vectors>
HWY_INLINE void fold_in_steps(const typename Fold::Lane* terms, const uint32_t* starts,
                              typename Fold::Lane* y) {
  using Lane = typename Fold::Lane;
  const hn::CappedTag<Lane, 32 / sizeof(Lane)> d;
  constexpr uint32_t kLanes = hn::MaxLanes(d);
  constexpr size_t kRows = 16 / sizeof(Lane);
  const auto identity = hn::Set(d, Fold::identity());
  for (size_t top = 0; top < 64; top += kRows) {
    hn::Vec<decltype(d)> sums[kRows];
    HWY_UNROLL(4)
    for (size_t r = 0; r < kRows; ++r) {
      const Lane* next = terms + starts[top + r];
      uint32_t left = starts[top + r + 1] - starts[top + r];
      sums[r] = identity;
      for (; left > Vectors * kLanes; left -= Vectors * kLanes) {
        for (uint32_t v = 0; v < Vectors; ++v, next += kLanes)
          sums[r] = combine<Fold>(sums[r], hn::LoadU(d, next));
      }
      const uint32_t chosen = (1U << left) - 1;
      for (uint32_t v = 0; v < Vectors; ++v) {
        sums[r] =
            fold_chosen<Fold>(d, sums[r], hn::LoadU(d, next + v * kLanes), chosen >> v * kLanes);
      }
    }
    hn::StoreU(fold_each<Fold>(d, sums), hn::Full128<Lane>{}, y + top);
  }
}

template <class Fold>
void segmented_reduce(const void* terms, const uint32_t* starts, void* y) {
  using Lane = typename Fold::Lane;
  // One vector will do for nearly every row if the mean row fills about half of it.
  const bool tiny = starts[64] * sizeof(Lane) <= 64 * 18;
  if (tiny)
    return fold_in_steps<Fold, 1>(static_cast<const Lane*>(terms), starts, static_cast<Lane*>(y));
  fold_in_steps<Fold, 3>(static_cast<const Lane*>(terms), starts, static_cast<Lane*>(y));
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
