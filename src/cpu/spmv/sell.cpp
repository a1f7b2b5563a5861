// SpMV on column-blocked SELL (storage/csr/sell.hpp), against a full vector. The loads are scalar:
// a hardware gather is no faster.
#include <array>

#include "cpu/primitives/regular_rows.hpp"
#include "cpu/spmv/kernels.hpp"
#include "cpu/spmv/task.hpp"
#include "support/parallel.hpp"

namespace bitgb::spmv {
namespace {

// Blocks go through the panels together, to share each panel's stay in cache. The more panels, the
// fewer entries a block has in each, and so the more blocks it takes.
constexpr size_t kLeastBlocksInStep = 16;
constexpr size_t kMostBlocksInStep = 256;
constexpr size_t kBlocksPerPanel = 4;

struct SliceCursor {
  const SliceRun* run;
  const uint8_t* steps;
  const uint16_t* columns;
};

using FoldRun = void (*)(const SliceCursor& at, const void* panel, void* block);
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
void fold_run(const SliceCursor& at, const void* panel, void* block) {
  const auto* x = static_cast<const typename Fold::Lane*>(panel);
  auto* y = static_cast<typename Fold::Lane*>(block) + at.run->first_row;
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

RunFolders run_folders(const LaneMonoid& add) {
  RunFolders folders{};
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    folders = []<uint32_t... Length>(std::integer_sequence<uint32_t, Length...>) {
      return RunFolders{fold_run<Fold, Length>...};
    }
    (std::make_integer_sequence<uint32_t, kUnrolledLength + 1>{});
  });
  return folders;
}

void fold_slices(const Sell& slices, std::span<const SellBlock> blocks, const LaneMonoid& add,
                 const Content& x, Sums y) {
  constexpr uint32_t kNoPanel = UINT32_MAX;
  const RunFolders folders = run_folders(add);
  const size_t size = add.lane->size;
  const size_t in_step = std::clamp(kBlocksPerPanel * (x.pattern->cols() >> kPanelBits),
                                    kLeastBlocksInStep, kMostBlocksInStep);
  for (size_t first = 0; first < blocks.size(); first += in_step) {
    const auto group = blocks.subspan(first, std::min(in_step, blocks.size() - first));
    y.start({group.front().rows.begin, group.back().rows.end}, size);
    std::array<SliceCursor, kMostBlocksInStep> cursors;
    std::ranges::transform(group, cursors.begin(), [&](const SellBlock& block) {
      return SliceCursor{block.runs.data(), block.steps.data(),
                         slices.columns.data() + block.first_entry};
    });
    for (uint32_t panel = 0, next = kNoPanel; panel != kNoPanel;
         panel = std::exchange(next, kNoPanel)) {
      const std::byte* terms = x.value(Index{panel} << kPanelBits);
      for (size_t k = 0; k < group.size(); ++k) {
        const SellBlock& block = group[k];
        const SliceRun* end = block.runs.data() + block.runs.size();
        SliceCursor& at = cursors[k];
        for (; at.run != end && at.run->panel == panel; ++at.run) {
          folders[at.run->length <= kUnrolledLength ? at.run->length : 0](
              at, terms, y.values + block.rows.begin * size);
          at.steps += at.run->count;
          at.columns += Index{at.run->count} * at.run->length;
        }
        if (at.run != end) next = std::min<uint32_t>(next, at.run->panel);
      }
    }
  }
}

}  // namespace

Content sell(const VectorProduct& product) {
  const Index size = product.matrix->rows();
  const bool in_place = product.sums.values != nullptr;
  const Content x = dense_input(product);
  Array<Word> present(in_place ? 0 : words_for(size));
  Buffer values(array_bytes(64 * present.size(), product.add.lane->size));
  const Sums y = in_place ? product.sums : Sums{values.edit(), neutral_lane(product.add)};
  const std::span<const SellBlock> blocks = product.sell->blocks;
  const size_t parts = std::min(tasks_for(product.threads), blocks.size());
  run_tasks(parts, product.threads, [&](size_t part, int /*thread*/) {
    const size_t first = blocks.size() * part / parts;
    fold_slices(*product.sell, blocks.subspan(first, blocks.size() * (part + 1) / parts - first),
                product.add, x, y);
  });
  if (in_place) return {};
  Word* bits = present.edit();
  for (Index word = 0; word < present.size(); ++word)
    bits[word] = product.sell->occupied[word] & product.mask.allowed(word, size);
  const Index entries = count_bits(bits, present.size());
  return dense_output(product, std::move(present), entries, std::move(values));
}

}  // namespace bitgb::spmv
