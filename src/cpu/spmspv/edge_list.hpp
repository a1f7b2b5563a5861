// The edges that a push with values follows, numbered in order, so that threads can share them
// evenly even if one vertex has most.
#pragma once

#include "cpu/primitives/block_sums.hpp"
#include "cpu/spgemm/line_batch.hpp"
#include "cpu/spgemm/mask_filter.hpp"

namespace bitgb::spmspv {

class EdgeList {
 public:
  // The product has one row on the left, and a sparse right operand. Only a list that is
  // counted can be cut.
  EdgeList(const Product& product, bool is_counted);

  Index edges() const { return counts_ ? counts_->total() : kMostEntries; }

  // Hands over the sources of a range of edges, a few at a time.
  void for_sources(Extent edges, spgemm::MaskFilter::Consume consume) const;

 private:
  Lines left_;
  Lines right_;
  Extent line_;
  const std::byte* values_;  // the right operand's, if they are read
  size_t value_size_;
  std::optional<BlockSums> counts_;
};

// Turns edges into terms. Each thread has its own. It allocates only when it is made.
class TermStream {
 public:
  TermStream(const spgemm::ValuedProduct& product, size_t capacity) {
    if (product.fused == nullptr) batch_.emplace(product, capacity);
    if (product.skips_forbidden) filter_.emplace(product);
  }

  // Calls consume(terms) for each batch. Edges that are within the capacity make just one.
  template <class Consume>
  void run(const EdgeList& frontier, Extent edges, const Consume& consume) {
    for_sources(frontier, edges,
                [&](std::span<const spgemm::Source> sources) { batch_->add(sources, consume); });
    consume(batch_->multiply());
  }

  // For a caller that multiplies by itself: the sources, less what the mask is known to forbid.
  void for_sources(const EdgeList& frontier, Extent edges, spgemm::MaskFilter::Consume add) {
    frontier.for_sources(edges, [&](std::span<const spgemm::Source> sources) {
      return filter_ ? filter_->pass(0, sources, add) : add(sources);
    });
  }

 private:
  std::optional<spgemm::LineBatch> batch_;  // a fused product has no use for one
  std::optional<spgemm::MaskFilter> filter_;
};

}  // namespace bitgb::spmspv
