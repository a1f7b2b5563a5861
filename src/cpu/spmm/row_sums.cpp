// Compiled once for each instruction set. A row of the result is summed in registers, four vectors
// at a time, and written once. Where the width ends within those, the last ones are moved back to
// end with it: they overlap, and compute some lanes twice.
#include "support/targets.hpp"

#include "cpu/spmm/row_sums.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/spmm/row_sums.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

#include "cpu/primitives/lane_monoid-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {

#if BITGB_PORTABLE

// A vector of one lane.
template <class Fold>
struct RowPiece {
  using Lane = typename Fold::Lane;
  static constexpr Index kLanes = 1;
  Lane sum;

  explicit RowPiece(Lane neutral) : sum(neutral) {}
  void add(const Lane* terms) { sum = Fold::apply(sum, *terms); }
  void store(Lane* to) const { *to = sum; }
};

#else

template <class Fold, size_t Bytes>
struct RowPiece {
  using Lane = typename Fold::Lane;
  using Tag = hn::CappedTag<Lane, Bytes / sizeof(Lane)>;
  static constexpr Index kLanes = hn::MaxLanes(Tag{});
  hn::Vec<Tag> sum;

  HWY_INLINE explicit RowPiece(Lane neutral) : sum(hn::Set(Tag{}, neutral)) {}
  HWY_INLINE void add(const Lane* terms) { sum = combine<Fold>(sum, hn::LoadU(Tag{}, terms)); }
  HWY_INLINE void store(Lane* to) const { hn::StoreU(sum, Tag{}, to); }
};

#endif

// The width is at least one piece's.
template <class Piece>
void sum_rows(const spmm::RowSums& operands, Extent stored_rows) {
  using Lane = typename Piece::Lane;
  // The rows of x lie anywhere, so the loop asks for that of the entry this far ahead.
  constexpr Index kEntriesAhead = 12;
  const auto [graph, width, x, y, neutral_lane, sources, targets] = operands;
  const Lane neutral = *static_cast<const Lane*>(neutral_lane);
  const Index last_entry = graph.entries() - 1;
  for (Index stored = stored_rows.begin; stored < stored_rows.end; ++stored) {
    const Index vertex = graph.row_of(stored);
    if (targets != nullptr && !test_bit(targets, vertex)) continue;
    const Extent run = graph.extent(stored);
    for (Index first = 0; first < width; first += 4 * Piece::kLanes) {
      Index at[4];
      for (Index k = 0; k < 4; ++k)
        at[k] = std::min(first + k * Piece::kLanes, width - Piece::kLanes);
      Piece sums[4] = {Piece(neutral), Piece(neutral), Piece(neutral), Piece(neutral)};
      for (Index entry = run.begin; entry < run.end; ++entry) {
        const Lane* soon = static_cast<const Lane*>(x) +
                           graph.columns[std::min(entry + kEntriesAhead, last_entry)] * width;
        __builtin_prefetch(soon + at[0]);
        __builtin_prefetch(soon + at[2]);
        __builtin_prefetch(soon + at[3] + Piece::kLanes - 1);
        const Index source = graph.columns[entry];
        if (sources != nullptr && !test_bit(sources, source)) continue;
        const Lane* terms = static_cast<const Lane*>(x) + source * width;
        for (Index k = 0; k < 4; ++k) sums[k].add(terms + at[k]);
      }
      for (Index k = 0; k < 4; ++k) sums[k].store(static_cast<Lane*>(y) + vertex * width + at[k]);
    }
  }
}

// Null if a row is shorter than any vector.
spmm::SumRows choose_row_summer(const LaneMonoid& add, [[maybe_unused]] Index width) {
  spmm::SumRows chosen = nullptr;
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    if constexpr (!Fold::kIsAny) {
#if BITGB_PORTABLE
      chosen = sum_rows<RowPiece<Fold>>;
#else
      if (width >= RowPiece<Fold, 16>::kLanes) chosen = sum_rows<RowPiece<Fold, 16>>;
      if (width >= RowPiece<Fold, HWY_MAX_BYTES>::kLanes)
        chosen = sum_rows<RowPiece<Fold, HWY_MAX_BYTES>>;
#endif
    }
  });
  return chosen;
}

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb::spmm {

SumRows row_summer(const LaneMonoid& add, Index width) {
  const SumRows on_vectors = BITGB_DISPATCH(choose_row_summer)(add, width);
  const auto choose_portable = HWY_CHOOSE_FALLBACK(choose_row_summer);
  return on_vectors != nullptr ? on_vectors : choose_portable(add, width);
}

}  // namespace bitgb::spmm
#endif
