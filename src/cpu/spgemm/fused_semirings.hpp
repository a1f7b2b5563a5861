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
  bool streams_right;

  explicit FusedOperands(const ValuedProduct& product)
      : left(product.left),
        right(product.right),
        right_rows(product.right.pattern->is_sparse() ? &product.right.pattern->compressed()
                                                      : nullptr),
        has_filled_gaps(product.has_filled_gaps),
        streams_right(is_streamed(*product.right.pattern, product.right.type->size)) {}
};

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
  // The same on plain sums, in half the instructions. It sets a byte to 1 for each column that gets
  // a term, unless `flags` is null.
  void (*scatter_flagging)(const FusedOperands& operands, std::span<const Source> sources,
                           void* sums, uint8_t* flags);
  // The same for a full right operand, with plain sums.
  void (*add_full_rows)(const FusedOperands& operands, std::span<const Source> sources, void* sums);
  // As DotRow::compute.
  Word (*dots)(const FusedOperands& operands, DenseRow row, const Targets& targets, void* sums);
};

}  // namespace bitgb::spgemm
