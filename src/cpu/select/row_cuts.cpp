// Compiled once for each instruction set. A row is halved, without a branch on its columns, until
// it fits a window that is compared at once. The window is so wide that most rows fit it whole.
#include "support/targets.hpp"

#include "cpu/select/row_cuts.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/select/row_cuts.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

#include "cpu/primitives/mask_bits-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The middle of a long row is fetched this many rows ahead, since each halving waits for a load.
constexpr Index kRowsAhead = 12;

template <size_t Window>
HWY_NOINLINE Index cut_in_windows(const CsrView<uint32_t> rows, const Extent stored_rows,
                                  const Boundary boundary, uint32_t* cuts) {
  // Narrow columns fit a signed lane.
  const hn::CappedTag<int32_t, std::min<size_t>(Window, 16)> d;
  const auto* columns = reinterpret_cast<const int32_t*>(rows.columns);
  const Index total = rows.entries();
  Index before = 0;
  for (Index stored = stored_rows.begin; stored < stored_rows.end; ++stored) {
    const auto key = static_cast<int32_t>(boundary.column_in(rows.row_of(stored)));
    const Extent row = rows.extent(stored);
    Index at = row.begin;
    Index size = row.size();
    if (size > Window) [[unlikely]] {
      const Extent ahead = rows.extent(std::min(stored + kRowsAhead, stored_rows.end - 1));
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
    cuts[stored] = at;
    before += at - row.begin;
  }
  return before;
}

}  // namespace

Index cut_kernel(CsrView<uint32_t> rows, Extent stored_rows, Boundary boundary, uint32_t* cuts) {
  constexpr size_t kNarrow = std::min<size_t>(8, 2 * hn::MaxLanes(hn::ScalableTag<int32_t>{}));
  const Index entries = rows.offsets[stored_rows.end] - rows.offsets[stored_rows.begin];
  const auto suits = [&](size_t window) { return 2 * entries <= window * stored_rows.size(); };
  if (suits(kNarrow)) return cut_in_windows<kNarrow>(rows, stored_rows, boundary, cuts);
  if (suits(2 * kNarrow)) return cut_in_windows<2 * kNarrow>(rows, stored_rows, boundary, cuts);
  return cut_in_windows<4 * kNarrow>(rows, stored_rows, boundary, cuts);
}

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb {

Index cut_rows(CsrView<uint32_t> rows, Extent stored_rows, Boundary boundary, uint32_t* cuts) {
  return BITGB_DISPATCH(cut_kernel)(rows, stored_rows, boundary, cuts);
}

Index cut_rows(CsrView<uint64_t> rows, Extent stored_rows, Boundary boundary, uint64_t* cuts) {
  Index before = 0;
  for (Index stored = stored_rows.begin; stored < stored_rows.end; ++stored) {
    const auto row = rows.columns_of(rows.extent(stored));
    const Index count =
        std::ranges::lower_bound(row, boundary.column_in(rows.row_of(stored))) - row.begin();
    cuts[stored] = rows.offsets[stored] + count;
    before += count;
  }
  return before;
}

}  // namespace bitgb
#endif
