// The outcome of a vector comparison as bits, for one instruction set.
#include "support/bits.hpp"

// Highway's guard, which lets the file in once for each target.
#if defined(BITGB_MASK_BITS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BITGB_MASK_BITS_INL
#undef BITGB_MASK_BITS_INL
#else
#define BITGB_MASK_BITS_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {

// Bit k stands for lane k of `Count`. test(first) gives the mask of the vector that starts there.
template <size_t Count, class D, class Test>
HWY_INLINE Word bits_where(D d, const Test& test) {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr size_t kLanes = hn::MaxLanes(D{});
  static_assert(Count <= 64 && kLanes <= 16);
  Word bits = 0;
#pragma GCC unroll 16
  for (size_t first = 0; first < Count; first += kLanes) {
    uint8_t bytes[8];
    hn::StoreMaskBits(d, test(first), bytes);
    std::conditional_t<(kLanes > 8), uint16_t, uint8_t> lanes;
    hwy::CopyBytes<sizeof lanes>(bytes, &lanes);
    bits |= Word{lanes} << first;
  }
  return bits;
}

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
