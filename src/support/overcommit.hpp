// A guard against Linux's overcommit, which grants a block that it cannot back, and kills the
// process once that is filled.
//
// A matrix kept as tiles can be a hundredth of its rows, so one call may ask for more than there
// is. While the guard is on, a large block is refused unless the memory available covers it, and
// also the pages of earlier blocks that have not been touched yet, which the kernel does not count.
#pragma once

#include <cstddef>

namespace bitgb {

// It is off until a program first asks for BitGB_TILES_ONLY.
void guard_against_overcommit(bool on) noexcept;

// Fails with GrB_OUT_OF_MEMORY if the guard is on, and these further bytes could not be filled.
void require_backing(size_t bytes);

// The allocator reports each block that it gets, and each that it is about to free or to move.
void note_block(void* block, size_t bytes) noexcept;
void forget_block(void* block) noexcept;

}  // namespace bitgb
