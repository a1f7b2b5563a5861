// Compiled once for each instruction set. A row is halved, without a branch on its columns, until
// it fits a window that is compared at once. The window is so wide that most rows fit it whole.
#include "support/targets.hpp"

#include "cpu/elementwise/row_cuts.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/elementwise/row_cuts.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

#include "cpu/mask_bits-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The middle of a long row is fetched this many rows ahead, since each halving waits for a load.
constexpr Index kRowsAhead = 12;

template <size_t Window>
HWY_NOINLINE Index cut_in_windows(const RowsView<uint32_t> rows, const Extent slots,
                                  const Boundary boundary, uint32_t* cuts) {
  // Narrow columns fit a signed lane.
  const hn::CappedTag<int32_t, std::min<size_t>(Window, 16)> d;
  const auto* columns = reinterpret_cast<const int32_t*>(rows.columns);
  const Index total = rows.entries();
  Index before = 0;
  for (Index slot = slots.begin; slot < slots.end; ++slot) {
    const auto key = static_cast<int32_t>(boundary.column_in(rows.row_of(slot)));
    const Extent row = rows.extent(slot);
    Index at = row.begin;
    Index size = row.size();
    if (size > Window) [[unlikely]] {
      const Extent ahead = rows.extent(std::min(slot + kRowsAhead, slots.end - 1));
      __builtin_prefetch(columns + (ahead.begin + ahead.end) / 2);
      for (; size > Window; size -= size / 2)
        at += size / 2 & -Index{columns[at + size / 2 - 1] < key};
    }
    if (at + Window <= total) [[likely]] {
      const Word below = bits_where<Window>(d, [&](size_t lane) HWY_ATTR {
        return hn::Lt(hn::LoadU(d, columns + at + lane), hn::Set(d, key));
      });
      at += std::countr_zero(~below | bit_of(size));
    } else {
      at = std::lower_bound(columns + at, columns + at + size, key) - columns;
    }
    cuts[slot] = at;
    before += at - row.begin;
  }
  return before;
}

}  // namespace

Index cut_kernel(RowsView<uint32_t> rows, Extent slots, Boundary boundary, uint32_t* cuts) {
  constexpr size_t kNarrow = std::min<size_t>(8, 2 * hn::MaxLanes(hn::ScalableTag<int32_t>{}));
  const Index entries = rows.offsets[slots.end] - rows.offsets[slots.begin];
  const auto suits = [&](size_t window) { return 2 * entries <= window * slots.size(); };
  if (suits(kNarrow)) return cut_in_windows<kNarrow>(rows, slots, boundary, cuts);
  if (suits(2 * kNarrow)) return cut_in_windows<2 * kNarrow>(rows, slots, boundary, cuts);
  return cut_in_windows<4 * kNarrow>(rows, slots, boundary, cuts);
}

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb {

Index cut_rows(RowsView<uint32_t> rows, Extent slots, Boundary boundary, uint32_t* cuts) {
  return BITGB_DISPATCH(cut_kernel)(rows, slots, boundary, cuts);
}

Index cut_rows(RowsView<uint64_t> rows, Extent slots, Boundary boundary, uint64_t* cuts) {
  Index before = 0;
  for (Index slot = slots.begin; slot < slots.end; ++slot) {
    const auto row = rows.columns_of(rows.extent(slot));
    const Index count =
        std::ranges::lower_bound(row, boundary.column_in(rows.row_of(slot))) - row.begin();
    cuts[slot] = rows.offsets[slot] + count;
    before += count;
  }
  return before;
}

}  // namespace bitgb
#endif
