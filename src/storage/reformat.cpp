#include "storage/reformat.hpp"

#include <numeric>

#include "storage/cell_words.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// Lists the entries in a range of cells from position `next` on, and notes where the rows that
// begin in the range do.
template <class I>
void compress_cells(const Pattern& dense, Extent cells, Index next, I* offsets, I* columns) {
  const Index cols = dense.cols();
  for (Index row = cells.begin / cols; row * cols < cells.end; ++row) {
    const Index first = row * cols;
    const Extent part{std::max(cells.begin, first), std::min(cells.end, first + cols)};
    if (part.begin == first) offsets[row] = static_cast<I>(next);
    if (dense.is_full()) {
      std::iota(columns + next, columns + next + part.size(), static_cast<I>(part.begin - first));
      next += part.size();
    } else {
      for_each_bit(dense.bits(), part.begin, part.end,
                   [&](Index at) { columns[next++] = static_cast<I>(at - first); });
    }
  }
}

// Threads share the cells, not the rows, of which a vector has one.
template <class I>
CsrArrays compress(const Pattern& dense) {
  const Index area = dense.rows() * dense.cols();
  const int threads = threads_for(work_per_indexed_entry() * dense.entries() + area / 32);
  const size_t parts = tasks_for(threads);
  const auto cells_of = [&](size_t part) {
    return Extent{part_begin(area, part, parts), part_begin(area, part + 1, parts)};
  };
  List<Index> before(parts);
  run_tasks(parts - 1, threads_for(area / 128), [&](size_t part, int /*thread*/) {
    const Extent cells = cells_of(part);
    before[part + 1] = dense.is_full() ? cells.size() : run_wide(cells.size() / 64, [&] {
      return count_bits(dense.bits() + cells.begin / 64, cells.size() / 64);
    });
  });
  std::partial_sum(before.begin(), before.end(), before.begin());
  Array<I> columns(dense.entries());
  Array<I> offsets(dense.rows() + 1);
  run_tasks(parts, threads,
            [&, offset = offsets.edit(), column = columns.edit()](size_t part, int /*thread*/) {
              if (cells_of(part).size() != 0)
                compress_cells(dense, cells_of(part), before[part], offset, column);
            });
  offsets.edit()[dense.rows()] = static_cast<I>(dense.entries());
  return CsrArrays::plain(std::move(offsets), std::move(columns));
}

}  // namespace

PatternRef compress_pattern(const Pattern& dense) {
  if (dense.entries() == 0) return Pattern::empty(dense.rows(), dense.cols());
  const bool wide = needs_wide(dense.rows(), dense.cols(), dense.entries());
  return Pattern::sparse(dense.rows(), dense.cols(), with_index_type(wide, [&](auto index) {
                           return compress<decltype(index)>(dense);
                         }));
}

PatternRef bitmap_pattern(const Pattern& pattern) {
  const Index area = saturated_area(pattern.rows(), pattern.cols());
  auto bits = Array<Word>::zeroed(words_for(area));
  Word* words = bits.edit();
  if (pattern.is_full()) {
    for (Index at = 0; at < bits.size(); ++at) words[at] = low_bits(area - 64 * at);
  } else {
    for_cell_words(pattern, [words](std::span<const CellWord> listed) {
      for (const auto [word, cells] : listed) words[word] |= cells;
    });
  }
  return Pattern::bitmap(pattern.rows(), pattern.cols(), std::move(bits), pattern.entries());
}

}  // namespace bitgb
