// Which arrays a matrix may keep.
//
// Results share the arrays of their inputs wherever they can. But an array that came from a program
// must stay with the one matrix that it was given to: the program may write to it, and will take it
// back. And a matrix keeps its arrays in its own arena.
#pragma once

#include "storage/content.hpp"

namespace bitgb {

// The content, with copies in `arena` of the arrays that it may not keep. `present` is the value
// that it is to replace, whose arrays it may take over. O(1) if there is nothing to copy.
Content with_own_arrays(Content content, const Content& present, int arena);

// Whether with_own_arrays would leave it as it is.
bool has_own_arrays(const Content& content, const Content& present, int arena);

}  // namespace bitgb
