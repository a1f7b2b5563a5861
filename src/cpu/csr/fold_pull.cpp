// Pull on a pattern held as CSR, against a bitmap or full vector.
#include <array>

#include "cpu/csr/fold_rows.hpp"
#include "cpu/csr/regular_rows.hpp"
#include "cpu/pull.hpp"
#include "storage/values.hpp"
#include "support/bit_lists.hpp"

namespace bitgb::csr {
namespace {

// compute(row, columns) says whether the row has a result.
template <class I, class Compute>
void for_each_allowed_row(RowsView<I> rows, const PullTask& task, Extent words, Compute compute) {
  for (Index word = words.begin; word < words.end; ++word) {
    Word found = 0;
    for_each_bit(task.allowed(word), 64 * word, [&](Index row) {
      found |= static_cast<Word>(compute(row, rows.columns_of(rows.extent(row)))) << row % 64;
    });
    task.present(word) = found;
  }
}

// Of a full x, every row takes its first column. An empty row takes that of a later one, which
// spares a branch, and is left out of the result.
template <class I, class Take>
void pull_leftmost(RowsView<I> rows, const PullTask& task, Extent words, Take take) {
  const Index last = rows.entries() - 1;
  for (Index word = words.begin; word < words.end; ++word) {
    const Word allowed = task.allowed(word);
    const Index top = 64 * word;
    const Index count = std::bit_width(allowed);
    uint8_t occupied[64] = {};
    for (Index row = top; row < top + count; ++row)
      take(row, rows.columns[std::min<Index>(rows.offsets[row], last)]);
    for (Index row = 0; row < count; ++row)
      occupied[row] = rows.offsets[top + row + 1] != rows.offsets[top + row] ? 1 : 0;
    task.present(word) = word_of_flags(occupied) & allowed;
  }
}

// take(row, k) gets the first neighbour that x has.
template <class I, class Take>
void pull_first(RowsView<I> rows, const PullTask& task, Extent words, Take take) {
  if (task.x_present == nullptr) return pull_leftmost(rows, task, words, take);
  for_each_allowed_row(rows, task, words,
                       [take, present = task.x_present](Index row, auto columns) {
                         for (const Index k : columns) {
                           if (!test_bit(present, k)) continue;
                           take(row, k);
                           return true;
                         }
                         return false;
                       });
}

template <class I>
void pull_counts(RowsView<I> rows, const PullTask& task, Extent words) {
  auto* y = static_cast<uint32_t*>(task.y_values);
  for_each_allowed_row(
      rows, task, words,
      [y, first = task.y_first, present = task.x_present](Index row, auto columns) {
        Index count = present == nullptr ? columns.size() : 0;
        if (present != nullptr) {
          for (const Index k : columns) count += test_bit(present, k) ? 1 : 0;
        }
        y[row - first] = static_cast<uint32_t>(count);
        return count != 0;
      });
}

// Four sums, so that each addition need not wait for the one before.
template <class Fold, class I>
typename Fold::Lane fold_all(const typename Fold::Lane* x, std::span<const I> columns) {
  auto sum = Fold::identity();
  size_t at = 0;
  for (; at + 4 <= columns.size(); at += 4) {
    const auto low = Fold::apply(x[columns[at]], x[columns[at + 1]]);
    const auto high = Fold::apply(x[columns[at + 2]], x[columns[at + 3]]);
    sum = Fold::apply(sum, Fold::apply(low, high));
  }
  if (columns.size() - at >= 2) {
    sum = Fold::apply(sum, Fold::apply(x[columns[at]], x[columns[at + 1]]));
    at += 2;
  }
  return at == columns.size() ? sum : Fold::apply(sum, x[columns[at]]);
}

template <class Fold, class I>
void pull_fold(RowsView<I> rows, const PullTask& task, Extent words) {
  using Lane = typename Fold::Lane;
  const auto* x = static_cast<const Lane*>(task.x_values);
  auto* y = static_cast<Lane*>(task.y_values);
  const Word* present = task.x_present;
  const Index first = task.y_first;
  if constexpr (Fold::kIsAny) {
    pull_first(rows, task, words, task.taker<Lane>());
  } else if (present == nullptr) {
    for_each_allowed_row(rows, task, words, [=](Index row, auto columns) {
      y[row - first] = fold_all<Fold>(x, columns);
      return !columns.empty();
    });
  } else {
    static constexpr Lane kIdentity = Fold::identity();
    for_each_allowed_row(rows, task, words, [=](Index row, auto columns) {
      Lane sum = kIdentity;
      bool found = false;
      for (const Index k : columns) {
        const bool has = test_bit(present, k);
        sum = Fold::apply(sum, *(has ? x + k : &kIdentity));
        found |= has;
      }
      y[row - first] = sum;
      return found;
    });
  }
}

template <class I>
[[gnu::noinline]] void pull_row_by_row(RowsView<I> rows, const PullTask& task, Extent words) {
  if (task.scheme == Scheme::BinBinBin) return pull_first(rows, task, words, [](Index, Index) {});
  if (task.scheme == Scheme::BinBinFull) return pull_counts(rows, task, words);
  if (task.folding.is_opaque()) {
    return for_each_allowed_row(rows, task, words, [&](Index row, auto columns) {
      return fold_opaque(task, row, columns);
    });
  }
  with_lane_fold(task.folding, [&](auto fold) { pull_fold<decltype(fold)>(rows, task, words); });
}

template <class I>
using FoldRegularRows = void (*)(const I* columns, const void* x, void* y);
template <class I>
using RegularFolders = std::array<FoldRegularRows<I>, kUnrolledLength>;  // by length, from 1

template <class Fold, uint32_t Length, class I>
void fold_regular_rows(const I* columns, const void* x, void* y) {
  using Lane = typename Fold::Lane;
  for (Lane& sum : std::span(static_cast<Lane*>(y), 64)) {
    sum = fold_terms<Fold, Length>(static_cast<const Lane*>(x), columns);
    columns += Length;
  }
}

template <class I>
RegularFolders<I> regular_folders(const Folding& folding) {
  RegularFolders<I> folders{};
  with_lane_fold(folding, [&]<class Fold>(Fold /*fold*/) {
    folders = []<uint32_t... Less>(std::integer_sequence<uint32_t, Less...>) {
      return RegularFolders<I>{fold_regular_rows<Fold, Less + 1, I>...};
    }
    (std::make_integer_sequence<uint32_t, kUnrolledLength>{});
  });
  return folders;
}

// A full x and 64 short rows of one length. False if they are not that.
template <class I>
bool pull_regular(RowsView<I> rows, const PullTask& task, Index word,
                  const RegularFolders<I>& folders) {
  const Index top = 64 * word;
  const I* offsets = rows.offsets + top;
  const I length = offsets[1] - offsets[0];
  if (top + 64 > task.y_size || length > kUnrolledLength || !all_have_length(offsets, length))
    return false;
  if (length != 0) folders[length - 1](rows.columns + offsets[0], task.x_values, task.y_lanes(top));
  task.present(word) = length != 0 ? task.allowed(word) : 0;
  return true;
}

// Every row takes four terms, and a shorter one repeats its last, so that no branch depends on a
// length. An empty row takes a term of another.
constexpr Index kTinyLength = 4;

template <class I>
using FoldTinyRows = void (*)(const I* offsets, const I* columns, const void* x, void* y);

template <class Fold, class I>
void fold_tiny_rows(const I* offsets, const I* columns, const void* x, void* y) {
  using Lane = typename Fold::Lane;
  const auto term = [=](I at) { return static_cast<const Lane*>(x)[columns[at]]; };
  for (size_t row = 0; row < 64; ++row) {
    const I first = offsets[row];
    const I last = offsets[row + 1] - (offsets[row + 1] != 0 ? 1 : 0);
    static_cast<Lane*>(y)[row] =
        Fold::apply(Fold::apply(term(std::min<I>(first, last)), term(std::min<I>(first + 1, last))),
                    Fold::apply(term(std::min<I>(first + 2, last)), term(last)));
  }
}

// Null if a repeated term would change the sum.
template <class I>
FoldTinyRows<I> tiny_folder(const Folding& folding) {
  FoldTinyRows<I> folder = nullptr;
  with_lane_fold(folding, [&]<class Fold>(Fold /*fold*/) {
    if constexpr (Fold::kIsIdempotent) folder = fold_tiny_rows<Fold, I>;
  });
  return folder;
}

// A full x and 64 rows, not all empty, of which none is longer than kTinyLength. False if they are
// not that.
template <class I>
bool pull_tiny(RowsView<I> rows, const PullTask& task, Index word, FoldTinyRows<I> fold_rows) {
  const Index top = 64 * word;
  const I* offsets = rows.offsets + top;
  if (top + 64 > task.y_size || offsets[64] - offsets[0] - 1 >= 64 * kTinyLength) return false;
  uint8_t occupied[64];
  const bool are_tiny = run_wide(64, [=, flags = &occupied[0]] {
    uint32_t lengths[64];
    for (size_t row = 0; row < 64; ++row) lengths[row] = offsets[row + 1] - offsets[row];
    for (size_t row = 0; row < 64; ++row) flags[row] = lengths[row] != 0 ? 1 : 0;
    return std::ranges::max(lengths) <= kTinyLength;
  });
  if (!are_tiny) return false;
  fold_rows(offsets, rows.columns, task.x_values, task.y_lanes(top));
  task.present(word) = word_of_flags(occupied) & task.allowed(word);
  return true;
}

// A full x and 64 short rows: one loop gathers all their terms, so that its cache misses overlap,
// and vector code folds them. False if the rows are long.
template <class I>
bool pull_gathered(RowsView<I> rows, const PullTask& task, Index word, FoldRows fold_rows) {
  constexpr Index kMostTerms = 64 * 48;
  const Index top = 64 * word;
  const Index count = std::min<Index>(64, task.y_size - top);
  const Word allowed = task.allowed(word);
  const I* offsets = rows.offsets + top;
  const Index terms = offsets[count] - offsets[0];
  if (terms > kMostTerms) return false;

  const size_t size = task.folding.lane->size;
  alignas(64) std::byte gathered[kMostTerms * sizeof(uint64_t) + kTermPadding];
  gather_values(gathered, task.x_values, rows.columns + offsets[0], terms, size);
  uint32_t starts[65];
  for (Index row = 0; row < count; ++row)
    starts[row] = static_cast<uint32_t>(offsets[row] - offsets[0]);
  std::fill(starts + count, starts + 65, terms);
  uint8_t occupied[64];
  for (size_t row = 0; row < 64; ++row) occupied[row] = starts[row + 1] != starts[row] ? 1 : 0;
  fold_rows(gathered, starts, task.y_lanes(top));
  task.present(word) = word_of_flags(occupied) & allowed;
  return true;
}

template <class I>
void pull(RowsView<I> rows, const PullTask& task, Extent words) {
  if (task.scheme != Scheme::BinFullFull || task.x_present != nullptr || task.folding.is_opaque() ||
      task.folding.opcode == Opcode::Any) {
    return pull_row_by_row(rows, task, words);
  }
  const FoldRows fold_rows = row_folder(task.folding);
  const RegularFolders<I> folders = regular_folders<I>(task.folding);
  const FoldTinyRows<I> fold_tiny = tiny_folder<I>(task.folding);
  for (Index word = words.begin; word < words.end; ++word) {
    const Word allowed = task.allowed(word);
    const bool wants_most = allowed == kAllBits || count_bits(allowed) >= 32;
    const bool done =
        wants_most && (pull_regular(rows, task, word, folders) ||
                       (fold_tiny != nullptr && pull_tiny(rows, task, word, fold_tiny)) ||
                       (fold_rows != nullptr && pull_gathered(rows, task, word, fold_rows)));
    if (!done) pull_row_by_row(rows, task, {word, word + 1});
  }
}

}  // namespace

void pull_pattern(const Rows& rows, const PullTask& task, Extent words) {
  rows.visit([&](auto view) { pull(view, task, words); });
}

}  // namespace bitgb::csr
