// Finding, loading and dropping the GPU plug-in.
#pragma once

#include <atomic>
#include <cstddef>

namespace bitgb {

// Acts on BITGB_DEVICE and BITGB_CUDA_PLUGIN: call it at init, and after either has changed.
// Under "cuda" it fails with GrB_INVALID_VALUE unless a GPU works, and changes nothing then.
// Under "auto" the plug-in is loaded when work first wants it.
void start_device();
// For GrB_finalize. Objects that still hold device memory keep the plug-in open.
void stop_device() noexcept;

// Writes BitGB_DEVICE_STATUS: the GPU's name, or "none: " and the reason.
void device_status(char* text, size_t capacity);

namespace detail {
extern std::atomic<bool> device_enabled;
}

// False where work cannot go to a GPU. All that an operation pays for the GPU on a machine
// without one.
inline bool may_use_device() { return detail::device_enabled.load(std::memory_order_relaxed); }

}  // namespace bitgb
