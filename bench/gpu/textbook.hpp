// The plain CSR kernels that the bit kernels are measured against.
#pragma once

#include "platform.hpp"

namespace bench {

// y = A x in FP32 with a warp for each row: Bell and Garland's vector kernel.
void textbook_spmv(const bitgb::gpu::Tiles& a, const float* values, const float* x, float* y);

// Y = A X on A's pattern, where X and Y have `length` cells in a row, with a thread for each cell
// of Y. Numbers are added, and words of bits joined by OR.
void textbook_spmm(const bitgb::gpu::Tiles& a, uint32_t length, const float* x, float* y);
void textbook_spmm(const bitgb::gpu::Tiles& a, uint32_t length, const uint64_t* x, uint64_t* y);

// Adds the sum of (A A')<A> to `total`. A thread for each entry of A merges two rows. `rows` has
// the row of each entry.
void textbook_masked_sum(const bitgb::gpu::Tiles& a, const uint32_t* rows, uint64_t* total);

}  // namespace bench
