// What kernels use of CUDA beyond its intrinsics. They reach global memory, shared memory and
// launches only through these, which is what lets the emulator check and count them.
#pragma once

#include <cstdint>

#include "runtime.hpp"

#define BITGB_UNROLL _Pragma("unroll")

namespace bitgb::gpu {

template <class T>
__device__ T load(const T* address) {
  return *address;
}
// Of what another block of this launch has written, which this multiprocessor's cache may not know.
template <class T>
__device__ T load_fresh(const T* address) {
  return *static_cast<const volatile T*>(address);
}
template <class T>
__device__ void store(T* address, T value) {
  *address = value;
}

// CUDA names its 64-bit integer unsigned long long, which uint64_t is not.
__device__ inline unsigned long long* native(uint64_t* address) {
  return reinterpret_cast<unsigned long long*>(address);
}
__device__ inline long long* native(int64_t* address) {
  return reinterpret_cast<long long*>(address);
}
template <class T>
__device__ T* native(T* address) {
  return address;
}

template <class T>
__device__ T atomic_add(T* address, T value) {
  return atomicAdd(native(address), value);
}
template <class T>
__device__ T atomic_cas(T* address, T expected, T wanted) {
  return atomicCAS(native(address), expected, wanted);
}
template <class T>
__device__ void atomic_min(T* address, T value) {
  atomicMin(native(address), value);
}
template <class T>
__device__ void atomic_max(T* address, T value) {
  atomicMax(native(address), value);
}
template <class T>
__device__ T atomic_or(T* address, T bits) {
  return atomicOr(native(address), bits);
}

// The block's one object of this type, uninitialised.
template <class T>
__device__ T& shared() {
  __shared__ T object;
  return object;
}

template <class... Parameters, class... Arguments>
void launch(void (*kernel)(Parameters...), uint32_t blocks, uint32_t threads,
            const Arguments&... arguments) {
  kernel<<<blocks, threads, 0, platform::stream()>>>(arguments...);
  platform::check(cudaGetLastError(), "a kernel launch");
}

}  // namespace bitgb::gpu
