// The plug-in's CUDA context. It is not a device's primary context, which the runtime shares with
// the program: so the program's cudaDeviceReset cannot destroy our stream and memory, and we change
// nothing about which device or context its threads use.
#pragma once

namespace bitgb::gpu::context {

// On the device of the calling thread's current context, or else on device 0. Gives that device.
int create();
// Does nothing if there is none.
void destroy() noexcept;

// Makes the context current, and at its end brings back what the thread had, even if that is none.
class Scope {
 public:
  Scope();
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope();
};

}  // namespace bitgb::gpu::context
