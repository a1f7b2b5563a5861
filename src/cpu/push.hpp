// What the push kernels, on tiles and on CSR, are handed.
#pragma once

#include "cpu/neighbours.hpp"
#include "support/index_set.hpp"

namespace bitgb {

// Some entries of x, in rising order.
struct Frontier {
  std::span<const uint32_t> indices;
  const std::byte* values;
  size_t value_stride;  // in bytes; 0 if iso

  const std::byte* value(size_t at) const { return values + at * value_stride; }
};

// One thread's share of y. A slot of `values` means something once `reached` has its index.
struct Accumulator {
  IndexSet* reached;
  void* values;
};

// Takes the edges of a push in three steps, so that none has a branch that depends on the data. The
// first lists them, the second picks those that the mask allows, and the third folds those into y.
class EdgeSink {
 public:
  // add_padded reads up to this many indices past the end.
  static constexpr size_t kPadding = 8;

  // Without a folding, only `reached` is filled.
  EdgeSink(Frontier frontier, RowMask mask, const Folding* folding, Accumulator y)
      : frontier_(frontier), mask_(mask), folding_(folding), y_(y) {}

  // Edges from the frontier's entry `source`.
  template <class I>
  void add(std::span<const I> targets, uint32_t source) {
    for (const I target : targets) {
      if (count_ == kBatch) flush();
      targets_[count_] = static_cast<uint32_t>(target);
      sources_[count_++] = source;
    }
  }
  // The same in whole blocks, so that a short row takes no loop.
  template <class I>
  void add_padded(std::span<const I> targets, uint32_t source) {
    for (; targets.size() > kBatch - count_; flush()) {
      const size_t fitting = kBatch - count_;
      list_blocks(targets.first(fitting), source);
      targets = targets.subspan(fitting);
    }
    list_blocks(targets, source);
  }
  // Must follow the last edge.
  void flush();

 private:
  static constexpr size_t kBatch = 512;

  template <class I>
  void list_blocks(std::span<const I> targets, uint32_t source) {
    const I* __restrict from = targets.data();
    uint32_t* __restrict to = targets_ + count_;
    uint32_t* __restrict sources = sources_ + count_;
    size_t at = 0;
    do {
      for (size_t k = 0; k < kPadding; ++k) to[at + k] = static_cast<uint32_t>(from[at + k]);
      for (size_t k = 0; k < kPadding; ++k) sources[at + k] = source;
      at += kPadding;
    } while (at < targets.size());
    count_ += targets.size();
  }
  size_t keep_allowed(size_t count);

  Frontier frontier_;
  RowMask mask_;
  const Folding* folding_;
  Accumulator y_;
  size_t count_ = 0;
  uint32_t targets_[kBatch + kPadding];
  uint32_t sources_[kBatch + kPadding];
};

namespace csr {
void push_pattern(const Rows& rows, std::span<const uint32_t> frontier, EdgeSink& sink);
// The whole of a large push, mask included, on rows that are not hypersparse and with a folding
// that is not opaque. A frontier without indices stands for a full x.
Content push_densely(const Pattern& matrix, Frontier x, Index x_entries, const Folding* folding,
                     RowMask mask, int threads);
// The same without a mask, folded into a full y.
void push_densely_into(Sums y, const Pattern& matrix, Frontier x, Index x_entries,
                       const Folding& folding, int threads);
// The same for a term in each row. False, with nothing done, unless the folding is MIN or MAX and
// the matrix has as many entries as rows.
bool push_along_map(Sums y, const Pattern& matrix, const void* terms, const Folding& folding);
}  // namespace csr

namespace b2sr {
void push(const Tiles& tiles, std::span<const uint32_t> frontier, EdgeSink& sink);
// bin-bin-bin, a tile at a time.
void reach(const Tiles& tiles, std::span<const uint32_t> frontier, RowMask mask, IndexSet& reached);
// The same for ANY, whose lanes have this size: an index takes the first term that reaches it.
void reach_with_values(const Tiles& tiles, Frontier frontier, RowMask mask, size_t lane_size,
                       Accumulator y);
}  // namespace b2sr

}  // namespace bitgb
