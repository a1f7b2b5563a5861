#include "cpu/primitives/segmented_reduce.hpp"
#include "support/bit_lists.hpp"
#include "support/copy_value.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// Fewer terms than this are folded a segment at a time, which costs nothing for the empty ones.
constexpr unsigned kLeastTermsInLanes = 16;

Word segments_with_terms(const uint32_t* starts) {
  return run_wide(64, [=] {
    uint8_t flags[64];
    for (size_t k = 0; k < 64; ++k) flags[k] = starts[k] != starts[k + 1];
    return word_of_flags(flags);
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
  if (in_lanes_ == nullptr || starts[64] < kLeastTermsInLanes) {
    const Word reached = segments_with_terms(starts);
    for_each_bit(reached, 0, [&, size = type.size](Index k) {
      const std::byte* first = terms + starts[k] * size;
      copy_value(sums + k * size, first, size);
      const Index others = starts[k + 1] - starts[k] - 1;
      if (others != 0) monoid.fold(sums + k * size, first + size, others);
    });
    return reached;
  }
  if (add_.lane == &type) return in_lanes_(terms, starts, sums);
  uint32_t lanes[64];
  cast(widened_.as<void>(), *add_.lane, terms, type, starts[64]);
  const Word reached = in_lanes_(widened_.as<void>(), starts, lanes);
  if (type.code == TypeCode::Bool) {
    for (uint32_t& lane : lanes) lane &= 1;
  }
  cast(sums, type, lanes, *add_.lane, 64);
  return reached;
}

}  // namespace bitgb
