// How a matrix's products have fared on the CPU and on the GPU, for plan/device_plan.cpp to judge.
// Work is counted in entries touched.
#pragma once

#include <chrono>
#include <limits>

namespace bitgb::gpu {

// Seconds for each unit of work, in which recent products count for most.
class Pace {
 public:
  void add(double seconds, double work) {
    seconds_ = kMemory * seconds_ + seconds;
    work_ = kMemory * work_ + work;
    ++samples_;
  }
  unsigned long samples() const { return samples_; }
  // There must be a sample.
  double seconds_for(double work) const { return work * seconds_ / work_; }

 private:
  static constexpr double kMemory = 0.75;

  double seconds_ = 0;
  double work_ = 0;
  unsigned long samples_ = 0;
};

struct History {
  double demand = 0;  // all the work that the GPU could have had
  Pace on_cpu;
  Pace on_device;
  // Spent on bringing results to the host, in all. A program may do that in every round or in one
  // of hundreds, so it is shared among all the products that were timed on the device.
  double download_seconds = 0;
  bool has_run_on_device = false;
  // The least work for which the device lacked the memory or the indices.
  double too_much = std::numeric_limits<double>::infinity();
};

// Each kind of product runs other kernels, and so has a history of its own. The last two are a
// graph's products with a thin structure, and with a dense matrix of values.
enum class ProductKind { Vector, Matrix, Bits, Features };
inline constexpr size_t kProductKinds = 4;

template <class Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace bitgb::gpu
