// Freed arrays that a loop is about to ask for again.
//
// An iterative algorithm frees and allocates the same few large arrays in every round. glibc hands
// such memory back to the system each time, and taking its pages anew can cost as much as the
// round's work. So a few blocks are kept, but only of sizes that have been freed and then wanted
// again: a program without such a loop holds none. They never outweigh the arrays in use, and they
// go when memory runs out.
#pragma once

#include <cstddef>

namespace bitgb {

// As allocate and deallocate, in arena 0. The block has at least `bytes`.
void* allocate_array(size_t bytes);
void deallocate_array(void* block, size_t bytes) noexcept;
// Books an array that comes, goes or changes its size by other means than those two.
void note_array_size(size_t old_bytes, size_t new_bytes) noexcept;

// Returns whether there were any.
bool drop_spare_blocks() noexcept;
// From now on no block larger than this is kept. A lower limit than before frees them all.
void limit_spare_blocks(size_t largest_bytes) noexcept;

}  // namespace bitgb
