// What a test can ask of the emulated device. Link bitgb_cuda_emulated to call these: the library
// then loads that same copy.
#pragma once

#include <cstddef>
#include <cstdint>

namespace emulator {

struct Counters {
  uint64_t allocations = 0;
  uint64_t copies = 0;
  uint64_t launches = 0;  // with each memset, CUB call and cuSPARSE call as one
  uint64_t bytes_uploaded = 0;
  uint64_t bytes_downloaded = 0;
  uint64_t accesses = 0;  // of device memory, by the threads of kernels
  uint64_t sectors = 0;   // see watch
  uint64_t bytes_in_use = 0;
  uint64_t contexts_made = 0;
  uint64_t cusparse_loads = 0;

  uint64_t bytes_copied() const { return bytes_uploaded + bytes_downloaded; }
};
Counters counters();

// Counts the 32-byte sectors that kernels load from this block, as if there were no cache: each
// load instruction of each warp pays for the distinct sectors that its lanes touch.
void watch(const void* block);

// Shuffles the order of blocks and of lanes; 0 runs them in order. BITGB_EMULATOR_SEED sets it too.
void set_seed(uint64_t seed);

enum class Event { Allocation, Copy, Launch };
// A lasting lack of memory fails every later allocation. A lasting fault fails everything after
// it, as a real one does.
enum class Lasting : bool { No, Yes };

// Fails the event of that kind that follows `spared` others.
void inject(Event event, uint64_t spared, Lasting lasting = Lasting::No);
bool injection_struck();
void limit_memory(size_t bytes);

enum class Defect { None, NoDriver, OldDriver, WrongArithmetic, NoCusparse, WrongCusparse };
void set_defect(Defect defect);

// What a program that uses CUDA itself may do on the calling thread. There are two devices.
struct Context {
  int device;
  bool is_primary;
  bool is_alive;
};
const Context* set_device(int device);      // cudaSetDevice, which gives the primary context
const Context* create_context(int device);  // cuCtxCreate
void reset_device(int device);              // cudaDeviceReset
void leave_contexts();
const Context* current_context();
// The one in which the device last worked.
const Context* working_context();

// Undoes injections, limits, defects and lasting faults.
void repair();

}  // namespace emulator
