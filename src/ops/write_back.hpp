// The step that ends every operation: accumulate the result, and write it through the mask.
#pragma once

#include "cpu/ewise/update.hpp"
#include "cpu/primitives/mask.hpp"
#include "storage/operands.hpp"

namespace bitgb {

// Fails unless a result of this type and shape suits the output, its mask and its accumulator.
void check_output(const Output& output, const Type& result_type, Index nrows, Index ncols);

// The entries where the mask's matrix counts as true, before any complement, held by column or by
// row as asked. Null without a matrix. O(1) for a structural or iso mask of that orientation.
PatternRef mask_pattern(const Mask& mask, bool by_col);

// Whether an operation has already kept its result within the mask.
enum class Masked : bool { No, Yes };

// The result may have any orientation and format, and any type that check_output passed. With a
// small result and a bitmap or full output, or a replaced or empty one, this costs the result's
// entries. On failure the output keeps its value.
void write_back(const Output& output, Content result, Masked masked = Masked::No);

// The cells that a mask lets through.
PatternMask allowed_cells(const Mask& mask, bool by_col);
// The same, in the output's orientation.
PatternMask allowed_cells(const Output& output);

// A snapshot of an input, in the output's orientation.
Content read_for(const Output& output, Input input);

// The same step for a result that is not yet computed, so that only the entries that pass the mask
// are. It is in the output's orientation, and `allowed` stands for the output's mask.
void write_back(const Output& output, Expression result, const PatternMask& allowed,
                Masked masked = Masked::No);
void write_back(const Output& output, Expression result);

// Keeps only the cells of `kept`, and then applies the update.
void update_matrix(Matrix& matrix, const PatternMask& kept, Update update);

}  // namespace bitgb
