// What the SpMSpV kernels on CSR and on tiles share: the frontier, and a sparse accumulator (SPA).
#pragma once

#include "cpu/primitives/vector_product.hpp"
#include "support/index_set.hpp"

namespace bitgb::spmspv {

// Some entries of x, in rising order.
struct Frontier {
  std::span<const uint32_t> indices;
  const std::byte* values;
  size_t value_stride;  // in bytes; 0 if iso

  const std::byte* value(size_t at) const { return values + at * value_stride; }
};

// One thread's share of y. values[j] means something once `reached` has j.
struct Spa {
  IndexSet* reached;
  void* values;
};

// Takes the edges of a push in three steps, so that none has a branch that depends on the data. The
// first lists them, the second picks those that the mask allows, and the third folds those into y.
class EdgeSink {
 public:
  // add_padded reads up to this many indices past the end.
  static constexpr size_t kPadding = 8;

  // Without a monoid, only `reached` is filled.
  EdgeSink(Frontier frontier, RowMask mask, const LaneMonoid* monoid, Spa y)
      : frontier_(frontier), mask_(mask), monoid_(monoid), y_(y) {}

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
  const LaneMonoid* monoid_;
  Spa y_;
  size_t count_ = 0;
  uint32_t targets_[kBatch + kPadding];
  uint32_t sources_[kBatch + kPadding];
};

// x and the monoid as the kernels read them. Counting is PLUS on a frontier of ones.
struct Input {
  // With `lists_full_x` false, a full x gets no indices.
  Input(const VectorProduct& product, bool lists_full_x);

  // Null for BinBinBin.
  const LaneMonoid* monoid() const { return add.lane != nullptr ? &add : nullptr; }

  Content x;
  Frontier frontier;
  LaneMonoid add;
};

// Pushes some of the frontier into one accumulator.
using FrontierKernel = void (*)(const VectorProduct& product, Frontier frontier,
                                const LaneMonoid* monoid, Spa y);
Content run_with_spa(FrontierKernel kernel, const VectorProduct& product);

}  // namespace bitgb::spmspv
