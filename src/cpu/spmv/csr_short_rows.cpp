// SpMV on pattern-only CSR with short rows and a full x. A loop over a short row ends in a
// mispredicted branch that costs more than the row, so these sum blocks of 64 rows without one.
#include <array>

#include "cpu/primitives/regular_rows.hpp"
#include "cpu/primitives/segmented_reduce.hpp"
#include "cpu/spmv/kernels.hpp"
#include "cpu/spmv/task.hpp"

namespace bitgb::spmv {
namespace {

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
RegularFolders<I> regular_folders(const LaneMonoid& add) {
  RegularFolders<I> folders{};
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    folders = []<uint32_t... Less>(std::integer_sequence<uint32_t, Less...>) {
      return RegularFolders<I>{fold_regular_rows<Fold, Less + 1, I>...};
    }
    (std::make_integer_sequence<uint32_t, kUnrolledLength>{});
  });
  return folders;
}

// A full x and 64 short rows of one length. False if they are not that.
template <class I>
bool pull_regular(CsrView<I> rows, const Task& task, Index word, const RegularFolders<I>& folders) {
  const Index top = 64 * word;
  const I* offsets = rows.offsets + top;
  const I length = offsets[1] - offsets[0];
  if (top + 64 > task.y_size || length > kUnrolledLength || !all_have_length(offsets, length))
    return false;
  if (length != 0) folders[length - 1](rows.columns + offsets[0], task.x_values, task.y_lanes(top));
  task.present(word) = length != 0 ? task.allowed(word) : 0;
  return true;
}

// A full x and 64 short rows: one loop gathers all their terms, so that its cache misses overlap,
// and vector code folds them. False if the rows are long.
template <class I>
bool pull_gathered(CsrView<I> rows, const Task& task, Index word, SegmentedReduce reduce) {
  constexpr Index kMostTerms = 64 * 48;
  const Index top = 64 * word;
  const Index count = std::min<Index>(64, task.y_size - top);
  const Word allowed = task.allowed(word);
  const I* offsets = rows.offsets + top;
  const Index terms = offsets[count] - offsets[0];
  if (terms > kMostTerms) return false;

  const size_t size = task.add.lane->size;
  alignas(64) std::byte gathered[kMostTerms * sizeof(uint64_t) + kTermPadding];
  gather_values(gathered, task.x_values, rows.columns + offsets[0], terms, size);
  uint32_t starts[65];
  for (Index row = 0; row < count; ++row)
    starts[row] = static_cast<uint32_t>(offsets[row] - offsets[0]);
  std::fill(starts + count, starts + 65, terms);
  task.present(word) = reduce(gathered, starts, task.y_lanes(top)) & allowed;
  return true;
}

// With `Regular`, blocks of one length get their unrolled loop, and are what the trace counts.
template <bool Regular>
void sum_blocks(const Task& task, Extent words) {
  const SegmentedReduce reduce = segmented_reduce_for(task.add);
  Index taken = 0;
  task.rows->visit([&]<class I>(CsrView<I> rows) {
    const RegularFolders<I> folders = Regular ? regular_folders<I>(task.add) : RegularFolders<I>{};
    for (Index word = words.begin; word < words.end; ++word) {
      const Word allowed = task.allowed(word);
      const bool wants_most = allowed == kAllBits || count_bits(allowed) >= 32;
      if (Regular && wants_most && pull_regular(rows, task, word, folders)) {
        ++taken;
      } else if (wants_most && reduce != nullptr && pull_gathered(rows, task, word, reduce)) {
        taken += Regular ? 0 : 1;
      } else {
        csr_rows(task, {word, word + 1});
      }
    }
  });
  if (task.blocks_taken != nullptr) *task.blocks_taken += taken;
}

}  // namespace

Content csr_gather(const VectorProduct& product) {
  return run_in_tasks(sum_blocks<false>, product);
}
Content csr_regular(const VectorProduct& product) {
  return run_in_tasks(sum_blocks<true>, product);
}

}  // namespace bitgb::spmv
