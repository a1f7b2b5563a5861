#include "context.hpp"

#include <utility>

#include "platform.hpp"

namespace bitgb::gpu::context {
namespace {

// The driver's CUresult, CUdevice and CUcontext. Its binary interface never changes under a name.
using Result = int;
using Ordinal = int;
using Handle = void*;

constexpr Result kOutOfMemory = 2;
constexpr Result kStubLibrary = 34;
constexpr Result kNoDevice = 100;

struct Driver {
  Result (*init)(unsigned flags);
  Result (*current_device)(Ordinal* device);
  Result (*create)(Handle* context, unsigned flags, Ordinal device);
  Result (*destroy)(Handle context);
  Result (*push)(Handle context);
  Result (*pop)(Handle* context);
};

Driver driver;
Handle own = nullptr;

template <class Function>
void bind(Function*& function, const char* name) {
  function = reinterpret_cast<Function*>(platform::driver_function(name));
  if (function == nullptr) stop(Status::Unusable, "the CUDA driver lacks %s", name);
}

void check(Result result, const char* what) {
  if (result == 0) return;
  if (result == kNoDevice) stop(Status::Absent, "there is no CUDA-capable device");
  if (result == kStubLibrary) stop(Status::Absent, "the CUDA driver is a stub library");
  stop(result == kOutOfMemory ? Status::NoMemory : Status::Fault, "%s: driver error %d", what,
       result);
}

void pop() noexcept {
  Handle popped = nullptr;
  driver.pop(&popped);
}

}  // namespace

int create() {
  bind(driver.init, "cuInit");
  bind(driver.current_device, "cuCtxGetDevice");
  bind(driver.create, "cuCtxCreate_v2");
  bind(driver.destroy, "cuCtxDestroy_v2");
  bind(driver.push, "cuCtxPushCurrent_v2");
  bind(driver.pop, "cuCtxPopCurrent_v2");
  check(driver.init(0), "cuInit");
  Ordinal device = 0;
  if (driver.current_device(&device) != 0) device = 0;
  Handle created = nullptr;
  check(driver.create(&created, 0, device), "cuCtxCreate");
  own = created;
  pop();  // a new context starts as the current one
  return device;
}

void destroy() noexcept {
  if (own != nullptr) driver.destroy(std::exchange(own, nullptr));
}

Scope::Scope() { check(driver.push(own), "cuCtxPushCurrent"); }

Scope::~Scope() { pop(); }

}  // namespace bitgb::gpu::context
