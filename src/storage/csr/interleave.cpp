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
MergePoint copy_items(const Tag* tags, size_t count, const void* a, const void* b, void* to,
                      void* of_a) {
  SideCursor<Width> in_a(kInA);
  SideCursor<Width> in_b(kInB);
  for (size_t group = 0; group < count; group += kTagGroup) {
    in_a.open_group(tags + group);
    in_b.open_group(tags + group);
    for (size_t lane = 0; lane < kTagGroup * Width; lane += kLanes) {
      const size_t place = group * Width + lane;
      const auto from_a = in_a.spread(a);
      hn::StoreU(hn::IfThenElse(in_b.has(), in_b.spread(b), from_a), LaneTag{},
                 static_cast<int32_t*>(to) + place);
      if (of_a != nullptr) hn::StoreU(from_a, LaneTag{}, static_cast<int32_t*>(of_a) + place);
      in_a.next_vector();
      in_b.next_vector();
    }
  }
  return {in_a.lanes_passed() / Width, in_b.lanes_passed() / Width, count};
}

// The three offsets of a match share a lane, so that one compression serves them all.
void list_matches(const Tag* tags, size_t count, MergePoint first, Matches& matches) {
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
  for (size_t k = 0; k < matched; ++k) {
    matches.a[k] = first.a + (packed[k] & kField);
    matches.b[k] = first.b + (packed[k] >> kFieldBits & kField);
    matches.result[k] = first.result + (packed[k] >> 2 * kFieldBits);
  }
}

// Each bit of a byte as a byte of its own.
constexpr auto kFlagsOfByte = [] {
  std::array<uint64_t, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    for (unsigned bit = 0; bit < 8; ++bit) table[byte] |= uint64_t{byte >> bit & 1} << 8 * bit;
  }
  return table;
}();

// What is left of a row on one side of a merge.
struct RowRest {
  const uint32_t* next;
  const uint32_t* end;

  // Lanes past the row's end hold a number above every column.
  hn::Vec<LaneTag> load() const {
    const LaneTag d;
    return hn::IfThenElse(hn::FirstN(d, end - next),
                          hn::LoadU(d, reinterpret_cast<const int32_t*>(next)),
                          hn::Set(d, INT32_MAX));
  }
  uint32_t last_loaded() const {
    return end - next >= static_cast<ptrdiff_t>(kLanes) ? next[kLanes - 1] : INT32_MAX - 1;
  }
};

// Merges a vector of each side, as far as the one that ends lower. A column of a has as many before
// it as its lane and its rank in b add up to, less the matches so far. The other places are b's.
HWY_INLINE Tag* tag_vectors(RowRest& a, RowRest& b, Tag* tags) {
  constexpr int kPlaces = 16;
  const LaneTag d;
  const auto of_a = a.load();
  const auto of_b = b.load();
  const auto beyond =
      hn::Set(d, static_cast<int32_t>(std::min(a.last_loaded(), b.last_loaded()) + 1));
  const auto taken = hn::Lt(of_a, beyond);
  const size_t from_a = hn::CountTrue(d, taken);
  const size_t from_b = hn::CountTrue(d, hn::Lt(of_b, beyond));

  auto ranks = hn::Zero(d);
  HWY_UNROLL(8)
  for (size_t lane = 0; lane < kLanes; ++lane)
    ranks = hn::Sub(
        ranks,
        hn::VecFromMask(
            d, hn::Lt(hn::TableLookupLanes(
                          of_b, hn::IndicesFromVec(d, hn::Set(d, static_cast<int32_t>(lane)))),
                      of_a)));
  const auto nearest = hn::IndicesFromVec(d, hn::And(ranks, hn::Set(d, kLanes - 1)));
  const auto matched = hn::And(taken, hn::Eq(of_a, hn::TableLookupLanes(of_b, nearest)));
  uint8_t matches[8];
  hn::StoreMaskBits(d, matched, matches);
  const auto earlier = hn::And(hn::LoadU(d, kSources<1>[matches[0]].data()), hn::Set(d, INT32_MAX));
  const auto places = hn::Sub(hn::Add(hn::Iota(d, 0), ranks), earlier);

  const auto bits = hn::IfThenElse(matched, hn::Set(d, 1 + (1 << kPlaces)), hn::Set(d, 1));
  const auto sides = static_cast<uint32_t>(hn::GetLane(hn::SumOfLanes(d, hn::Shl(bits, places))));
  const uint32_t in_b = ~sides | sides >> kPlaces;
  for (unsigned first = 0; first < 2 * kLanes; first += 8) {
    const uint64_t eight =
        kFlagsOfByte[sides >> first & 255] * kInA + kFlagsOfByte[in_b >> first & 255] * kInB;
    std::memcpy(tags + first, &eight, sizeof eight);
  }
  a.next += from_a;
  b.next += from_b;
  return tags + from_a + from_b - hwy::PopCount(matches[0]);
}

void tag_rows(CsrView<uint32_t> a, CsrView<uint32_t> b, Extent stored_rows, Tag* tags,
              uint32_t* ends) {
  Tag* next = tags;
  for (Index stored = stored_rows.begin; stored < stored_rows.end; ++stored) {
    RowRest in_a{a.columns + a.offsets[stored], a.columns + a.offsets[stored + 1]};
    RowRest in_b{b.columns + b.offsets[stored], b.columns + b.offsets[stored + 1]};
    while (in_a.next != in_a.end && in_b.next != in_b.end) next = tag_vectors(in_a, in_b, next);
    next = repeat_tag(in_a.next != in_a.end ? kInA : kInB, next,
                      (in_a.end - in_a.next) + (in_b.end - in_b.next));
    ends[stored] = static_cast<uint32_t>(next - tags);
  }
}

constexpr InterleaveKernels kKernels{tag_rows, copy_items<1>, copy_items<2>, list_matches};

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
