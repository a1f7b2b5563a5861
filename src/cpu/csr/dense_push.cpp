// Push whose edges are about as many as the outputs. Then it pays to start each output at the
// identity and to note it in a byte of its own, which leaves two plain stores an edge. Each thread
// has its own outputs, and those are merged in parallel.
#include <atomic>
#include <cstring>

#include "cpu/push.hpp"
#include "storage/values.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"

namespace bitgb::csr {
namespace {

struct Outputs {
  uint8_t* reached;
  void* values;
};

// The entries of x to push; `indices` is null if x is full.
struct Sources {
  const uint32_t* indices;
  Extent range;
  const std::byte* values;
  size_t value_stride;
};

// adder(value) gives a function that takes that value to an index.
template <class Adder>
void for_each_edge(const Rows& matrix, Sources x, const Adder& adder) {
  matrix.visit([=](auto rows) {
    for (Index at = x.range.begin; at < x.range.end; ++at) {
      const auto add = adder(x.values + at * x.value_stride);
      for (const Index j : rows.columns_of(rows.extent(x.indices != nullptr ? x.indices[at] : at)))
        add(j);
    }
  });
}

void push_share(const Rows& matrix, Sources x, const Folding* folding, Index size, Outputs y) {
  std::memset(y.reached, 0, 64 * words_for(size));
  if (folding == nullptr) {
    return for_each_edge(
        matrix, x, [=](const std::byte* /*value*/) { return [=](Index j) { y.reached[j] = 1; }; });
  }
  with_lane_fold(*folding, [&]<class Fold>(Fold /*fold*/) {
    using Lane = typename Fold::Lane;
    const Lane identity = Fold::identity();
    if (!Fold::kIsAny) fill_values(y.values, &identity, size, sizeof identity);
    for_each_edge(
        matrix, x,
        [reached = y.reached, sums = static_cast<Lane*>(y.values)](const std::byte* value) {
          Lane term;
          std::memcpy(&term, value, sizeof term);
          return [=](Index j) {
            reached[j] = 1;
            sums[j] = Fold::apply(sums[j], term);
          };
        });
  });
}

// Folds the outputs that `bits` names, from index `first` on.
using MergeWord = void (*)(void* into, const void* from, Index first, Word bits);

MergeWord merger_for(const Folding& folding) {
  MergeWord merger = nullptr;
  with_lane_fold(folding, [&]<class Fold>(Fold /*fold*/) {
    merger = [](void* into, const void* from, Index first, Word bits) {
      auto* sums = static_cast<typename Fold::Lane*>(into);
      const auto* terms = static_cast<const typename Fold::Lane*>(from);
      for_each_bit(bits, first, [=](Index j) { sums[j] = Fold::apply(sums[j], terms[j]); });
    };
  });
  return merger;
}

void fold_edges(const Rows& matrix, Sources x, const Folding& folding, void* y) {
  with_lane_fold(folding, [&]<class Fold>(Fold /*fold*/) {
    using Lane = typename Fold::Lane;
    auto* const sums = static_cast<Lane*>(y);
    for_each_edge(matrix, x, [=](const std::byte* value) {
      Lane term;
      std::memcpy(&term, value, sizeof term);
      return [=](Index j) { sums[j] = Fold::apply(sums[j], term); };
    });
  });
}

}  // namespace

void push_densely_into(Sums y, const Pattern& matrix, Frontier x, Index x_entries,
                       const Folding& folding, int threads) {
  const Index size = matrix.cols();
  const size_t lane_size = folding.lane->size;
  const Rows& rows = matrix.compressed();
  const size_t bytes = array_bytes(size, lane_size);
  const Workspace others =
      threads > 1 ? Workspace(array_bytes(threads - 1, bytes), Workspace::Fill::Anything)
                  : Workspace();
  run_tasks(threads, threads, [&](size_t share, int /*thread*/) {
    const Sums own =
        share == 0 ? y : Sums{others.as<std::byte>() + (share - 1) * bytes, neutral_lane(folding)};
    own.start({0, size}, lane_size);
    const Extent range{x_entries * share / threads, x_entries * (share + 1) / threads};
    fold_edges(rows, {x.indices.data(), range, x.values, x.value_stride}, folding, own.values);
  });
  if (threads == 1) return;
  parallel_ranges(size, (threads - 1) * size, [&](Index begin, Index end) {
    std::byte* sums = y.values + begin * lane_size;
    for (int other = 0; other < threads - 1; ++other) {
      (*folding.monoid->op)(sums, sums, others.as<std::byte>() + other * bytes + begin * lane_size,
                            end - begin);
    }
  });
}

Content push_densely(const Pattern& matrix, Frontier x, Index x_entries, const Folding* folding,
                     RowMask mask, int threads) {
  const Index size = matrix.cols();
  const Index words = words_for(size);
  const size_t value_bytes = folding != nullptr ? array_bytes(size, folding->lane->size) : 0;
  Buffer values(value_bytes);
  List<Workspace> memory;
  List<Outputs> outputs;
  memory.reserve(threads);
  outputs.reserve(threads);
  for (int share = 0; share < threads; ++share) {
    auto* bytes =
        memory.emplace_back(64 * words + (share == 0 ? 0 : value_bytes), Workspace::Fill::Anything)
            .as<uint8_t>();
    outputs.push_back({bytes, share == 0 ? static_cast<void*>(values.edit()) : bytes + 64 * words});
  }
  run_tasks(threads, threads, [&](size_t share, int /*thread*/) {
    const Extent range{x_entries * share / threads, x_entries * (share + 1) / threads};
    push_share(matrix.compressed(), {x.indices.data(), range, x.values, x.value_stride}, folding,
               size, outputs[share]);
  });

  Array<Word> present(words);
  const MergeWord merge = folding != nullptr ? merger_for(*folding) : nullptr;
  std::atomic<Index> entries = 0;
  parallel_ranges(words, (threads - 1) * size, [&, bits = present.edit()](Index begin, Index end) {
    for (Index word = begin; word < end; ++word) {
      const Word allowed = mask.allowed(word, size);
      bits[word] = 0;
      for (int share = 0; share < threads; ++share) {
        const Word reached = word_of_flags(outputs[share].reached + 64 * word) & allowed;
        if (share != 0 && merge != nullptr)
          merge(outputs[0].values, outputs[share].values, 64 * word, reached);
        bits[word] |= reached;
      }
    }
    entries += count_bits(bits + begin, end - begin);
  });
  return {folding != nullptr ? folding->lane : nullptr,
          Pattern::bitmap(1, size, std::move(present), entries), std::move(values)};
}

}  // namespace bitgb::csr
