// How threads are numbered and launched. Every kernel runs in one-dimensional blocks of one shape.
#pragma once

#include "kernel_platform.cuh"
#include "memory.hpp"

namespace bitgb::gpu {

inline constexpr uint32_t kLanes = 32;
inline constexpr uint32_t kAllLanes = 0xffffffff;
inline constexpr uint32_t kWarpsPerBlock = 4;
inline constexpr uint32_t kThreadsPerBlock = kLanes * kWarpsPerBlock;

__device__ inline uint32_t lane_id() { return threadIdx.x % kLanes; }
__device__ inline uint64_t thread_id() {
  return uint64_t{blockIdx.x} * kThreadsPerBlock + threadIdx.x;
}
__device__ inline uint32_t warp_id() { return blockIdx.x * kWarpsPerBlock + threadIdx.x / kLanes; }
__device__ inline uint64_t thread_count() { return uint64_t{gridDim.x} * kThreadsPerBlock; }

__host__ __device__ constexpr uint32_t low_bits(uint32_t count) {
  return count >= 32 ? kAllLanes : (1U << count) - 1;
}
template <class T>
__device__ T smaller(T x, T y) {
  return y < x ? y : x;
}
// Of a word that is not 0.
__device__ inline uint32_t lowest_bit(uint32_t word) { return __ffs(static_cast<int>(word)) - 1; }

__device__ inline bool test_bit(const uint32_t* words, uint64_t at) {
  return (load(words + at / 32) >> at % 32 & 1) != 0;
}

// The value that lane (own lane XOR flip) gives. All lanes must call.
template <class T>
__device__ T exchange(T value, uint32_t flip) {
  return __shfl_xor_sync(kAllLanes, value, static_cast<int>(flip));
}
// The value that a lane gives, counted modulo 32. All lanes must call.
__device__ inline uint32_t broadcast(uint32_t value, uint32_t lane) {
  return __shfl_sync(kAllLanes, value, static_cast<int>(lane % kLanes));
}
// A bit for each lane. All lanes must call.
__device__ inline uint32_t vote(bool flag) { return __ballot_sync(kAllLanes, flag); }

// Every lane gets the sum.
template <class T>
__device__ T warp_sum(T value) {
  for (uint32_t step = kLanes / 2; step != 0; step /= 2) value += exchange(value, step);
  return value;
}

// The first place in [begin, end) of a rising array that holds at least `key`, or end.
template <class T>
__device__ uint32_t lower_bound(const T* array, uint32_t begin, uint32_t end, T key) {
  while (begin < end) {
    const uint32_t middle = begin + (end - begin) / 2;
    if (load(array + middle) < key) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return begin;
}

// Runs whole blocks, so a kernel must ignore the threads past `threads`. Runs nothing for none.
template <class... Parameters, class... Arguments>
void launch_threads(void (*kernel)(Parameters...), uint64_t threads,
                    const Arguments&... arguments) {
  const uint64_t blocks = ceil_div(threads, kThreadsPerBlock);
  if (blocks > UINT32_MAX / kWarpsPerBlock) {
    stop(Status::TooLarge, "the work is too large for one launch");
  }
  if (blocks != 0) launch(kernel, static_cast<uint32_t>(blocks), kThreadsPerBlock, arguments...);
}

template <class... Parameters, class... Arguments>
void launch_warps(void (*kernel)(Parameters...), uint64_t warps, const Arguments&... arguments) {
  launch_threads(kernel, warps * kLanes, arguments...);
}

}  // namespace bitgb::gpu
