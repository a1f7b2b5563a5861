// Pull on a pattern held as CSR, against a bitmap or full vector.
#include "cpu/csr/fold_rows.hpp"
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

// take(row, k) gets the first neighbour that x has.
template <class I, class Take>
void pull_first(RowsView<I> rows, const PullTask& task, Extent words, Take take) {
  for_each_allowed_row(rows, task, words,
                       [take, present = task.x_present](Index row, auto columns) {
                         for (const Index k : columns) {
                           if (present != nullptr && !test_bit(present, k)) continue;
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

// A full x and 64 short rows: one loop gathers all their terms, so that its cache misses overlap,
// and vector code folds them. False if the rows are long or alike, or few of them are wanted.
template <class I>
bool pull_gathered(RowsView<I> rows, const PullTask& task, Index word, FoldRows fold_rows) {
  constexpr Index kMostTerms = 64 * 48;
  const Index top = 64 * word;
  const Index count = std::min<Index>(64, task.y_size - top);
  const Word allowed = task.allowed(word);
  const I* offsets = rows.offsets + top;
  const Index terms = offsets[count] - offsets[0];
  if (terms > kMostTerms || count_bits(allowed) < count / 2) return false;
  // A loop over rows of one length is predicted, and then has less to do.
  if (count == 64 && terms == 64 * Index{offsets[1] - offsets[0]}) return false;

  const size_t size = task.folding.lane->size;
  alignas(64) std::byte gathered[kMostTerms * sizeof(uint64_t) + kTermPadding];
  gather_values(gathered, task.x_values, rows.columns + offsets[0], terms, size);
  uint32_t starts[65];
  for (Index row = 0; row < count; ++row)
    starts[row] = static_cast<uint32_t>(offsets[row] - offsets[0]);
  std::fill(starts + count, starts + 65, terms);
  uint8_t occupied[64];
  for (size_t row = 0; row < 64; ++row) occupied[row] = starts[row + 1] != starts[row] ? 1 : 0;
  fold_rows(gathered, starts, static_cast<std::byte*>(task.y_values) + (top - task.y_first) * size);
  task.present(word) = word_of_flags(occupied) & allowed;
  return true;
}

template <class I>
void pull(RowsView<I> rows, const PullTask& task, Extent words) {
  const bool folds_full_x = task.scheme == Scheme::BinFullFull && task.x_present == nullptr;
  const FoldRows fold_rows = folds_full_x ? row_folder(task.folding) : nullptr;
  if (fold_rows == nullptr) return pull_row_by_row(rows, task, words);
  for (Index word = words.begin; word < words.end; ++word) {
    if (!pull_gathered(rows, task, word, fold_rows)) pull_row_by_row(rows, task, {word, word + 1});
  }
}

}  // namespace

void pull_pattern(const Rows& rows, const PullTask& task, Extent words) {
  rows.visit([&](auto view) { pull(view, task, words); });
}

}  // namespace bitgb::csr
