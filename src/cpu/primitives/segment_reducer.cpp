#include <cstring>

#include "cpu/primitives/segmented_reduce.hpp"
#include "support/copy_value.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// Fewer segments than this are folded one by one, which costs nothing for the empty ones.
constexpr unsigned kLeastSegmentsInLanes = 8;

Word segments_with_terms(const uint32_t* starts) {
  return run_wide(64, [=] {
    uint8_t flags[64];
    for (size_t k = 0; k < 64; ++k) flags[k] = starts[k] != starts[k + 1];
    Word bits = 0;
    for (size_t byte = 0; byte < 8; ++byte) {
      Word eight;
      std::memcpy(&eight, flags + 8 * byte, sizeof eight);
      // The product gathers the low bit of each byte in its top byte.
      bits |= eight * 0x0102040810204080 >> 56 << 8 * byte;
    }
    return bits;
  });
}

}  // namespace

SegmentReducer::SegmentReducer(const Monoid& monoid, size_t capacity)
    : add_(lane_monoid(monoid)), in_lanes_(segmented_reduce_for(add_)) {
  if (in_lanes_ != nullptr && add_.lane != &monoid.type())
    widened_ = Workspace(capacity * add_.lane->size + kTermPadding, Workspace::Fill::Anything);
}

Word SegmentReducer::operator()(const std::byte* terms, const uint32_t* starts,
                                std::byte* sums) const {
  const Monoid& monoid = *add_.monoid;
  const Type& type = monoid.type();
  const Word reached = segments_with_terms(starts);
  if (in_lanes_ == nullptr || count_bits(reached) < kLeastSegmentsInLanes) {
    for_each_bit(reached, 0, [&, size = type.size](Index k) {
      const std::byte* first = terms + starts[k] * size;
      copy_value(sums + k * size, first, size);
      const Index others = starts[k + 1] - starts[k] - 1;
      if (others != 0) monoid.fold(sums + k * size, first + size, others);
    });
  } else if (add_.lane == &type) {
    in_lanes_(terms, starts, sums);
  } else {
    uint32_t lanes[64];
    cast(widened_.as<void>(), *add_.lane, terms, type, starts[64]);
    in_lanes_(widened_.as<void>(), starts, lanes);
    if (type.code == TypeCode::Bool) {
      for (uint32_t& lane : lanes) lane &= 1;
    }
    cast(sums, type, lanes, *add_.lane, 64);
  }
  return reached;
}

}  // namespace bitgb
