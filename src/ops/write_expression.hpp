// The write-back step for a result that has not been computed yet, so that only the entries that
// pass the mask are. write_back.hpp is the same step for a finished result.
#pragma once

#include "cpu/ewise/update.hpp"
#include "cpu/primitives/mask.hpp"
#include "ops/write_back.hpp"

namespace bitgb {

// The cells that a mask lets through.
PatternMask allowed_cells(const Mask& mask, bool by_col);
// The same, in the output's orientation.
PatternMask allowed_cells(const Output& output);

// A snapshot of an input, in the output's orientation.
Content read_for(const Output& output, Input input);

// The result is in the output's orientation. `allowed` stands for the output's mask.
void write_back(const Output& output, Expression result, const PatternMask& allowed,
                Masked masked = Masked::No);
void write_back(const Output& output, Expression result);

// Keeps only the cells of `kept`, and then applies the update.
void update_matrix(Matrix& matrix, const PatternMask& kept, Update update);

}  // namespace bitgb
