// Masked SpMV on pattern-only CSR, a row at a time. A row that needs only its first term stops
// there, which is the bottom-up step of BFS (Beamer, Asanović and Patterson, 2012).
#include "cpu/primitives/regular_rows.hpp"
#include "cpu/spmv/kernels.hpp"
#include "cpu/spmv/task.hpp"
#include "support/bit_lists.hpp"

namespace bitgb::spmv {
namespace {

// compute(row, columns) says whether the row has a result.
template <class I, class Compute>
void for_each_allowed_row(CsrView<I> rows, const Task& task, Extent words, Compute compute) {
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
void pull_leftmost(CsrView<I> rows, const Task& task, Extent words, Take take) {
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
void pull_first(CsrView<I> rows, const Task& task, Extent words, Take take) {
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

// Of a full x, a row's count is its length. That is how programs ask for degrees.
template <class I>
void pull_lengths(CsrView<I> rows, const Task& task, Extent words) {
  for (Index word = words.begin; word < words.end; ++word) {
    const Word allowed = task.allowed(word);
    const Index count = std::bit_width(allowed);
    const I* __restrict offsets = rows.offsets + 64 * word;
    auto* __restrict y = static_cast<uint32_t*>(task.y_values) + (64 * word - task.y_first);
    uint8_t occupied[64] = {};
    for (Index row = 0; row < count; ++row) {
      y[row] = static_cast<uint32_t>(offsets[row + 1] - offsets[row]);
      occupied[row] = y[row] != 0 ? 1 : 0;
    }
    task.present(word) = word_of_flags(occupied) & allowed;
  }
}

template <class I>
void pull_counts(CsrView<I> rows, const Task& task, Extent words) {
  if (task.x_present == nullptr) return pull_lengths(rows, task, words);
  auto* y = static_cast<uint32_t*>(task.y_values);
  for_each_allowed_row(
      rows, task, words,
      [y, first = task.y_first, present = task.x_present](Index row, auto columns) {
        Index count = 0;
        for (const Index k : columns) count += test_bit(present, k) ? 1 : 0;
        y[row - first] = static_cast<uint32_t>(count);
        return count != 0;
      });
}

// Four terms at a time, so that each addition need not wait for the one before.
template <class Fold, class I>
typename Fold::Lane fold_all(const typename Fold::Lane* x, std::span<const I> columns) {
  auto sum = Fold::identity();
  size_t at = 0;
  for (; at + 4 <= columns.size(); at += 4) {
    sum = Fold::apply(sum, fold_terms<Fold, 4>(x, &columns[at]));
    if (Fold::is_terminal(sum)) return sum;
  }
  if (columns.size() - at >= 2) {
    sum = Fold::apply(sum, Fold::apply(x[columns[at]], x[columns[at + 1]]));
    at += 2;
  }
  return at == columns.size() ? sum : Fold::apply(sum, x[columns[at]]);
}

template <class Fold, class I>
void pull_fold(CsrView<I> rows, const Task& task, Extent words) {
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

}  // namespace

void csr_rows(const Task& task, Extent words) {
  task.rows->visit([&](auto rows) {
    if (task.scheme == Scheme::BinBinBin) return pull_first(rows, task, words, [](Index, Index) {});
    if (task.scheme == Scheme::BinBinFull) return pull_counts(rows, task, words);
    if (task.add.is_generic()) {
      return for_each_allowed_row(rows, task, words, [&](Index row, auto columns) {
        return fold_generic(task, row, columns);
      });
    }
    with_lane_fold(task.add, [&](auto fold) { pull_fold<decltype(fold)>(rows, task, words); });
  });
}

Content csr(const VectorProduct& product) { return run_in_tasks(csr_rows, product); }

}  // namespace bitgb::spmv
