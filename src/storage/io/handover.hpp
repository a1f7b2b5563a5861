// Moving a program's arrays into a matrix and out again, so that it gets the same addresses back.
#pragma once

#include "storage/io/exchange.hpp"
#include "storage/matrix.hpp"

namespace bitgb {

// Checks the arrays and assembles them, for Matrix::load. Arrays of the library's own move to
// `arena`. Borrowed ones are lent, unless they are given up, and then await Buffer::adopt.
Loaded prepare_load(const Parts& parts, Trust trust, int arena);

// The bits of the index arrays that parts_for_container would give for this form of the value.
IndexWidths index_bits(const Matrix& matrix, const Content& content);

// The matrix's arrays as it is held, shared with it, in the widths that the program last loaded or
// asked for.
Parts parts_for_container(const Matrix& matrix);

// Empties a matrix into arrays of that layout with 64-bit indices, each ready for Buffer::release
// and freed in `arena`. Copies none that already has that form and no other owner. On failure the
// value stays.
Parts take_apart(Matrix& matrix, Layout layout, bool allow_iso, int arena);

}  // namespace bitgb
