// Pull on slices, against a full vector. The loads are scalar: a hardware gather is no faster.
#include <array>

#include "cpu/csr/regular_rows.hpp"
#include "cpu/pull.hpp"

namespace bitgb::csr {
namespace {

// So many bands go through the panels together, to share each panel's stay in cache.
constexpr size_t kBandsInStep = 16;

struct SliceCursor {
  const SliceRun* run;
  const uint8_t* steps;
  const uint16_t* columns;
};

using FoldRun = void (*)(const SliceCursor& at, const void* panel, void* band);
using RunFolders = std::array<FoldRun, kUnrolledLength + 1>;  // by length, and the rest first

template <class Fold, class Lane>
Lane fold_long_slice(Lane sum, const Lane* x, const uint16_t* columns, uint32_t length) {
  const auto take = [&]<uint32_t Count>(std::integral_constant<uint32_t, Count>) {
    sum = Fold::apply(sum, fold_terms<Fold, Count>(x, columns));
    columns += Count;
  };
  for (uint32_t steps = length / kUnrolledLength; steps != 0; --steps)
    take(std::integral_constant<uint32_t, kUnrolledLength>{});
  if ((length & 4) != 0) take(std::integral_constant<uint32_t, 4>{});
  if ((length & 2) != 0) take(std::integral_constant<uint32_t, 2>{});
  if ((length & 1) != 0) take(std::integral_constant<uint32_t, 1>{});
  return sum;
}

// A Length of 0 stands for any.
template <class Fold, uint32_t Length>
void fold_run(const SliceCursor& at, const void* panel, void* band) {
  const auto* x = static_cast<const typename Fold::Lane*>(panel);
  auto* y = static_cast<typename Fold::Lane*>(band) + at.run->first_row;
  const uint32_t length = Length != 0 ? Length : at.run->length;
  const uint16_t* columns = at.columns;
  for (const uint8_t step : std::span(at.steps, at.run->count)) {
    y += step;
    if constexpr (Length != 0) {
      *y = Fold::apply(fold_terms<Fold, Length>(x, columns), *y);
    } else {
      *y = fold_long_slice<Fold>(*y, x, columns, length);
    }
    columns += length;
  }
}

RunFolders run_folders(const Folding& folding) {
  RunFolders folders{};
  with_lane_fold(folding, [&]<class Fold>(Fold /*fold*/) {
    folders = []<uint32_t... Length>(std::integer_sequence<uint32_t, Length...>) {
      return RunFolders{fold_run<Fold, Length>...};
    }
    (std::make_integer_sequence<uint32_t, kUnrolledLength + 1>{});
  });
  return folders;
}

}  // namespace

void fold_slices(const Slices& slices, std::span<const SliceBand> bands, const Folding& folding,
                 const void* x, Sums y) {
  constexpr uint32_t kNoPanel = UINT32_MAX;
  const RunFolders folders = run_folders(folding);
  const size_t size = folding.lane->size;
  for (size_t first = 0; first < bands.size(); first += kBandsInStep) {
    const auto group = bands.subspan(first, std::min(kBandsInStep, bands.size() - first));
    y.start({group.front().rows.begin, group.back().rows.end}, size);
    std::array<SliceCursor, kBandsInStep> cursors{};
    std::ranges::transform(group, cursors.begin(), [&](const SliceBand& band) {
      return SliceCursor{band.runs.data(), band.steps.data(),
                         slices.columns.data() + band.first_entry};
    });
    for (uint32_t panel = 0, next = kNoPanel; panel != kNoPanel;
         panel = std::exchange(next, kNoPanel)) {
      const std::byte* terms =
          static_cast<const std::byte*>(x) + (Index{panel} << kPanelBits) * size;
      for (size_t k = 0; k < group.size(); ++k) {
        const SliceBand& band = group[k];
        const SliceRun* end = band.runs.data() + band.runs.size();
        SliceCursor& at = cursors[k];
        for (; at.run != end && at.run->panel == panel; ++at.run) {
          folders[at.run->length <= kUnrolledLength ? at.run->length : 0](
              at, terms, y.values + band.rows.begin * size);
          at.steps += at.run->count;
          at.columns += Index{at.run->count} * at.run->length;
        }
        if (at.run != end) next = std::min<uint32_t>(next, at.run->panel);
      }
    }
  }
}

}  // namespace bitgb::csr
