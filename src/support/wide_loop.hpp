// Plain loops that the compiler vectorises, in a second copy for AVX2. The baseline of x86-64 has
// half the width, and lacks the integer minimum, the multiply and the widening loads.
#pragma once

#include <cstddef>

#include "support/isa.hpp"

namespace bitgb {

#ifdef __x86_64__
namespace detail {
template <class Loop>
[[gnu::target("avx2"), gnu::flatten]] auto with_avx2(Loop loop) {
  return loop();
}
}  // namespace detail
#endif

// Runs a loop over `count` values. It should capture by value, so that no store can alias its
// state.
template <class Loop>
auto run_wide([[maybe_unused]] size_t count, Loop loop) {
#ifdef __x86_64__
  constexpr size_t kLeastWideCount = 64;
  if (count >= kLeastWideCount && isa_in_use() != Isa::Scalar) return detail::with_avx2(loop);
#endif
  return loop();
}

}  // namespace bitgb
