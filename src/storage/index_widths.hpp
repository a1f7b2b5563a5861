// The width of the index arrays that a program sees: GxB_*_INTEGER_HINT and GxB_*_INTEGER_BITS.
//
// Inside, a matrix's three index arrays have one width, the narrow one wherever that is free. A
// hint is obeyed where the arrays leave the library, so it slows no kernel.
#pragma once

#include <array>
#include <cstdint>

#include "support/option.hpp"

namespace bitgb {

// For the offsets, the row indices and the column indices: 32, 64, or as a hint 0 for none.
using IndexWidths = std::array<uint8_t, 3>;

// GrB_GLOBAL's hints.
inline constinit std::array<Option<uint8_t>, 3> default_index_hints{32, 32, 32};

// A matrix's hints, with the default for each that it lacks.
inline IndexWidths with_defaults(IndexWidths hints) {
  for (size_t kind = 0; kind < hints.size(); ++kind) {
    if (hints[kind] == 0) hints[kind] = default_index_hints[kind];
  }
  return hints;
}

}  // namespace bitgb
