// Terms that are listed one by one, for any multiply and any format, and multiplied as a batch.
#pragma once

#include <array>

#include "cpu/primitives/batch_multiply.hpp"

namespace bitgb {

// left(row, inner) times right(inner, col).
struct Term {
  Index left_position;
  Index right_position;
  Index row;
  Index inner;
  Index col;
};

class TermBatch {
 public:
  static constexpr size_t kMostTerms = 256;

  explicit TermBatch(const Product& product);

  size_t capacity() const { return arrays_.capacity(); }
  size_t size() const { return size_; }
  size_t room() const { return capacity() - size_; }

  // Adds the terms that produce(add) passes to add, which must fit.
  template <class Produce>
  void fill(Produce&& produce) {
    size_t size = size_;  // apart from the arrays, so that it stays in a register
    const bool reads_indices = product_.multiply->reads_indices;
    produce([&](const Term& term) {
      left_positions_[size] = term.left_position;
      right_positions_[size] = term.right_position;
      cols_[size] = term.col;
      if (reads_indices) {
        rows_[size] = term.row;
        inners_[size] = term.inner;
      }
      ++size;
    });
    size_ = size;
  }
  void add(const Term& term) {
    fill([&](auto add_term) { add_term(term); });
  }
  const Index* cols() const { return cols_.data(); }

  // The terms' values, valid until the next call. Leaves the batch empty.
  const std::byte* multiply();

 private:
  const Product& product_;
  BatchMultiply arrays_;
  size_t size_ = 0;
  std::array<Index, kMostTerms> left_positions_;
  std::array<Index, kMostTerms> right_positions_;
  std::array<Index, kMostTerms> rows_;
  std::array<Index, kMostTerms> inners_;
  std::array<Index, kMostTerms> cols_;
};

}  // namespace bitgb
