// Reading as little of an input or a mask as an operation needs.
#pragma once

#include <initializer_list>

#include "cpu/primitives/mask.hpp"
#include "storage/operands.hpp"

namespace bitgb {

// Rows of the input, or with `columns` its columns; see Matrix::read_lines.
Content read_lines(Input input, List<Index> lines, bool columns);

// The entries of an input at a few cells, in the orientation in which those are given.
Content read_at(Input input, const PatternRef& cells, bool by_col);

// A snapshot of an input in the output's orientation. It may lack the entries that `wanted`
// forbids.
Content read_for(const Output& output, Input input, const PatternMask& wanted = {});

// The rows of an input, or its columns, that a product with `other` reads: those for which `other`
// has a column, or a row. It may lack the rest, and have either orientation.
Content read_for_product(Input input, bool columns, const Content& other);

// The entries where the mask's matrix counts as true, before any complement, held by column or by
// row as asked. Null without a matrix. O(1) for a structural or iso mask of that orientation.
PatternRef mask_pattern(const Mask& mask, bool by_col);

// The cells that a mask lets through.
PatternMask allowed_cells(const Mask& mask, bool by_col);
// The same in the output's orientation, for a result whose entries are among those of `reach`. It
// is right only at those, and at the old entries of the output whose fate it decides.
PatternMask allowed_cells(const Output& output, std::initializer_list<PatternRef> reach = {});

// An operation's one input and its mask, of which the smaller decides how much of the other is
// read.
std::pair<Content, PatternMask> read_masked(const Output& output, Input input);

// The mask as it stands, if it is positive and has few entries: no cell outside it matters.
PatternMask small_mask(const Output& output, Index most_entries);

}  // namespace bitgb
