// GxB_Matrix_split.
#pragma once

#include <span>

#include "storage/operands.hpp"

namespace bitgb {

// The blocks in row-major order, each held in a's orientation.
List<Content> split(const Matrix& a, std::span<const Index> heights, std::span<const Index> widths);

}  // namespace bitgb
