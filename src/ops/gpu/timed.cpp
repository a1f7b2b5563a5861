#include "ops/gpu/timed.hpp"

#include "device/result.hpp"

namespace bitgb::gpu {
namespace {

thread_local bool kept_on_cpu = false;

struct KeepOnCpu {
  KeepOnCpu() { kept_on_cpu = true; }
  KeepOnCpu(const KeepOnCpu&) = delete;
  KeepOnCpu& operator=(const KeepOnCpu&) = delete;
  ~KeepOnCpu() { kept_on_cpu = false; }
};

}  // namespace

bool run_on_device(const Candidate& product, FunctionRef<void(const DeviceRef&)> work) {
  if (is_forced()) return offload(work);
  if (is_too_much(product) || connect() == nullptr) return false;
  Status outcome = Status::Ok;
  const double seconds = seconds_of([&] { outcome = attempt(work); });
  if (outcome == Status::Ok) note_device_time(product, seconds, Result::take_download_seconds());
  if (outcome == Status::NoMemory || outcome == Status::TooLarge) note_too_much(product);
  return outcome == Status::Ok;
}

void run_on_cpu(const Candidate& product, FunctionRef<bool()> work) {
  const KeepOnCpu keep;
  bool ran = false;
  const double seconds = seconds_of([&] { ran = work(); });
  note_cpu_time(product, ran ? std::optional(seconds) : std::nullopt);
}

bool is_kept_on_cpu() { return kept_on_cpu; }

}  // namespace bitgb::gpu
