// The inner loops of plus.times, of min and max with plus, times and each other, and of ANY, on the
// 32-bit and 64-bit types: all the fused code that depends on the type and the operators.
#pragma once

#include "cpu/primitives/scatter_add.hpp"
#include "cpu/spgemm/valued.hpp"

namespace bitgb::spgemm {

// The value at position p is data[p & step], so one loop reads iso and distinct values alike.
struct FusedValues {
  const void* data;
  Index step;

  explicit FusedValues(const Content& content)
      : data(content.values.data()), step(content.iso ? 0 : ~Index{0}) {}
};

struct FusedOperands {
  FusedValues left;
  FusedValues right;
  const CsrArrays* right_rows;  // null if the right operand is full
  bool has_filled_gaps;

  explicit FusedOperands(const ValuedProduct& product)
      : left(product.left),
        right(product.right),
        right_rows(product.right.pattern->is_sparse() ? &product.right.pattern->compressed()
                                                      : nullptr),
        has_filled_gaps(product.has_filled_gaps) {}
};

// Calls visit(group) for runs of sources, or parts of one, that have at most `room` terms.
template <class Visit>
void for_groups(std::span<const Source> sources, Index room, const Visit& visit) {
  while (!sources.empty()) {
    size_t count = 0;
    for (Index left = room; count < sources.size() && sources[count].line.size() <= left; ++count)
      left -= sources[count].line.size();
    if (count != 0) visit(sources.first(count));
    for (Source part = sources[0]; count == 0 && part.line.begin < sources[0].line.end;
         part.line.begin += room) {
      part.line.end = std::min(part.line.begin + room, sources[0].line.end);
      visit(std::span<const Source>(&part, 1));
    }
    sources = sources.subspan(std::max<size_t>(count, 1));
  }
}

// A row with a place for each column: column k is at position first + k.
struct DenseRow {
  const Word* bits;  // null if every column is present
  Index first;
};

struct FusedKernels {
  Opcode multiply;  // commutative
  // Values are given by their bits. Adding `neutral` to a value, or multiplying it by `unit`,
  // leaves it as it is, even a NaN or a negative zero.
  uint64_t neutral;
  uint64_t unit;  // only where the multiply is the monoid's usual one
  // Multiplied by anything, it gives a term that adds nothing, or a NaN.
  std::optional<uint64_t> gap;

  // As ScatterAdd, for the sources' terms.
  uint32_t* (*scatter)(const FusedOperands& operands, std::span<const Source> sources,
                       SumArray sums, uint32_t* reached);
  // The same for a full right operand, with plain sums.
  void (*add_full_rows)(const FusedOperands& operands, std::span<const Source> sources, void* sums);
  // As DotRow::compute.
  Word (*dots)(const FusedOperands& operands, DenseRow row, const Targets& targets, void* sums);
};

}  // namespace bitgb::spgemm
