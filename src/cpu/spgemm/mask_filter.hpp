// Drops the terms that a mask forbids before they are multiplied, wherever that pays. It may let
// others through, so the result is still to be masked. The order of the terms stays as it is.
#pragma once

#include <array>

#include "cpu/primitives/lines.hpp"
#include "cpu/spgemm/valued.hpp"
#include "support/function_ref.hpp"
#include "support/workspace.hpp"

namespace bitgb::spgemm {

class MaskFilter {
 public:
  using Consume = FunctionRef<void(std::span<const Source>)>;

  // The product has a mask that is not full, and a sparse right operand of at most kNarrowLimit
  // columns.
  explicit MaskFilter(const Product& product);
  MaskFilter(const MaskFilter&) = delete;
  ~MaskFilter();

  void pass(Index row, std::span<const Source> sources, Consume consume);

 private:
  void select(Index row);
  void unmark();
  bool has_bits_for(Index terms);
  template <class I>
  void sift(const I* columns, std::span<const Source> sources, Consume consume);
  void flush(std::span<const Source> sources, size_t count, Consume consume);

  struct Kept {
    size_t source;
    Index position;
  };

  const PatternMask& mask_;
  Lines lines_;
  const CsrArrays& right_;
  double most_kept_share_;
  std::optional<Index> row_;
  Extent line_;          // of the mask
  Index row_terms_ = 0;  // seen so far
  Workspace marks_;      // a row of a sparse mask as bits
  bool is_marked_ = false;
  Index tested_ = 0;  // terms since the filter's gain was last weighed
  Index kept_count_ = 0;
  Index unfiltered_ = 0;  // terms to let through before it is tried again
  std::array<Kept, 128> kept_;
  std::array<Source, 128> survivors_;
};

// The accumulator behind such a filter.
Owned<RowAccumulator> with_mask_filter(const Product& product, Owned<RowAccumulator> accumulator);

}  // namespace bitgb::spgemm
