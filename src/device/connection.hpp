// An open plug-in, and what becomes of its failures.
#pragma once

#include <memory>

#include "device/interface.hpp"
#include "support/error.hpp"

namespace bitgb::gpu {

// Thrown by work on the device. Whoever started that work catches it, and either lets the CPU
// take over or calls raise.
struct Failure {
  Status status;
  char text[200];
};

// Whether this process is a child of one that had opened the plug-in. CUDA does not survive a fork,
// so the child never calls it.
bool is_forked();

// GrB_OUT_OF_MEMORY or GrB_PANIC.
[[noreturn]] void raise(const Failure& failure);

// Shared by all that hold its memory.
class Device {
 public:
  explicit Device(const Plugin& plugin);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device() {
    if (!is_forked()) plugin_.close();
  }

  // Calls a function of the plug-in, as in call(&Plugin::bmv, &product).
  template <class Function, class... Arguments>
  void call(Function Plugin::*function, Arguments... arguments) const {
    const Status status = is_forked() ? Status::Absent : (plugin_.*function)(arguments...);
    if (status != Status::Ok) throw_failure(status);
  }
  void release(void* block) const noexcept {
    if (!is_forked()) plugin_.release(block);
  }
  void give_back(const Loan& loan) const noexcept {
    if (!is_forked()) plugin_.give_back(&loan);
  }

  const Plugin& plugin() const { return plugin_; }
  // Two openings of one plug-in do; two plug-ins do not.
  bool shares_memory_with(const Device& other) const { return &plugin_ == &other.plugin_; }
  const char* name() const { return name_; }

 private:
  [[noreturn]] void throw_failure(Status status) const;

  const Plugin& plugin_;
  char name_[256] = {};
};

using DeviceRef = std::shared_ptr<const Device>;

// Whether BITGB_DEVICE is "cuda".
bool is_forced();

// Loads and tests the plug-in on first use. Null if there is no working GPU.
DeviceRef connect();

// Whether connect would cost nothing.
bool is_connected();
// Adds to the seconds that an open GPU would have saved so far, and gives the total.
double forgo(double seconds);

// False once cuSPARSE has failed.
bool has_cusparse();

// Under "cuda", raises, unless only cuSPARSE has failed. Otherwise says why the CPU takes over,
// once, and after a fault stops using the device.
void give_up(const Failure& failure);

}  // namespace bitgb::gpu
