// Bits as vector masks, for instruction sets without mask registers: one load, no arithmetic.
#pragma once

#include <cstddef>

namespace bitgb {

// For vectors of up to 32 bytes. Lane k of entry b is all ones if b has bit k.
template <class Unsigned>
struct LaneMasks {
  static constexpr size_t kLanes = 32 / sizeof(Unsigned);
  alignas(32) Unsigned lanes[1 << kLanes][kLanes];
};

template <class Unsigned>
inline constexpr LaneMasks<Unsigned> kLaneMasks = [] {
  LaneMasks<Unsigned> masks{};
  for (size_t bits = 0; bits < 1 << masks.kLanes; ++bits) {
    for (size_t lane = 0; lane < masks.kLanes; ++lane) {
      masks.lanes[bits][lane] = (bits >> lane & 1) != 0 ? ~Unsigned{0} : 0;
    }
  }
  return masks;
}();

}  // namespace bitgb
