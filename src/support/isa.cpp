#include "support/isa.hpp"

#include "support/targets.hpp"

namespace bitgb {

Isa isa_in_use() {
  // Not initialised by the call: the guard of such a variable is a lock that a child could inherit.
  static std::atomic<int64_t> known{0};
  int64_t usable = known.load(std::memory_order_relaxed);
  if (usable == 0) known = usable = hwy::SupportedTargets() & HWY_TARGETS;
  const Isa cap = settings().isa.load(std::memory_order_relaxed);
  if (cap == Isa::Scalar) return Isa::Scalar;
  if (cap <= Isa::Avx512 && (usable & HWY_AVX3) != 0) return Isa::Avx512;
  if (cap <= Isa::Avx2 && (usable & HWY_AVX2) != 0) return Isa::Avx2;
  return (usable & HWY_NEON) != 0 ? Isa::Neon : Isa::Scalar;
}

}  // namespace bitgb
