// SpMSpV whose edges are about as many as the outputs. Then it pays to start each output at the
// identity and to note it in a byte of its own, which leaves two plain stores an edge, or one if
// the sums themselves show which have a term. Each thread has its own outputs, and those are merged
// in parallel.
#include <cstring>

#include "cpu/primitives/gaps.hpp"
#include "cpu/spmspv/kernels.hpp"
#include "cpu/spmspv/spa.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"

namespace bitgb::spmspv {
namespace {

struct Outputs {
  uint8_t* reached;  // null when adding to a full vector, or if the sums tell
  Sums sums;
};

// adder(value) gives a function that takes that value to an index.
template <class Adder>
void for_each_edge(const CsrArrays& matrix, Frontier x, Extent entries, const Adder& adder) {
  matrix.visit([=, indices = x.indices.data()](auto rows) {
    for (Index at = entries.begin; at < entries.end; ++at) {
      const auto add = adder(x.value(at));
      if (indices != nullptr) fetch_rows_ahead(rows, x.indices, at);
      const auto row = rows.columns_of(rows.extent(indices != nullptr ? indices[at] : at));
#pragma GCC unroll 2
      for (const Index j : row) add(j);
    }
  });
}

void push_share(const Pattern& matrix, const Input& input, Extent entries, Outputs y) {
  const auto push = [&](const auto& adder) {
    for_each_edge(matrix.compressed(), input.frontier, entries, adder);
  };
  uint8_t* const reached = y.reached;
  if (reached != nullptr) std::memset(reached, 0, 64 * words_for(matrix.cols()));
  if (input.monoid() == nullptr)
    return push([=](const std::byte* /*value*/) { return [=](Index j) { reached[j] = 1; }; });
  y.sums.start({0, matrix.cols()}, input.add.lane->size);
  with_lane_fold(input.add, [&]<class Fold>(Fold /*fold*/) {
    const auto adder =
        [sums = reinterpret_cast<typename Fold::Lane*>(y.sums.values)](const std::byte* value) {
          typename Fold::Lane term;
          std::memcpy(&term, value, sizeof term);
          return [=](Index j) { sums[j] = Fold::apply(sums[j], term); };
        };
    if (reached == nullptr) return push(adder);
    push([=](const std::byte* value) {
      return [=, add = adder(value)](Index j) {
        reached[j] = 1;
        add(j);
      };
    });
  });
}

}  // namespace

Content csr_dense(const VectorProduct& product) {
  const Input input(product, false);
  const Index size = product.matrix->cols();
  const Index words = words_for(size);
  const int threads = product.threads;
  const bool in_place = product.sums.values != nullptr;
  const size_t lane_size = input.monoid() != nullptr ? input.add.lane->size : 0;
  const bool sums_tell =
      !in_place && lane_size != 0 &&
      (product.scheme == Scheme::BinBinFull || moves_every_sum(input.x, input.add));
  const size_t flag_bytes = in_place || sums_tell ? 0 : 64 * words;
  const size_t value_bytes = array_bytes(64 * words, lane_size);
  const Workspace scratch(array_bytes(threads, flag_bytes + value_bytes) - value_bytes,
                          Workspace::Fill::Anything);
  Buffer values(in_place ? 0 : value_bytes);
  Array<Word> present(in_place ? 0 : words);
  const void* neutral =
      lane_size != 0 && input.add.opcode != Opcode::Any ? neutral_lane(input.add) : nullptr;
  const Sums y = in_place ? product.sums : Sums{values.edit(), neutral};
  // Scratch holds each share's flags, with the values of all but the first in front of them.
  const auto outputs_of = [&](int share) {
    std::byte* flags = scratch.as<std::byte>() + share * (flag_bytes + value_bytes);
    return Outputs{flag_bytes == 0 ? nullptr : reinterpret_cast<uint8_t*>(flags),
                   share == 0 ? y : Sums{flags - value_bytes, neutral}};
  };
  run_tasks(threads, threads, [&, count = input.x.nvals()](size_t share, int /*thread*/) {
    push_share(*product.matrix, input, {count * share / threads, count * (share + 1) / threads},
               outputs_of(share));
  });
  if (in_place && threads == 1) return {};

  const AddWord add_word = lane_size != 0 ? word_adder(input.add) : nullptr;
  const MovedSums moved = sums_tell ? moved_sums(input.add) : nullptr;
  const auto reached_in = [&](const Outputs& own, Index word) {
    if (sums_tell) return moved(own.sums.values + 64 * word * lane_size);
    return in_place ? kAllBits : word_of_flags(own.reached + 64 * word);
  };
  std::atomic<Index> entries = 0;
  parallel_ranges(words, threads * size / 2, [&, bits = present.edit()](Index begin, Index end) {
    for (Index word = begin; word < end; ++word) {
      const Word allowed = product.mask.allowed(word, size);
      Word any = 0;
      for (int share = 0; share < threads && allowed != 0; ++share) {
        const Outputs own = outputs_of(share);
        const Word reached = reached_in(own, word) & allowed;
        if (share != 0 && add_word != nullptr)
          add_word(y.values + 64 * word * lane_size, own.sums.values + 64 * word * lane_size,
                   reached);
        any |= reached;
      }
      if (!in_place) bits[word] = any;
    }
    if (!in_place) entries += count_bits(bits + begin, end - begin);
  });
  if (in_place) return {};
  return {input.add.lane, Pattern::bitmap(1, size, std::move(present), entries), std::move(values)};
}

}  // namespace bitgb::spmspv
