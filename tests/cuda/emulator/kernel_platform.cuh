// CUDA's keywords and intrinsics for a host compiler, as the CUDA C++ Programming Guide describes
// them. It stands in for backend_cuda/cuda/kernel_platform.cuh.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <type_traits>

#include "emulator/machine.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier): the names are CUDA's
#define __global__
#define __device__
#define __host__
#define BITGB_UNROLL

namespace bitgb::gpu {

inline const emulator::Dim3& threadIdx = emulator::position.thread;
inline const emulator::Dim3& blockIdx = emulator::position.block;
inline const emulator::Dim3& gridDim = emulator::position.grid;

using std::fmin;
using std::isnan;

inline int __popc(uint32_t word) {
  return std::popcount(word) + (emulator::defect == emulator::Defect::WrongArithmetic ? 1 : 0);
}
inline int __ffs(int word) { return __builtin_ffs(word); }

// Each hexadecimal digit of the selector picks one of the eight bytes.
inline uint32_t __byte_perm(uint32_t low, uint32_t high, uint32_t selector) {
  const uint64_t bytes = uint64_t{high} << 32 | low;
  uint32_t picked = 0;
  for (int k = 0; k < 4; ++k) picked |= (bytes >> 8 * (selector >> 4 * k & 7) & 0xff) << 8 * k;
  return picked;
}

inline void __threadfence() {}

inline void __syncthreads(int site = __builtin_LINE()) { emulator::meet_block(site); }

inline void __syncwarp(uint32_t mask = 0xffffffff, int site = __builtin_LINE()) {
  emulator::meet_warp({emulator::WarpCall::Sync, site, mask, 0, 0});
}

inline uint32_t __ballot_sync(uint32_t mask, int predicate, int site = __builtin_LINE()) {
  return emulator::meet_warp({emulator::WarpCall::Ballot, site, mask, predicate != 0, 0});
}

// The source is counted from the start of the caller's part of the warp, which is `width` lanes.
template <class T>
T __shfl_sync(uint32_t mask, T value, int source, int width = 32, int site = __builtin_LINE()) {
  static_assert(std::is_arithmetic_v<T>);
  if (width > 32 || !std::has_single_bit(static_cast<uint32_t>(width))) {
    emulator::misuse("a shuffle has width %d", width);
  }
  const uint32_t from = threadIdx.x % 32 / width * width + (source & (width - 1));
  uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof value);
  bits = emulator::meet_warp({emulator::WarpCall::Shuffle, site, mask, bits, from});
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

template <class T>
T __shfl_xor_sync(uint32_t mask, T value, int flip, int site = __builtin_LINE()) {
  return __shfl_sync(mask, value, static_cast<int>(threadIdx.x % 32) ^ flip, 32, site);
}
// NOLINTEND(bugprone-reserved-identifier)

template <class T>
T load(const T* address, int site = __builtin_LINE()) {
  T value;
  std::memcpy(&value, emulator::access(address, sizeof(T), alignof(T), site), sizeof(T));
  return value;
}

template <class T>
T load_fresh(const T* address) {
  return load(address, 0);
}

template <class T>
void store(T* address, T value) {
  std::memcpy(emulator::access(address, sizeof(T), alignof(T), 0), &value, sizeof(T));
}

// Lanes take turns only at warp calls and barriers, so anything between those is atomic.
template <class T, class Change>
T atomically(T* address, Change change) {
  const T old = load(address, 0);
  store(address, static_cast<T>(change(old)));
  return old;
}

// As PTX's atom.add.f32 on global memory, this takes subnormal floats for zero.
template <class T>
T atomic_add(T* address, T value) {
  const auto flushed = [](T x) {
    if constexpr (std::is_same_v<T, float>) {
      return std::fpclassify(x) == FP_SUBNORMAL ? std::copysign(0.0F, x) : x;
    } else {
      return x;
    }
  };
  return atomically(address, [&](T old) { return flushed(flushed(old) + flushed(value)); });
}

template <class T>
T atomic_cas(T* address, T expected, T wanted) {
  return atomically(address, [&](T old) { return old == expected ? wanted : old; });
}

template <class T>
void atomic_min(T* address, T value) {
  atomically(address, [&](T old) { return std::min(old, value); });
}

template <class T>
void atomic_max(T* address, T value) {
  atomically(address, [&](T old) { return std::max(old, value); });
}

template <class T>
T atomic_or(T* address, T bits) {
  return atomically(address, [&](T old) { return old | bits; });
}

template <class T>
T& shared() {
  static char key;
  return *static_cast<T*>(emulator::shared_memory(&key, sizeof(T)));
}

template <class... Parameters, class... Arguments>
void launch(void (*kernel)(Parameters...), uint32_t blocks, uint32_t threads,
            const Arguments&... arguments) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): a parameter may be a pointer
  static_assert((sizeof(Parameters) + ... + 0) <= 4096, "more parameters than a launch can carry");
  static_assert((std::is_trivially_copyable_v<Parameters> && ...), "a launch copies bytes");
  const auto thread = [&] { kernel(arguments...); };
  emulator::run_grid(
      blocks, threads, [](const void* body) { (*static_cast<decltype(&thread)>(body))(); },
      &thread);
}

}  // namespace bitgb::gpu
