// SpMSpV by MIN or MAX along a map: a matrix with one entry in each row, such as a permutation or a
// forest. Where many rows share a target, a store for each would make the next wait. Few terms
// improve on their target, so those are found first, without a branch. That also lets threads share
// one output, since only those few need an atomic update.
#include <atomic>

#include "cpu/primitives/regular_rows.hpp"
#include "cpu/spmspv/kernels.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"

namespace bitgb::spmspv {
namespace {

template <class Fold>
class Extremes {
 public:
  using Lane = typename Fold::Lane;

  Extremes(void* sums, bool shared) : sums_(static_cast<Lane*>(sums)), shared_(shared) {}

  // A bit for each of 64 terms that may improve on its target. That is so of any with a NaN.
  template <class I>
  Word improving(const I* targets, const Lane* terms) const {
    constexpr bool kIsMin = std::is_same_v<typename Fold::Op, scalar::Min>;
    Lane sums[64];
#pragma GCC unroll 8
    for (size_t k = 0; k < 64; ++k)
      sums[k] = std::atomic_ref(sums_[targets[k]]).load(std::memory_order_relaxed);
    uint8_t flags[64];
    for (size_t k = 0; k < 64; ++k)
      flags[k] = (kIsMin ? sums[k] <= terms[k] : sums[k] >= terms[k]) ? 0 : 1;
    return word_of_flags(flags);
  }

  void fold(Index target, Lane term) const {
    if (kIsFloat<Lane> || !shared_) {
      sums_[target] = Fold::apply(sums_[target], term);
      return;
    }
    const std::atomic_ref sum(sums_[target]);
    Lane seen = sum.load(std::memory_order_relaxed);
    while (Fold::apply(seen, term) != seen &&
           !sum.compare_exchange_weak(seen, term, std::memory_order_relaxed)) {
    }
  }

 private:
  Lane* sums_;
  bool shared_;
};

template <class Fold, class I>
void push_along_map(CsrView<I> rows, Extent range, const typename Fold::Lane* terms,
                    Extremes<Fold> y) {
  for (Index top = range.begin; top < range.end; top += 64) {
    if (top + 64 > range.end || !all_have_length(rows.offsets + top, I{1})) {
      for (Index row = top; row < std::min(top + 64, range.end); ++row) {
        for (const Index target : rows.columns_of(rows.extent(row))) y.fold(target, terms[row]);
      }
      continue;
    }
    const I* targets = rows.columns + rows.offsets[top];
    for_each_bit(y.improving(targets, terms + top), 0,
                 [=](Index k) { y.fold(targets[k], terms[top + k]); });
  }
}

}  // namespace

Content csr_map(const VectorProduct& product) {
  const Pattern& matrix = *product.matrix;
  const LaneMonoid& add = product.add;
  const Sums y = product.sums;
  const void* terms = product.x.values.data();
  const CsrArrays& rows = matrix.compressed();
  if (y.initial != nullptr) {
    parallel_ranges(matrix.cols(), matrix.cols() / 2, [&](Index begin, Index end) {
      y.start({begin, end}, add.lane->size);
    });
  }
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    using Lane = typename Fold::Lane;
    if constexpr (Fold::kIsExtreme) {
      // Between reals that compare equal, such as the two zeros, a race would choose.
      const int threads = kIsFloat<Lane> ? 1 : product.threads;
      const size_t parts = tasks_for(threads);
      run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
        const Extent range{part_begin(matrix.rows(), part, parts),
                           part_begin(matrix.rows(), part + 1, parts)};
        rows.visit([&](auto view) {
          run_wide(range.size(), [=] {
            push_along_map<Fold>(view, range, static_cast<const Lane*>(terms),
                                 {y.values, threads > 1});
          });
        });
      });
    }
  });
  return {};
}

}  // namespace bitgb::spmspv
