// Small against large: when a few cells of a mask, operand or output are looked up or changed one
// by one, because the whole would have to be converted, merged, transposed or rebuilt.
#pragma once

#include "storage/matrix.hpp"

namespace bitgb {

enum class Reading : bool { Entries, Truth };  // Truth is for a valued mask

// Whether to look up so many cells, rather than bring the whole matrix to that orientation.
bool should_probe(const Matrix& matrix, bool by_col, Reading reading, double cells);
// The same for a value at hand.
bool should_probe(const Content& content, bool by_col, Reading reading, double cells);

// Whether a matrix is sparse, and so much larger than that many cells that changing them is best
// left to its log.
bool should_log(const Matrix& matrix, Index cells);

// A sparse matrix in the other orientation, if reading a few of its minor lines has by now paid for
// that. Otherwise the matrix as it is.
Content oriented_for_minor_lines(Content content, Index lines);

}  // namespace bitgb
