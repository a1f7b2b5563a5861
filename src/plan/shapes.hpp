// Operands whose shape spares a product most of its work.
#pragma once

#include <optional>

#include "cpu/primitives/structure.hpp"

namespace bitgb {

// The side that has entries on its main diagonal alone, if `spgemm-diagonal` is to take the
// product.
std::optional<Side> diagonal_side(const Product& product);

// The same entries, hypersparse if nearly all stored rows are empty. It searches for the others, so
// it costs the entries and not the rows.
PatternRef without_idle_rows(const PatternRef& pattern);

}  // namespace bitgb
