// Measures a call's work without a clock: the bytes that it allocates, and the pages that it
// touches of blocks allocated before. Those pages are protected, and each first touch is counted as
// it faults.
#pragma once

#include <cstddef>
#include <functional>

namespace costs {

// GxB_init with the meter's allocator, and one thread.
void init();

std::size_t bytes_touched(const std::function<void()>& call);
// Those allocated and not yet freed, and the most that there were since the last call of this.
std::size_t live_bytes();
std::size_t peak_bytes();

}  // namespace costs
