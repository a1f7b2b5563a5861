// A matrix that reads arrays which stay their owner's (GxB_IS_READONLY).
//
// The owner may write to them between calls, so nothing derived from them may outlive a call: each
// call gets a pattern of its own, on the same memory, whose views go when it does.
#pragma once

#include "storage/io/exchange.hpp"

namespace bitgb {

// Whether any of the arrays is borrowed.
bool is_loan(const Parts& parts);

// The arrays, with each lent one cut to its length in use: programs overstate what they lend.
Parts as_read_now(Parts loan);

// What the arrays hold now. `loaded` is what they held when they were loaded, and spares converting
// those that are not lent. O(1), except that a lent bitmap, and a lent index array whose width is
// not the others', are converted.
Content reread(const Parts& loan, const Content& loaded);

// An entry's value, or null, straight from the arrays.
const std::byte* find_in(const Parts& loan, Index row, Index col);

}  // namespace bitgb
