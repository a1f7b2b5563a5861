// The emulator's inside: what kernels, the scheduler and the platform layer share.
#pragma once

#include <cstddef>
#include <cstdint>

#include "emulator/emulator.hpp"

namespace emulator {

// Stops the launch or the call with Status::Fault. The device stays faulted until repair().
[[noreturn, gnu::format(printf, 1, 2)]] void misuse(const char* format, ...);

extern Counters totals;
extern Defect defect;

// Counts an event, and fails it if that was asked for or the device has faulted.
void record(Event event);

// Fails if the device has faulted.
void require_health();
// driver.cpp. While the plug-in has a context, work must be done with it current.
void require_context();

// Differs from call to call, and is seldom 0.
void fill_with_garbage(void* host, size_t bytes);

// memory.cpp. A device address is not a valid address of the host, so the host crashes on it.
void* allocate_block(size_t bytes);
void release_block(void* block) noexcept;
bool is_device_address(const void* address);
// The host's copy of these bytes, which must lie within one live block.
void* backing(const void* address, size_t bytes, size_t alignment);
// The same for a running kernel. `site` tells load instructions apart, and is 0 for a write.
void* access(const void* address, size_t bytes, size_t alignment, int site);

// warps.cpp
struct Dim3 {
  uint32_t x;
};
struct Position {
  Dim3 thread;
  Dim3 block;
  Dim3 grid;
};
extern Position position;
extern bool in_kernel;

void run_grid(uint32_t blocks, uint32_t threads, void (*body)(const void*), const void* context);

enum class WarpCall { Shuffle, Ballot, Sync };
struct Meeting {
  WarpCall call;
  int site;
  uint32_t mask;
  uint64_t value;
  uint32_t source;  // the lane that a shuffle reads
};
// Waits for the lanes that the mask names, and gives the call's result.
uint64_t meet_warp(const Meeting& meeting);
void meet_block(int site);

// Garbage when a block first asks for it. `key` stands for the object.
void* shared_memory(const void* key, size_t bytes);
void count_sector(uintptr_t sector, int site);

}  // namespace emulator
