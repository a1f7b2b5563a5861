// The plug-in's boundary: one call at a time, on our device, and no exception gets out.
#include <cstdarg>
#include <cstdio>
#include <mutex>

#include "context.hpp"
#include "operations.hpp"
#include "recycler.hpp"

namespace bitgb::gpu {

void stop(Status status, const char* format, ...) {
  Stop failure{status, {}};
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(failure.text, sizeof failure.text, format, arguments);
  va_end(arguments);
  throw Stop(failure);
}

namespace {

std::mutex mutex;
int openings = 0;
char device_name[256];
thread_local Stop last_failure;

template <class Work>
Status exclusively(Work&& work) noexcept {
  const std::lock_guard lock(mutex);
  try {
    work();
    return Status::Ok;
  } catch (const Stop& failure) {
    last_failure = failure;
    return failure.status;
  }
}

// Work that fails leaves nothing behind, so it can start again once the recycler has made room.
template <class Work>
Status on_device(Work&& work) noexcept {
  return exclusively([&] {
    const context::Scope scope;
    try {
      return work();
    } catch (const Stop& failure) {
      if (failure.status != Status::NoMemory) throw;
      flush_updates();
      if (!recycler::trim()) throw;
    }
    work();
  });
}

void close_device() noexcept {
  try {
    const context::Scope scope;
    platform::close();
  } catch (const Stop&) {  // NOLINT(bugprone-empty-catch): at exit the driver may have gone first
  }
  forget_cusparse();
  context::destroy();
}

void open_and_test() {
  platform::require_driver();
  const int device = context::create();
  try {
    const context::Scope scope;
    platform::open(device, device_name, sizeof device_name);
    self_test();
  } catch (const Stop&) {
    close_device();
    throw;
  }
}

Status open(char* name, size_t capacity) {
  return exclusively([&] {
    if (openings == 0) open_and_test();
    ++openings;
    std::snprintf(name, capacity, "%s", device_name);
  });
}

void close() {
  exclusively([] {
    if (--openings == 0) close_device();
  });
}

void download(void* host, const void* block, size_t bytes) {
  if (is_queued(block)) flush_updates();
  platform::download(host, block, bytes);
}

constexpr Plugin kPlugin{
    .error = []() -> const char* { return last_failure.text; },
    .open = open,
    .close = close,
    .allocate =
        [](size_t bytes, void** block) {
          return on_device([&] { *block = DeviceArray<std::byte>(bytes).release(); });
        },
    .release =
        [](void* block) {
          if (block != nullptr) on_device([&] { platform::release(block); });
        },
    .take = [](Loan* loan) { return on_device([&] { recycler::take(*loan); }); },
    .give_back = [](const Loan* loan) { on_device([&] { recycler::give_back(*loan); }); },
    .upload =
        [](void* block, const void* host, size_t bytes) {
          return bytes == 0 ? Status::Ok : on_device([&] { platform::upload(block, host, bytes); });
        },
    .download =
        [](void* host, const void* block, size_t bytes) {
          return bytes == 0 ? Status::Ok : on_device([&] { download(host, block, bytes); });
        },
    .wait = [] { return on_device(platform::wait); },
    .update = [](const Update* work) { return on_device([&] { queue_update(*work); }); },
    .count = [](const Vector* x,
                uint32_t* entries) { return on_device([&] { *entries = count_entries(*x); }); },
    .reduce = [](const Vector* x, Operator monoid,
                 Reduction* result) { return on_device([&] { *result = reduce(*x, monoid); }); },
    .gather = [](const Gather* work) { return on_device([&] { gather(*work); }); },
    .scatter = [](const Scatter* work) { return on_device([&] { scatter(*work); }); },
    .pack = [](const Tiles* csr, uint32_t size,
               Tiles* result) { return on_device([&] { *result = pack(*csr, size).release(); }); },
    .transpose =
        [](const Tiles* tiles, Tiles* result) {
          return on_device([&] { *result = transpose(*tiles).release(); });
        },
    .schedule =
        [](const Tiles* tiles, Schedule* result) {
          return on_device([&] { *result = schedule(*tiles).release(); });
        },
    .bmm =
        [](const Bmm* product, bool counting, BmmResult* result) {
          return on_device([&] { *result = bmm(*product, counting).release(); });
        },
    .select =
        [](const BmmResult* counted, const CountTest* test, BmmResult* result) {
          return on_device([&] { *result = select_counts(*counted, *test).release(); });
        },
    .spgemm = [](const Csr* left, const Csr* right,
                 Csr* result) { return on_device([&] { *result = spgemm(*left, *right); }); },
    .bmv = [](const Bmv* product, bool* done) { return on_device([&] { *done = bmv(*product); }); },
    .bmm_sum = [](const Bmm* product,
                  uint64_t* sum) { return on_device([&] { *sum = bmm_sum(*product); }); },
    .spmv = [](const Csr* a, bool transposed, const void* x,
               void* y) { return on_device([&] { spmv(*a, transposed, x, y); }); },
    .spmm_bits =
        [](const BitsSpmm* product, uint64_t* entries) {
          return on_device([&] {
            spmm_bits(*product);
            *entries = count_bits(product->y);
          });
        },
    .update_bits =
        [](const BitsUpdate* work, uint64_t* entries) {
          return on_device([&] { *entries = update_bits(*work); });
        },
    .spmm_values =
        [](const ValuesSpmm* product) { return on_device([&] { spmm_values(*product); }); },
};

}  // namespace
}  // namespace bitgb::gpu

[[gnu::visibility("default")]] const bitgb::gpu::Plugin* bitgb_gpu_plugin(
    uint32_t interface_version) {
  return interface_version == bitgb::gpu::kInterfaceVersion ? &bitgb::gpu::kPlugin : nullptr;
}
