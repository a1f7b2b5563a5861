// The inner loops of plus.times, min.plus, max.plus and ANY on the 32-bit and 64-bit types: all the
// fused code that depends on the type and the operators.
#pragma once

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

  explicit FusedOperands(const Product& product)
      : left(product.left),
        right(product.right),
        right_rows(product.right.pattern->is_sparse() ? &product.right.pattern->compressed()
                                                      : nullptr) {}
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
  uint64_t unit;

  // Adds the sources' terms to sums[column]. Sums are stored XOR `neutral`, so that zeroed memory
  // is ready for use. Lists each column whose sum was zero, and returns the end of the list.
  uint32_t* (*scatter)(const FusedOperands& operands, std::span<const Source> sources, void* sums,
                       uint32_t* reached);
  // The same for a full right operand, with plain sums.
  void (*add_full_rows)(const FusedOperands& operands, std::span<const Source> sources, void* sums);
  // As DotRow::compute.
  Word (*dots)(const FusedOperands& operands, DenseRow row, const Targets& targets, void* sums);
};

}  // namespace bitgb::spgemm
