// A thin structure times a graph, as in multi-source BFS (Then et al., 2014): one OR along an edge
// advances 64 searches, and one vector instruction 256.
#include <cstring>

#include "cpu/spmm/kernels.hpp"
#include "cpu/spmm/slabs.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb::spmm {
namespace {

template <size_t Size>
struct WordVector {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent size from an alias
  typedef Word Type __attribute__((vector_size(Size * sizeof(Word))));
};

// The words of a vertex that one pass over its edges takes, in one register.
template <size_t Size>
class Strip {
 public:
  Strip() = default;
  explicit Strip(const Word* from) { std::memcpy(&words_, from, sizeof words_); }
  void store(Word* to) const { std::memcpy(to, &words_, sizeof words_); }

  bool is_empty() const {
    Word any = 0;
    for (size_t k = 0; k < Size; ++k) any |= words_[k];
    return any == 0;
  }
  void add(const Strip& other) { words_ |= other.words_; }
  // Keeps the bits that `other` has, or with a `flip` of all ones, those that it lacks.
  void keep(const Strip& other, Word flip) { words_ &= other.words_ ^ flip; }

 private:
  typename WordVector<Size>::Type words_{};
};

// Calls visit(rows, strip, stride) for each slab of the graph, with its index type and the strip
// that suits the width. The stride is a constant where a vertex is one short strip.
template <class Visit>
void with_layout(const BitsProduct& product, Visit visit) {
  for_slabs_of(*product.graph, product.threads, [&](const CsrArrays& slab) {
    slab.visit([&](auto rows) {
      const Index stride = product.x.stride();
      if (stride == 1) return visit(rows, Strip<1>{}, std::integral_constant<Index, 1>{});
      if (stride == 2) return visit(rows, Strip<2>{}, std::integral_constant<Index, 2>{});
      visit(rows, Strip<kStripWords>{}, stride);
    });
  });
}

// The mask as a loop reads it.
struct MaskWords {
  const Word* words;  // null allows all
  Word flip;

  explicit MaskWords(const BitsProduct& product)
      : words(product.mask.data()), flip(product.complement ? kAllBits : 0) {}
};

// The searches that have any entry: no vertex can be reached by another.
List<Word> live_searches(const VertexWords& x) {
  const Index stride = x.stride();
  List<Word> live(stride);
  parallel_ranges(x.vertices(), x.size() / 4, [&](Index begin, Index end) {
    for (Index word = 0; word < words_for(x.width()); ++word) {
      const Word all = low_bits(x.width() - 64 * word);
      const Word* column = x.data() + word;
      Word any = 0;
      for (Index vertex = begin; vertex < end && any != all; ++vertex)
        any |= column[vertex * stride];
      std::atomic_ref(live[word]).fetch_or(any, std::memory_order_relaxed);
    }
  });
  return live;
}

// Keeps the bits of `wanted` that some neighbour has. Stops once it has found them all.
template <size_t Size, class I, class Stride>
void keep_reached(Strip<Size>& wanted, std::span<const I> neighbours, const Word* x,
                  Stride stride) {
  constexpr size_t kBetweenTests = 4;
  Strip<Size> missing = wanted;
  const auto visit = [&](size_t at) {
    missing.keep(Strip<Size>(x + neighbours[at] * stride), kAllBits);
  };
  size_t at = 0;
  for (; at + kBetweenTests <= neighbours.size(); at += kBetweenTests) {
    for (size_t k = 0; k < kBetweenTests; ++k) visit(at + k);
    if (missing.is_empty()) return;
  }
  // Reading the last neighbour again is cheaper than mispredicting how many are left.
  if (at != neighbours.size()) {
    for (size_t k = 0; k + 1 < kBetweenTests; ++k) visit(std::min(at + k, neighbours.size() - 1));
  }
  wanted.keep(missing, kAllBits);
}

// Adds the other threads' sums to the first, and applies the mask.
void merge_and_mask(std::span<VertexWords> sums, MaskWords mask) {
  if (sums.size() == 1 && mask.words == nullptr) return;
  Word* y = sums[0].edit();
  const Index size = sums[0].size();
  parallel_ranges(size, size * sums.size() / 2, [=](Index begin, Index end) {
    run_wide(end - begin, [=] {
      for (const VertexWords& other : sums.subspan(1)) {
        const Word* words = other.data();
        for (Index at = begin; at < end; ++at) y[at] |= words[at];
      }
      if (mask.words == nullptr) return;
      for (Index at = begin; at < end; ++at) y[at] &= mask.words[at] ^ mask.flip;
    });
  });
}

}  // namespace

VertexWords bits_pull(const BitsProduct& product) {
  VertexWords result(product.graph->rows(), product.x.width());
  const List<Word> searches = live_searches(product.x);
  const size_t tasks = tasks_for(product.threads);
  with_layout(product, [&]<size_t Size>(auto rows, const Strip<Size>& /*strip*/, auto stride) {
    run_tasks(tasks, product.threads, [&](size_t task, int /*thread*/) {
      const Extent own{rows.split(task, tasks), rows.split(task + 1, tasks)};
      run_wide(own.size() * stride, [=, x = product.x.data(), y = result.edit(),
                                     live = searches.data(), mask = MaskWords(product)] {
        for (Index stored = own.begin; stored < own.end; ++stored) {
          const Index first = rows.row_of(stored) * stride;
          for (Index word = 0; word < stride; word += Size) {
            Strip<Size> wanted(live + word);
            if (mask.words != nullptr)
              wanted.keep(Strip<Size>(mask.words + first + word), mask.flip);
            if (wanted.is_empty()) continue;
            keep_reached(wanted, rows.columns_of(rows.extent(stored)), x + word, stride);
            wanted.store(y + first + word);
          }
        }
      });
    });
  });
  return result;
}

VertexWords bits_push(const BitsProduct& product) {
  List<VertexWords> sums;
  sums.reserve(product.threads);
  for (int thread = 0; thread < product.threads; ++thread)
    sums.emplace_back(product.graph->cols(), product.x.width());
  const size_t tasks = tasks_for(product.threads);
  with_layout(product, [&]<size_t Size>(auto rows, const Strip<Size>& /*strip*/, auto stride) {
    run_tasks(tasks, product.threads, [&](size_t task, int thread) {
      const Extent own{rows.split(task, tasks), rows.split(task + 1, tasks)};
      run_wide(own.size() * stride, [=, x = product.x.data(), y = sums[thread].edit()] {
        for (Index stored = own.begin; stored < own.end; ++stored) {
          for (Index word = 0; word < stride; word += Size) {
            const Strip<Size> source(x + rows.row_of(stored) * stride + word);
            if (source.is_empty()) continue;
            for (const Index target : rows.columns_of(rows.extent(stored))) {
              Strip<Size> sum(y + target * stride + word);
              sum.add(source);
              sum.store(y + target * stride + word);
            }
          }
        }
      });
    });
  });
  merge_and_mask(sums, MaskWords(product));
  return std::move(sums[0]);
}

}  // namespace bitgb::spmm
