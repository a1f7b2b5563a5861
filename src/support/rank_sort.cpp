// Compiled once for each instruction set.
#include "support/targets.hpp"

#include "support/rank_sort.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "support/rank_sort.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using KeyTag = hn::CappedTag<int32_t, RankSorter::kSlack>;
constexpr size_t kKeyLanes = hn::MaxLanes(KeyTag{});
// Keys are passed over in whole groups, so that more lists take the same number of steps.
constexpr size_t kGroup = 4;

// Ranks `Vectors` vectors of keys from `first` on, and adds the ranks to the total.
template <size_t Vectors>
HWY_INLINE void rank_block(const int32_t* keys, size_t count, size_t first, int32_t* ranks,
                           hn::Vec<KeyTag>& total) {
  const KeyTag d;
  const auto one = hn::Set(d, 1);
  hn::Vec<KeyTag> own[Vectors];
  hn::Vec<KeyTag> smaller[Vectors];
  for (size_t v = 0; v < Vectors; ++v) {
    own[v] = hn::LoadU(d, keys + first + v * kKeyLanes);
    smaller[v] = hn::Zero(d);
  }
  for (size_t group = 0; group < count; group += kGroup) {
    for (size_t other = group; other < group + kGroup; ++other) {
      for (size_t v = 0; v < Vectors; ++v) {
        const auto is_smaller = hn::Lt(hn::Set(d, keys[other]), own[v]);
        // Where masks have registers of their own, the choice is part of the addition.
        smaller[v] = HWY_TARGET == HWY_AVX3
                         ? hn::IfThenElse(is_smaller, hn::Add(smaller[v], one), smaller[v])
                         : hn::Sub(smaller[v], hn::VecFromMask(d, is_smaller));
      }
    }
  }
  for (size_t v = 0; v < Vectors; ++v, first += kKeyLanes) {
    hn::StoreU(smaller[v], d, ranks + first);
    total = hn::Add(total, hn::IfThenElseZero(hn::FirstN(d, count - first), smaller[v]));
  }
}

}  // namespace

size_t count_smaller(uint32_t* keys, size_t count, uint32_t* ranks) {
  for (size_t at = 0; at < kGroup; ++at) keys[count + at] = INT32_MAX;
  const auto* from = reinterpret_cast<const int32_t*>(keys);
  auto* to = reinterpret_cast<int32_t*>(ranks);
  auto total = hn::Zero(KeyTag{});
  size_t first = 0;
  for (; first + kKeyLanes < count; first += 2 * kKeyLanes)
    rank_block<2>(from, count, first, to, total);
  if (first < count) rank_block<1>(from, count, first, to, total);
  return hn::GetLane(hn::SumOfLanes(KeyTag{}, total));
}

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb {

RankSorter::RankSorter() : rank_(BITGB_DISPATCH(count_smaller)) {}

uint32_t* RankSorter::sort(uint32_t* keys, size_t count, uint32_t* out) {
  // The ranks are 0 to count - 1 exactly when no two keys are equal.
  if (rank_(keys, count, ranks_.data()) == count * (count - 1) / 2) {
    for (size_t at = 0; at < count; ++at) out[ranks_[at]] = keys[at];
    return out + count;
  }
  // Equal keys share a rank, and leave holes to be squeezed out.
  constexpr uint32_t kHole = INT32_MAX;
  std::array<uint32_t, kMostKeys> placed;
  std::fill_n(placed.data(), count, kHole);
  for (size_t at = 0; at < count; ++at) placed[ranks_[at]] = keys[at];
  for (size_t at = 0; at < count; ++at) {
    *out = placed[at];
    out += placed[at] != kHole;
  }
  return out;
}

}  // namespace bitgb
#endif
