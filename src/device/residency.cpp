#include "device/residency.hpp"

namespace bitgb::gpu {
namespace {

BuildMutex list_mutex;
Cache* first_cache = nullptr;

void run_with_eviction(const DeviceRef& device, FunctionRef<void(const DeviceRef&)> work) {
  try {
    return work(device);
  } catch (const Failure& failure) {
    if (failure.status != Status::NoMemory || !Cache::evict_all()) throw;
  }
  work(device);
}

}  // namespace

void release_arrays(const Device& device, void* block) noexcept { device.release(block); }

void release_arrays(const Device& device, const Loan& loan) noexcept {
  if (loan.data != nullptr) device.give_back(loan);
}

void release_arrays(const Device& device, const Tiles& tiles) noexcept {
  for (uint32_t* block : {tiles.offsets, tiles.columns, tiles.bits}) device.release(block);
}

void release_arrays(const Device& device, const Schedule& schedule) noexcept {
  device.release(schedule.pieces);
}

void release_arrays(const Device& device, const BmmResult& result) noexcept {
  release_arrays(device, result.pattern);
  device.release(result.counts);
}

void release_arrays(const Device& device, const Csr& csr) noexcept {
  release_arrays(device, csr.pattern);
  device.release(csr.values);
}

Block upload_block(const DeviceRef& device, const void* host, size_t bytes) {
  const auto block = bitgb::make_shared<Held<void*>>(device);
  device->call(&Plugin::allocate, bytes, &block->raw);
  device->call(&Plugin::upload, block->raw, host, bytes);
  return block;
}

Shared<Loan> borrow(const DeviceRef& device, Loan wanted) {
  const auto loan = bitgb::make_shared<Held<Loan>>(device);
  loan->raw = wanted;
  device->call(&Plugin::take, &loan->raw);
  return loan;
}

Buffer download(const Device& device, const void* block, size_t bytes) {
  Buffer host(bytes);
  device.call(&Plugin::download, host.edit(), block, bytes);
  return host;
}

void Cache::enlist() noexcept {
  const std::lock_guard lock(list_mutex);
  next_ = std::exchange(first_cache, this);
  if (next_ != nullptr) next_->previous_ = this;
}

void Cache::delist() noexcept {
  const std::lock_guard lock(list_mutex);
  (previous_ != nullptr ? previous_->next_ : first_cache) = next_;
  if (next_ != nullptr) next_->previous_ = previous_;
}

bool Cache::evict_all() noexcept {
  const std::lock_guard lock(list_mutex);
  bool freed = false;
  for (Cache* cache = first_cache; cache != nullptr; cache = cache->next_) {
    const std::unique_lock own(cache->mutex_, std::try_to_lock);
    if (own.owns_lock() && cache->evict()) freed = true;
  }
  return freed;
}

// The list stays locked until the fork is over, so no other thread can add a result that is
// unsaved.
void Cache::before_fork() noexcept {
  list_mutex.lock();
  for (Cache* cache = first_cache; cache != nullptr; cache = cache->next_) cache->save_to_host();
}

void Cache::after_fork() noexcept { list_mutex.unlock(); }

Status attempt(FunctionRef<void(const DeviceRef&)> work) {
  const DeviceRef device = connect();
  if (device == nullptr) return Status::Absent;
  try {
    run_with_eviction(device, work);
    return Status::Ok;
  } catch (const Failure& failure) {
    give_up(failure);
    return failure.status;
  }
}

}  // namespace bitgb::gpu
