// The step that ends every operation: accumulate the result, and write it through the mask.
#pragma once

#include "cpu/ewise/update.hpp"
#include "ops/reading.hpp"

namespace bitgb {

// Fails unless a result of this type and shape suits the output, its mask and its accumulator.
void check_output(const Output& output, const Type& result_type, Index nrows, Index ncols);

// Whether an operation has already kept its result within the mask.
enum class Masked : bool { No, Yes };

// The result may have any orientation and format, and any type that check_output passed. A small
// result costs its entries, and those of the output that the mask has to decide on.
// On failure the output keeps its value.
void write_back(const Output& output, Content result, Masked masked = Masked::No);

// The same step for a result that is not yet computed, so that only the entries that pass the mask
// are. It is in the output's orientation, and `allowed` stands for the output's mask.
void write_back(const Output& output, Expression result, const PatternMask& allowed,
                Masked masked = Masked::No);
void write_back(const Output& output, Expression result);

// Keeps only the cells of `kept`, and then applies the update.
void update_matrix(Matrix& matrix, const PatternMask& kept, Update update);

}  // namespace bitgb
