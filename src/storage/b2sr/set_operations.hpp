// B2SR as a set of entries: union, intersection, difference and membership, a tile at a time.
// All operands of a call have the same shape and tile size.
#pragma once

#include <span>

#include "storage/b2sr/b2sr.hpp"

namespace bitgb {

// The union of one operand or more, no two of which share an entry. It is counted before it is
// written, so it takes no memory but its own.
Tiles merge_tiles(std::span<const TilesRef> disjoint);

// The entries of `tiles` that one of the others has, or with `complement` that none has. Costs the
// tiles of the first, times a logarithm of the others'.
Tiles mask_tiles(const Tiles& tiles, std::span<const TilesRef> others, bool complement);

bool has_entry(const Tiles& tiles, Index row, Index col);

// Stops at the first tile that differs from its mirror image.
bool is_symmetric(const Tiles& tiles);

}  // namespace bitgb
