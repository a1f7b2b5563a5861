// Compiled once for each instruction set.
#include "support/targets.hpp"

#include "storage/csr/interleave.hpp"

#include <array>
#include <bit>
#include <cstring>

#include "support/bit_lists.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "storage/csr/interleave.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {

#if BITGB_PORTABLE

const InterleaveKernels* kernels_of_target() { return nullptr; }

#else

namespace {

namespace hn = hwy::HWY_NAMESPACE;

// An item is `Width` of these lanes.
using LaneTag = hn::CappedTag<int32_t, kTagGroup>;
constexpr size_t kLanes = hn::MaxLanes(LaneTag{});

// For each set of a vector's items that a side has, the lane of the side that each lane of the
// result would take. The sign is set in the items that it has.
template <size_t Width>
alignas(32) constexpr auto kSources = [] {
  std::array<std::array<int32_t, kLanes>, size_t{1} << (kLanes / Width)> table{};
  for (unsigned items = 0; items < table.size(); ++items) {
    for (unsigned lane = 0; lane < kLanes; ++lane) {
      const unsigned bit = 1u << (lane / Width);
      const int32_t source = std::popcount(items & (bit - 1)) * Width + lane % Width;
      table[items][lane] = (items & bit) != 0 ? source | INT32_MIN : source;
    }
  }
  return table;
}();

// One side of a merge, a vector at a time.
template <size_t Width>
class SideCursor {
 public:
  explicit SideCursor(Tag side) : side_(side) {}

  // Gathers the side's bit of each tag.
  void open_group(const Tag* tags) {
    uint64_t word = 0;
    std::memcpy(&word, tags, kTagGroup);
    items_ = byte_of_flags(word / side_ & 0x0101010101010101);
  }
  void next_vector() {
    lanes_passed_ += hwy::PopCount(items()) * Width;
    items_ >>= kLanes / Width;
  }

  uint64_t items() const { return items_ & kVectorItems; }
  size_t lanes_passed() const { return lanes_passed_; }
  hn::Mask<LaneTag> has() const { return hn::Lt(entry(), hn::Zero(LaneTag{})); }
  hn::Vec<LaneTag> sources() const { return hn::And(entry(), hn::Set(LaneTag{}, INT32_MAX)); }
  hn::Vec<LaneTag> positions() const {
    return hn::Add(sources(), hn::Set(LaneTag{}, static_cast<int32_t>(lanes_passed_)));
  }
  hn::Vec<LaneTag> spread(const void* array) const {
    const auto next = hn::LoadU(LaneTag{}, static_cast<const int32_t*>(array) + lanes_passed_);
    return hn::TableLookupLanes(next, hn::IndicesFromVec(LaneTag{}, sources()));
  }

 private:
  static constexpr uint64_t kVectorItems = kSources<Width>.size() - 1;

  hn::Vec<LaneTag> entry() const { return hn::LoadU(LaneTag{}, kSources<Width>[items()].data()); }

  Tag side_;
  uint64_t items_ = 0;
  size_t lanes_passed_ = 0;
};

template <size_t Width>
void copy_items(const Tag* tags, size_t count, const void* a, const void* b, void* to) {
  SideCursor<Width> in_a(kInA);
  SideCursor<Width> in_b(kInB);
  for (size_t group = 0; group < count; group += kTagGroup) {
    in_a.open_group(tags + group);
    in_b.open_group(tags + group);
    for (size_t lane = 0; lane < kTagGroup * Width; lane += kLanes) {
      hn::StoreU(hn::IfThenElse(in_b.has(), in_b.spread(b), in_a.spread(a)), LaneTag{},
                 static_cast<int32_t*>(to) + group * Width + lane);
      in_a.next_vector();
      in_b.next_vector();
    }
  }
}

// The three offsets of a match share a lane, so that one compression serves them all.
size_t list_matches(const Tag* tags, size_t count, MergePoint& at, Matches& matches) {
  constexpr int kFieldBits = 10;
  constexpr int32_t kField = (1 << kFieldBits) - 1;
  static_assert(kTagBatch <= kField);
  const LaneTag d;
  int32_t packed[kTagBatch];
  size_t matched = 0;
  SideCursor<1> in_a(kInA);
  SideCursor<1> in_b(kInB);
  for (size_t group = 0; group < count; group += kTagGroup) {
    in_a.open_group(tags + group);
    in_b.open_group(tags + group);
    for (size_t k = group; k < group + kTagGroup; k += kLanes) {
      const auto sides = hn::Or(in_a.positions(), hn::ShiftLeft<kFieldBits>(in_b.positions()));
      const auto result = hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<int32_t>(k)));
      const auto offsets = hn::Or(sides, hn::ShiftLeft<2 * kFieldBits>(result));
      const uint64_t both = in_a.items() & in_b.items();
      // Not Highway 1.0's Compress, whose table GCC copies to the stack at every call.
      const auto kept = hn::SetTableIndices(d, kBitLists.positions[both]);
      hn::StoreU(hn::TableLookupLanes(offsets, kept), d, packed + matched);
      matched += hwy::PopCount(both);
      in_a.next_vector();
      in_b.next_vector();
    }
  }
  const MergePoint first = at;
  for (size_t k = 0; k < matched; ++k) {
    matches.a[k] = first.a + (packed[k] & kField);
    matches.b[k] = first.b + (packed[k] >> kFieldBits & kField);
    matches.result[k] = first.result + (packed[k] >> 2 * kFieldBits);
  }
  at = {first.a + in_a.lanes_passed(), first.b + in_b.lanes_passed(), first.result + count};
  return matched;
}

constexpr InterleaveKernels kKernels{copy_items<1>, copy_items<2>, list_matches};

}  // namespace

const InterleaveKernels* kernels_of_target() { return &kKernels; }

#endif

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb {

const InterleaveKernels* interleave_kernels() { return BITGB_DISPATCH(kernels_of_target)(); }

}  // namespace bitgb
#endif
