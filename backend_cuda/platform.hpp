// All that the plug-in's host code asks of CUDA, CUB and cuSPARSE. It is implemented twice: in
// cuda/ for devices, and by the tests' emulator. kernel_platform.cuh is its device-side half.
//
// One thread calls at a time, inside a context::Scope. Work runs in order on one stream.
#pragma once

#include <cstddef>
#include <cstdint>

#include "device/interface.hpp"

namespace bitgb::gpu {

// The plug-in's one exception, which plugin.cpp turns into a Status.
struct Stop {
  Status status;
  char text[200];
};

[[noreturn, gnu::format(printf, 2, 3)]] void stop(Status status, const char* format, ...);

namespace platform {

// Stops unless there is a driver that is new enough. Needs no context.
void require_driver();
// A function of that driver, or null.
void* driver_function(const char* name);

// After a failed open, close undoes what was done.
void open(int device, char* name, size_t capacity);
void close() noexcept;

// Byte counts are not 0. Copies have finished when they return.
void* allocate(size_t bytes);
void release(void* block) noexcept;
void upload(void* block, const void* host, size_t bytes);
void download(void* host, const void* block, size_t bytes);
void zero(void* block, size_t bytes);
void wait();

// Counts are 1 to kLargest, and outputs do not overlap inputs.
void exclusive_sum(const uint32_t* in, uint32_t* out, uint32_t count);

struct Pairs {
  uint64_t* keys;
  uint32_t* values;
};
// Stable, by the low `key_bits` bits (at least 1) of the keys.
void sort_pairs(Pairs in, Pairs out, uint32_t count, int key_bits);

// Loads it, unless it is loaded.
void open_cusparse();
// y must hold zeros.
void spmv(const Csr& a, bool transposed, const void* x, void* y);
// cuSPARSE's three algorithms, from the fastest to the one that needs least memory.
enum class SpgemmMemory { Most, Less, Least };
// Has an entry wherever a term is, even if the terms cancel. Columns rise within a row.
Csr spgemm(const Csr& left, const Csr& right, SpgemmMemory memory);

}  // namespace platform
}  // namespace bitgb::gpu
