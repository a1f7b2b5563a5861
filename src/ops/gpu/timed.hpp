// Runs a product where the planner has placed it, and tells the planner how that went.
#pragma once

#include "device/residency.hpp"
#include "plan/device_plan.hpp"

namespace bitgb::gpu {

// As offload.
bool run_on_device(const Candidate& product, FunctionRef<void(const DeviceRef&)> work);

// `work` makes the operation's call again, which this time the GPU declines. It gives false if the
// product was put off, so that its time says nothing.
void run_on_cpu(const Candidate& product, FunctionRef<bool()> work);
// Whether the calling thread is inside run_on_cpu.
bool is_kept_on_cpu();

}  // namespace bitgb::gpu
