#include "stopwatch.hpp"

#include "runtime.hpp"

namespace bench {
namespace {

using bitgb::gpu::platform::check;

// A point in the plug-in's stream.
class Mark {
 public:
  Mark() { check(cudaEventCreate(&event_), "cudaEventCreate"); }
  Mark(const Mark&) = delete;
  Mark& operator=(const Mark&) = delete;
  ~Mark() { static_cast<void>(cudaEventDestroy(event_)); }

  void set() { check(cudaEventRecord(event_, bitgb::gpu::platform::stream()), "cudaEventRecord"); }
  float milliseconds_since(const Mark& start) const {
    float elapsed = 0;
    check(cudaEventSynchronize(event_), "cudaEventSynchronize");
    check(cudaEventElapsedTime(&elapsed, start.event_, event_), "cudaEventElapsedTime");
    return elapsed;
  }

 private:
  cudaEvent_t event_ = nullptr;
};

}  // namespace

const char* const kTimeUnit = "ns";

double time_on_device(const std::function<void()>& work) {
  Mark start;
  Mark end;
  start.set();
  work();
  end.set();
  return 1e6 * end.milliseconds_since(start);
}

}  // namespace bench
