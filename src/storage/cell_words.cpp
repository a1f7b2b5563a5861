#include "storage/cell_words.hpp"

#include "support/parallel.hpp"

namespace bitgb {
namespace {

constexpr Index kWordsAtOnce = 256;

// The first entry from `at` on that does not share its word with the entry before.
template <class I>
Index first_of_a_word(CsrView<I> rows, Index cols, Index at) {
  const auto word_of = [&](Index position) {
    return (rows.row_of(rows.stored_row_at(position)) * cols + rows.columns[position]) / 64;
  };
  if (at == 0 || at == rows.entries()) return at;
  const Index shared = word_of(at - 1);
  while (at < rows.entries() && word_of(at) == shared) ++at;
  return at;
}

// A word's bits gather in a register: setting each in memory would wait for the store before it.
template <class I>
void list_words(CsrView<I> rows, Index cols, Extent entries,
                FunctionRef<void(std::span<const CellWord>)> visit) {
  CellWord words[kWordsAtOnce + 1];  // place 0 stays unused
  for (Index first = entries.begin; first < entries.end; first += kWordsAtOnce) {
    Index count = 0;
    CellWord open{kMostEntries, 0};
    for_row_parts(
        rows, {first, std::min(first + kWordsAtOnce, entries.end)}, [&](Index row, Extent part) {
          for (const Index col : rows.columns_of(part)) {
            const Index cell = row * cols + col;
            const bool is_same = cell / 64 == open.word;
            count += !is_same;
            words[count] = open = {cell / 64, (open.bits & -Word{is_same}) | bit_of(cell)};
          }
        });
    visit({words + 1, count});
  }
}

}  // namespace

void for_entries_by_word(const Pattern& sparse, FunctionRef<void(Extent)> run) {
  sparse.compressed().visit([&, cols = sparse.cols()](auto rows) {
    parallel_ranges(
        rows.entries(), work_per_indexed_entry() * rows.entries(), [&](Index begin, Index end) {
          const Extent own{first_of_a_word(rows, cols, begin), first_of_a_word(rows, cols, end)};
          if (own.size() != 0) run(own);
        });
  });
}

void for_cell_words(const Pattern& sparse, FunctionRef<void(std::span<const CellWord>)> visit) {
  for_entries_by_word(sparse, [&](Extent entries) {
    sparse.compressed().visit([&](auto rows) { list_words(rows, sparse.cols(), entries, visit); });
  });
}

}  // namespace bitgb
