// Device memory as the library holds it, and what happens when it runs short.
#pragma once

#include "device/connection.hpp"
#include "support/buffer.hpp"
#include "support/fork.hpp"
#include "support/function_ref.hpp"

namespace bitgb::gpu {

// A plug-in's struct that owns the device arrays it points to. The struct exists before the call
// that fills it, so nothing can fail between a result and its owner.
template <class Raw>
struct Held {
  explicit Held(DeviceRef owner) : device(std::move(owner)) {}
  Held(const Held&) = delete;
  Held& operator=(const Held&) = delete;
  ~Held() { release_arrays(*device, raw); }

  DeviceRef device;
  Raw raw{};
};

void release_arrays(const Device& device, void* block) noexcept;
void release_arrays(const Device& device, const Loan& loan) noexcept;
void release_arrays(const Device& device, const Tiles& tiles) noexcept;
void release_arrays(const Device& device, const Schedule& schedule) noexcept;
void release_arrays(const Device& device, const BmmResult& result) noexcept;
void release_arrays(const Device& device, const Csr& csr) noexcept;

template <class Raw>
using Shared = std::shared_ptr<const Held<Raw>>;
using Block = Shared<void*>;

Block upload_block(const DeviceRef& device, const void* host, size_t bytes);
// Uninitialised.
Shared<Loan> borrow(const DeviceRef& device, Loan wanted);
Buffer download(const Device& device, const void* block, size_t bytes);

// Something that the library keeps on the device between calls. Work in progress shares what it
// uses, so a copy of what the host has too can be dropped at any time.
class Cache {
 public:
  Cache() = default;
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;

  // Empties every cache that no thread is busy with. False if they were all empty.
  static bool evict_all() noexcept;

  // The handlers for fork. The first brings to the host whatever the child could not read
  // otherwise.
  static void before_fork() noexcept;
  static void after_fork() noexcept;

 protected:
  ~Cache() = default;
  // A final class calls these last in its constructor and first in its destructor, so that
  // eviction never meets it half made.
  void enlist() noexcept;
  void delist() noexcept;
  // Called with the mutex held. False if there was nothing to drop.
  virtual bool evict() noexcept = 0;
  virtual void save_to_host() noexcept {}

  mutable BuildMutex mutex_;

 private:
  Cache* previous_ = nullptr;
  Cache* next_ = nullptr;
};

// Runs work on the device, a second time after eviction if memory runs short. The work must change
// nothing before its last call of the device. Unless it gives Ok, the CPU has to take over.
Status attempt(FunctionRef<void(const DeviceRef&)> work);
inline bool offload(FunctionRef<void(const DeviceRef&)> work) {
  return attempt(work) == Status::Ok;
}

}  // namespace bitgb::gpu
