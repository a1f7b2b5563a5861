// A LaneFold on vectors, for one instruction set.
#include "cpu/primitives/lane_monoid.hpp"

// Highway's guard, which lets the file in once for each target.
#if defined(BITGB_LANE_FOLD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BITGB_LANE_FOLD_INL
#undef BITGB_LANE_FOLD_INL
#else
#define BITGB_LANE_FOLD_INL
#endif

#include <hwy/highway.h>

#if !BITGB_PORTABLE
HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Fold, class V>
HWY_INLINE V combine(V sum, V term) {
  using Op = typename Fold::Op;
  constexpr bool kFloat = kIsFloat<typename Fold::Lane>;
  if constexpr (std::is_same_v<Op, scalar::Plus>) {
    return hn::Add(sum, term);
  } else if constexpr (std::is_same_v<Op, scalar::Times>) {
    return hn::Mul(sum, term);
  } else if constexpr (std::is_same_v<Op, scalar::Min> && kFloat) {
    return hn::IfThenElse(hn::Or(hn::Lt(term, sum), hn::IsNaN(sum)), term, sum);
  } else if constexpr (std::is_same_v<Op, scalar::Max> && kFloat) {
    return hn::IfThenElse(hn::Or(hn::Gt(term, sum), hn::IsNaN(sum)), term, sum);
  } else if constexpr (std::is_same_v<Op, scalar::Min>) {
    return hn::Min(sum, term);
  } else if constexpr (std::is_same_v<Op, scalar::Max>) {
    return hn::Max(sum, term);
  } else if constexpr (std::is_same_v<Op, scalar::Bor>) {
    return hn::Or(sum, term);
  } else if constexpr (std::is_same_v<Op, scalar::Band>) {
    return hn::And(sum, term);
  } else if constexpr (std::is_same_v<Op, scalar::Bxor>) {
    return hn::Xor(sum, term);
  } else {
    static_assert(std::is_same_v<Op, scalar::Bxnor>);
    return hn::Not(hn::Xor(sum, term));
  }
}

// Folds in the lanes of `terms` that the low bits choose.
template <class Fold, class D, class V>
HWY_INLINE V fold_chosen(D d, V sum, V terms, uint32_t bits) {
  using Lane = typename Fold::Lane;
  const Word chosen = bits & low_bits(hn::MaxLanes(D{}));
#if HWY_TARGET == HWY_AVX3
  const auto mask = hn::LoadMaskBits(d, reinterpret_cast<const uint8_t*>(&chosen));
  return hn::IfThenElse(mask, combine<Fold>(sum, terms), sum);
#else
  const hn::RebindToUnsigned<D> du;
  const V keep = hn::BitCast(d, hn::Load(du, kLaneMasks<hn::TFromD<decltype(du)>>.lanes[chosen]));
  // Taking away 0 leaves any sum as it is, even -0.
  if constexpr (Fold::kAddsFloats)
    return hn::Sub(sum, hn::And(keep, hn::Xor(terms, hn::Set(d, Fold::identity()))));
  if constexpr (Fold::identity() == Lane{0}) return combine<Fold>(sum, hn::And(keep, terms));
  return combine<Fold>(sum,
                       hn::IfThenElse(hn::MaskFromVec(keep), terms, hn::Set(d, Fold::identity())));
#endif
}

template <class Fold, class Lane>
HWY_INLINE Lane fold_lanes(const Lane* lanes, size_t count) {
  Lane sum = lanes[0];
  for (size_t at = 1; at < count; ++at) sum = Fold::apply(sum, lanes[at]);
  return sum;
}

// Folds each of 16 / sizeof(Lane) vectors of 16 or 32 bytes to one lane of the result. Doing them
// together takes a third of the shuffles.
template <class Fold, class D>
HWY_INLINE auto fold_each(D d, const hn::Vec<D>* sums) {
  const auto fold_pair = [](auto tag, auto a, auto b) HWY_ATTR {
    const auto left = hn::BitCast(tag, a);
    const auto right = hn::BitCast(tag, b);
    return combine<Fold>(hn::BitCast(D{}, hn::InterleaveLower(tag, left, right)),
                         hn::BitCast(D{}, hn::InterleaveUpper(tag, left, right)));
  };
  auto folded = fold_pair(d, sums[0], sums[1]);
  if constexpr (sizeof(hn::TFromD<D>) == 4) {
    folded = fold_pair(hn::Repartition<uint64_t, D>{}, folded, fold_pair(d, sums[2], sums[3]));
  }
  if constexpr (sizeof(folded) == 16) {
    return folded;
  } else {
    const hn::Half<D> half;
    return combine<Fold>(hn::LowerHalf(half, folded), hn::UpperHalf(half, folded));
  }
}

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
