// The value of a matrix: a pattern and the values on it. Copying one is O(1), and a copy never
// sees later changes, so an operation makes aliasing harmless by copying its inputs.
#pragma once

#include "algebra/type.hpp"
#include "storage/pattern.hpp"

namespace bitgb {

struct Content {
  const Type* type = nullptr;
  PatternRef pattern;
  // One value if iso, else at least pattern->value_slots(). The absent slots of a bitmap hold
  // anything, and may never have been written.
  Buffer values;
  bool iso = false;
  bool by_col = false;  // the pattern's rows are the matrix's columns; true for a vector

  static Content empty(const Type& type, Index nrows, Index ncols, bool by_col);
  static Content iso_on(PatternRef pattern, ScalarRef value, bool by_col);

  Index nrows() const { return by_col ? pattern->cols() : pattern->rows(); }
  Index ncols() const { return by_col ? pattern->rows() : pattern->cols(); }
  Index nvals() const { return pattern->entries(); }

  const std::byte* value(Index position) const {
    return values.data() + (iso ? 0 : position * type->size);
  }
  // Null if the entry is absent.
  const std::byte* find(Index row, Index col) const;

  // O(1): only the orientation changes.
  Content transposed() const { return {type, pattern, values, iso, !by_col}; }

  // Whether no one else has the pattern. What the last sharer read of it is then in the past.
  bool owns_pattern() const;
  // A bitmap pattern that may be changed in place: copied first if shared, and without views.
  Pattern& edit_bitmap();
};

}  // namespace bitgb
