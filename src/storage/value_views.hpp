// Views that depend on a matrix's values as well as on its pattern. They are kept with the pattern,
// for one array of values at a time. Each use of a view of a program's own array reads all of that,
// so the two has_ functions are false of it.
#pragma once

#include <array>

#include "storage/content.hpp"

namespace bitgb {

// A boolean matrix that stores false is two patterns: its true entries, then its false ones.
std::array<Content, 2> boolean_split(const Content& matrix);
bool has_boolean_split(const Content& matrix);

// A sparse matrix that is not iso, held in the other orientation. A symmetric one takes no memory.
Content other_orientation(const Content& matrix);
bool has_other_orientation(const Content& matrix);

// Lets go of the matrix's values, so that they can be changed in place without a copy.
void drop_value_views(const Content& matrix) noexcept;

}  // namespace bitgb
