// The terms of whole lines of a sparse right operand, for any multiply that reads no indices. Their
// columns and values are copied in blocks, so that a short line costs no mispredicted loop.
#pragma once

#include "cpu/primitives/batch_multiply.hpp"
#include "cpu/primitives/scatter_add.hpp"
#include "cpu/spgemm/valued.hpp"

namespace bitgb::spgemm {

class LineBatch {
 public:
  // The right operand has at most kNarrowLimit columns.
  LineBatch(const Product& product, size_t capacity);

  size_t capacity() const { return arrays_.capacity(); }

  // Calls consume(terms) each time that the batch fills.
  template <class Consume>
  void add(std::span<const Source> sources, Consume&& consume) {
    for (Index done = 0; !(sources = (this->*fill_)(sources, done)).empty();) consume(multiply());
  }
  // The terms of the batch, valid until the next call. Leaves it empty.
  ScatteredTerms multiply();

 private:
  // Takes the terms that fit, but not the first `done` of the first source. Returns the sources
  // that remain, and sets `done` for those.
  template <class I, size_t Size>
  std::span<const Source> fill(std::span<const Source> sources, Index& done);
  template <class I>
  void copy_exactly(const Source& source, Extent part, size_t to);

  BatchMultiply arrays_;
  const CsrArrays& rows_;
  Index entries_;
  Workspace columns_;
  size_t size_ = 0;
  std::span<const Source> (LineBatch::*fill_)(std::span<const Source>, Index&);
};

}  // namespace bitgb::spgemm
