// The device's stream and memory. The pool is our own, so a program that also uses CUDA keeps its
// default pool as it set it.
#include "runtime.hpp"

#include <dlfcn.h>

#include <cstdio>

namespace bitgb::gpu::platform {
namespace {

cudaStream_t own_stream = nullptr;
cudaMemPool_t pool = nullptr;

Status status_of(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation: return Status::NoMemory;
    case cudaErrorNoDevice:
    case cudaErrorStubLibrary: return Status::Absent;
    case cudaErrorInsufficientDriver:
    case cudaErrorSystemDriverMismatch:
    case cudaErrorNoKernelImageForDevice:
    case cudaErrorUnsupportedPtxVersion: return Status::Unusable;
    default: return Status::Fault;
  }
}

// For a call whose failure nobody can act on. A fault of the device is sticky, so the next checked
// call reports it; any other error must not be blamed on the next launch.
void forget(cudaError_t error) noexcept {
  if (error != cudaSuccess) static_cast<void>(cudaGetLastError());
}

void create_pool(int device) {
  int supported = 0;
  check(cudaDeviceGetAttribute(&supported, cudaDevAttrMemoryPoolsSupported, device),
        "cudaDeviceGetAttribute");
  if (supported == 0) stop(Status::Unusable, "the device has no memory pools");
  cudaMemPoolProps properties{};
  properties.allocType = cudaMemAllocationTypePinned;
  properties.location.type = cudaMemLocationTypeDevice;
  properties.location.id = device;
  cudaMemPool_t created = nullptr;
  check(cudaMemPoolCreate(&created, &properties), "cudaMemPoolCreate");
  pool = created;
  // By default a pool hands its free memory back whenever the host waits.
  uint64_t keep = UINT64_MAX;
  check(cudaMemPoolSetAttribute(pool, cudaMemPoolAttrReleaseThreshold, &keep),
        "cudaMemPoolSetAttribute");
}

}  // namespace

cudaStream_t stream() { return own_stream; }

void check(cudaError_t error, const char* what) {
  if (error == cudaSuccess) return;
  forget(error);
  stop(status_of(error), "%s: %s", what, cudaGetErrorString(error));
}

// The runtime gives a missing driver and an old one the same error; only the version differs.
void require_driver() {
  int version = 0;
  check(cudaDriverGetVersion(&version), "cudaDriverGetVersion");
  if (version == 0) stop(Status::Absent, "there is no CUDA driver");
  if (version / 1000 < CUDART_VERSION / 1000) {
    stop(Status::Unusable, "the driver supports CUDA %d.%d, and the plug-in needs %d",
         version / 1000, version % 1000 / 10, CUDART_VERSION / 1000);
  }
}

void* driver_function(const char* name) {
  static void* const driver = dlopen("libcuda.so.1", RTLD_LAZY | RTLD_LOCAL);
  return driver != nullptr ? dlsym(driver, name) : nullptr;
}

void open(int device, char* name, size_t capacity) {
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, device), "cudaGetDeviceProperties");
  std::snprintf(name, capacity, "%s", properties.name);
  cudaStream_t created = nullptr;
  check(cudaStreamCreateWithFlags(&created, cudaStreamNonBlocking), "cudaStreamCreateWithFlags");
  own_stream = created;
  create_pool(device);
}

void close() noexcept {
  if (own_stream == nullptr) return;
  const cudaError_t error = cudaStreamSynchronize(own_stream);
  // An exit handler or a static destructor may get here after CUDA's own have run. The runtime
  // then refuses calls, but cuSPARSE makes no such promise.
  if (error == cudaErrorCudartUnloading) return;
  forget(error);
  close_cusparse();
  if (pool != nullptr) forget(cudaMemPoolDestroy(pool));
  forget(cudaStreamDestroy(own_stream));
  pool = nullptr;
  own_stream = nullptr;
}

void wait() { check(cudaStreamSynchronize(own_stream), "cudaStreamSynchronize"); }

void* allocate(size_t bytes) {
  void* block = nullptr;
  cudaError_t error = cudaMallocFromPoolAsync(&block, bytes, pool, own_stream);
  if (error == cudaErrorMemoryAllocation) {
    // The pool may hold enough, but in pieces, or behind releases that are still queued.
    forget(error);
    wait();
    check(cudaMemPoolTrimTo(pool, 0), "cudaMemPoolTrimTo");
    error = cudaMallocFromPoolAsync(&block, bytes, pool, own_stream);
  }
  check(error, "cudaMallocFromPoolAsync");
  return block;
}

void release(void* block) noexcept { forget(cudaFreeAsync(block, own_stream)); }

// The caller's memory may be pinned, and then only the wait makes it safe to reuse.
void upload(void* block, const void* host, size_t bytes) {
  check(cudaMemcpyAsync(block, host, bytes, cudaMemcpyHostToDevice, own_stream), "an upload");
  wait();
}

void download(void* host, const void* block, size_t bytes) {
  check(cudaMemcpyAsync(host, block, bytes, cudaMemcpyDeviceToHost, own_stream), "a download");
  wait();
}

void zero(void* block, size_t bytes) {
  check(cudaMemsetAsync(block, 0, bytes, own_stream), "cudaMemsetAsync");
}

}  // namespace bitgb::gpu::platform
