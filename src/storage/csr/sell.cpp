#include "storage/csr/sell.hpp"

#include <array>
#include <numeric>

#include "support/parallel.hpp"

namespace bitgb {
namespace {

// A block's results stay in the first-level cache, and a few blocks are enough for several threads.
constexpr Index kMostBlockRows = 4096;
constexpr Index kBlockEntries = 32768;
// Longer slices are not sorted among themselves: one missed branch is nothing to them.
constexpr uint32_t kLongestSorted = 255;
constexpr Index kRowSamples = 64;

struct Slice {
  uint32_t first;  // the position of its first entry
  uint32_t length;
  uint16_t row;
  uint16_t panel;
};

template <class I>
List<SellBlock> cut_blocks(CsrView<I> rows) {
  List<SellBlock> blocks;
  for (Index top = 0; top < rows.stored_rows; top = blocks.back().rows.end) {
    const Index limit = std::min(top + kMostBlockRows, rows.stored_rows);
    Index bottom = top;
    while (bottom < limit && rows.offsets[bottom] - rows.offsets[top] < kBlockEntries)
      bottom = std::min(bottom + 64, limit);
    blocks.push_back({{top, bottom}, rows.offsets[top], {}, {}});
  }
  return blocks;
}

// `slices` has room for one more than the block has.
template <class I>
std::span<Slice> list_slices(CsrView<I> rows, Extent block, Slice* slices, Word* occupied) {
  Slice* next = slices;
  for (Index row = block.begin; row < block.end; ++row) {
    const Extent run = rows.extent(row);
    if (run.size() == 0) continue;
    set_bit(occupied, row);
    const bool in_one_panel =
        (rows.columns[run.begin] ^ rows.columns[run.end - 1]) >> kPanelBits == 0;
    uint32_t previous = UINT32_MAX;
    for (Index at = run.begin; at < (in_one_panel ? run.begin + 1 : run.end); ++at) {
      const auto panel = static_cast<uint16_t>(rows.columns[at] >> kPanelBits);
      *next = {static_cast<uint32_t>(at), 0, static_cast<uint16_t>(row - block.begin), panel};
      next += std::exchange(previous, panel) != panel ? 1 : 0;
    }
  }
  next->first = static_cast<uint32_t>(rows.offsets[block.end]);
  for (Slice* slice = slices; slice != next; ++slice) slice->length = slice[1].first - slice->first;
  return {slices, next};
}

// A stable counting sort, from `slices` into `spare`. The two then change places.
template <class Key>
void sort_slices(std::span<Slice>& slices, Slice*& spare, size_t key_count, Key key) {
  List<uint32_t> starts(key_count + 1);
  for (const Slice& slice : slices) ++starts[key(slice) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const Slice& slice : slices) spare[starts[key(slice)]++] = slice;
  slices = {std::exchange(spare, slices.data()), slices.size()};
}

// Copies the slices, in their new order. slice_at(k) gives the k-th of `count`.
template <class I, class SliceAt>
void write_slices(const I* from, size_t count, SliceAt slice_at, SellBlock& block,
                  uint16_t* columns) {
  block.steps = Array<uint8_t>(count);
  uint8_t* steps = block.steps.edit();
  columns += block.first_entry;
  for (size_t at = 0; at < count;) {
    Slice slice = slice_at(at);
    SliceRun run{slice.length, slice.panel, slice.row, 0};
    const size_t first = at;
    for (uint32_t row = slice.row;
         slice.length == run.length && slice.panel == run.panel && slice.row - row <= UINT8_MAX;
         slice = slice_at(at)) {
      steps[at] = static_cast<uint8_t>(slice.row - std::exchange(row, slice.row));
      const I* own = from + slice.first;
      for (uint32_t k = 0; k < run.length; ++k) *columns++ = static_cast<uint16_t>(own[k]);
      if (++at == count) break;
    }
    run.count = static_cast<uint32_t>(at - first);
    block.runs.push_back(run);
  }
  block.runs.shrink_to_fit();
}

// With one panel a slice is a row, and those can be sorted on the stack.
template <class I>
void fill_with_rows(CsrView<I> rows, SellBlock& block, uint16_t* columns, Word* occupied) {
  const auto key = [=](Index row) {
    return std::min<Index>(rows.extent(row).size(), kLongestSorted);
  };
  std::array<uint32_t, kLongestSorted + 2> starts{};
  for (Index row = block.rows.begin; row < block.rows.end; ++row) ++starts[key(row) + 1];
  starts[1] = 0;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::array<uint16_t, kMostBlockRows> sorted;
  for (Index row = block.rows.begin; row < block.rows.end; ++row) {
    if (key(row) == 0) continue;
    set_bit(occupied, row);
    sorted[starts[key(row)]++] = static_cast<uint16_t>(row - block.rows.begin);
  }
  const auto slice_at = [&sorted, rows, top = block.rows.begin](size_t at) {
    const Extent run = rows.extent(top + sorted[at]);
    return Slice{static_cast<uint32_t>(run.begin), static_cast<uint32_t>(run.size()), sorted[at],
                 0};
  };
  write_slices(rows.columns, starts.back(), slice_at, block, columns);
}

template <class I>
void fill_with_slices(CsrView<I> rows, SellBlock& block, uint16_t* columns, Word* occupied) {
  const Index room = rows.offsets[block.rows.end] - block.first_entry + 1;
  // No row has more slices than the panels that it spans.
  Index most = 1;
  for (Index row = block.rows.begin; row < block.rows.end && most < room; ++row) {
    const Extent run = rows.extent(row);
    if (run.size() != 0)
      most +=
          (rows.columns[run.end - 1] >> kPanelBits) - (rows.columns[run.begin] >> kPanelBits) + 1;
  }
  most = std::min(most, room);
  Array<Slice> scratch(2 * most);
  Slice* spare = scratch.edit() + most;
  std::span<Slice> slices = list_slices(rows, block.rows, scratch.edit(), occupied);
  if (slices.empty()) return;

  sort_slices(slices, spare, kLongestSorted + 1,
              [](const Slice& slice) { return std::min(slice.length, kLongestSorted); });
  unsigned leftmost = UINT16_MAX;
  unsigned rightmost = 0;
  for (const Slice& slice : slices) {
    leftmost = std::min<unsigned>(leftmost, slice.panel);
    rightmost = std::max<unsigned>(rightmost, slice.panel);
  }
  if (leftmost != rightmost) {
    sort_slices(slices, spare, rightmost - leftmost + 1,
                [=](const Slice& slice) { return slice.panel - leftmost; });
  }

  write_slices(
      rows.columns, slices.size(), [=](size_t at) { return slices[at]; }, block, columns);
}

template <class I>
Sell slices_from(CsrView<I> rows, Index cols) {
  Sell slices{cut_blocks(rows), Array<uint16_t>(rows.entries()),
              Array<Word>::zeroed(words_for(rows.stored_rows))};
  const auto fill = (cols - 1) >> kPanelBits == 0 ? fill_with_rows<I> : fill_with_slices<I>;
  run_tasks(
      slices.blocks.size(), threads_for(2 * rows.entries() + 8 * rows.stored_rows),
      [&, columns = slices.columns.edit(), occupied = slices.occupied.edit()](
          size_t block, int /*thread*/) { fill(rows, slices.blocks[block], columns, occupied); });
  return slices;
}

template <class I>
RowProfile profile_from(CsrView<I> rows) {
  const Index samples = std::min(kRowSamples, rows.stored_rows);
  Index slices = 0;
  Index irregular = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    // A scrambled offset for each sample keeps the draws out of step with any period of the matrix.
    const Index stretch = rows.stored_rows / samples;
    const Index row = sample * stretch + sample * 2654435761 % stretch;
    const auto columns = rows.columns_of(rows.extent(row));
    for (auto at = columns.begin(); at != columns.end(); ++slices)
      at = std::upper_bound(at, columns.end(), *at | low_bits(kPanelBits));
    irregular +=
        row + 1 < rows.stored_rows && rows.extent(row + 1).size() != columns.size() ? 1 : 0;
  }
  const auto count = static_cast<double>(std::max<Index>(samples, 1));
  return {static_cast<double>(slices * rows.stored_rows) / count,
          static_cast<double>(irregular) / count};
}

}  // namespace

size_t Sell::bytes() const {
  size_t total = columns.buffer().size() + occupied.buffer().size();
  for (const SellBlock& block : blocks)
    total += sizeof block + block.runs.size() * sizeof(SliceRun) + block.steps.size();
  return total;
}

Sell to_sell(const CsrArrays& rows, Index cols) {
  return rows.visit([=](auto view) { return slices_from(view, cols); });
}

RowProfile profile_rows(const CsrArrays& rows) {
  return rows.visit([](auto view) { return profile_from(view); });
}

}  // namespace bitgb
