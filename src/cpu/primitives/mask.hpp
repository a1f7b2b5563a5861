// Applying a mask: the intersection or difference of two patterns, at the cost of the cheaper side.
#pragma once

#include "cpu/primitives/expression.hpp"

namespace bitgb {

// A structural mask in any format: it allows the cells that a pattern has, or those that it lacks.
struct PatternMask {
  PatternRef pattern;  // null allows all cells
  bool complement = false;

  explicit operator bool() const { return pattern != nullptr; }
  bool is_positive() const { return pattern != nullptr && !complement; }
  // Whether walking its entries is the way to find the cells that it allows.
  bool is_listed() const { return is_positive() && pattern->is_sparse(); }
  double allowed_share() const {
    if (pattern == nullptr) return 1;
    const double share =
        static_cast<double>(pattern->entries()) / pattern->rows() / pattern->cols();
    return complement ? 1 - share : share;
  }
};

// Drops the entries that the mask forbids. It has the same shape and orientation.
void apply_mask(Expression& expression, const PatternMask& mask);
// The same for a sparse expression and a bitmap or full mask whose values count, which are read at
// the expression's entries alone.
void apply_valued_mask(Expression& expression, const Content& mask, bool complement);
Content with_mask(Content content, const PatternMask& mask);
PatternRef with_mask(PatternRef pattern, const PatternMask& mask);

// A bit for each cell of a rows by cols matrix that the mask allows.
Array<Word> allowed_cells(const PatternMask& mask, Index rows, Index cols);

// Whether they are known to have the same entries, with the same positions. Stops at the first
// difference.
bool same_entries(const Pattern& a, const Pattern& b);

}  // namespace bitgb
