// The library links to nothing of CUDA's. It looks for a driver at init, and opens the plug-in
// only when work wants it, because a CUDA context takes a good part of a second to make.
#include "device/loader.hpp"

#include <dlfcn.h>
#include <pthread.h>

#include <cstdarg>
#include <cstdio>
#include <cstring>

#include "device/connection.hpp"
#include "device/residency.hpp"
#include "support/fork.hpp"
#include "support/memory.hpp"
#include "support/settings.hpp"

namespace bitgb {

std::atomic<bool> detail::device_enabled{false};

namespace gpu {
namespace {

constexpr const char* kDriver = "libcuda.so.1";
constexpr const char* kPluginName = "libbitgb_cuda.so";

constexpr const char* kAfterFork = "CUDA does not work in the child of a fork";

struct State {
  BuildMutex mutex;
  DeviceRef device;
  char reason[sizeof(Failure::text)] = "the library is not initialised";
  bool said_no_memory = false;
  bool watches_forks = false;
  // These are read without the mutex.
  std::atomic<bool> connected{false};
  std::atomic<bool> forked{false};
  std::atomic<bool> cusparse_failed{false};
  std::atomic<double> forgone{0};
};

// Never destroyed: at exit, CUDA may be gone before we are.
union Immortal {
  constexpr Immortal() : state() {}
  Immortal(const Immortal&) = delete;
  Immortal& operator=(const Immortal&) = delete;
  ~Immortal() {}  // NOLINT(modernize-use-equals-default): a union's default would be deleted
  State state;
};
constinit Immortal immortal;

State& state() { return immortal.state; }

[[noreturn, gnu::format(printf, 2, 3)]] void refuse(Status status, const char* format, ...) {
  Failure failure{status, {}};
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(failure.text, sizeof failure.text, format, arguments);
  va_end(arguments);
  throw Failure(failure);
}

// A plug-in that the user names is trusted to know whether it needs a driver.
void require_driver() {
  if (is_forked()) refuse(Status::Absent, "%s", kAfterFork);
  if (settings().cuda_plugin[0] != '\0') return;
  if (dlopen(kDriver, RTLD_LAZY | RTLD_LOCAL) == nullptr) {
    refuse(Status::Absent, "there is no CUDA driver (%s)", kDriver);
  }
}

void* open_library() {
  char beside[sizeof(Settings::cuda_plugin)];
  const char* path = settings().cuda_plugin;
  if (*path == '\0') {
    Dl_info self{};
    const char* folder = dladdr(&detail::device_enabled, &self) != 0 ? self.dli_fname : "";
    const char* slash = std::strrchr(folder, '/');
    const int length = slash != nullptr ? static_cast<int>(slash - folder) + 1 : 0;
    std::snprintf(beside, sizeof beside, "%.*s%s", length, folder, kPluginName);
    path = beside;
  }
  void* library = dlopen(path, RTLD_NOW | RTLD_LOCAL);  // for good: CUDA cannot be unloaded
  if (library == nullptr) refuse(Status::Unusable, "the plug-in does not load: %s", dlerror());
  return library;
}

void after_fork_in_child() {
  state().forked = true;
  detail::device_enabled = false;
  Cache::after_fork();
}

// Handlers that are registered later prepare earlier, so ours runs while the library's own locks
// are still free.
void watch_forks(State& now) {
  if (now.watches_forks) return;
  if (pthread_atfork(Cache::before_fork, Cache::after_fork, after_fork_in_child) != 0) {
    refuse(Status::Unusable, "the handlers for fork cannot be registered");
  }
  now.watches_forks = true;
}

const Plugin& load_plugin(State& now) {
  require_driver();
  watch_forks(now);
  const auto entry =
      reinterpret_cast<decltype(&bitgb_gpu_plugin)>(dlsym(open_library(), "bitgb_gpu_plugin"));
  const Plugin* plugin = entry != nullptr ? entry(kInterfaceVersion) : nullptr;
  if (plugin == nullptr) {
    refuse(Status::Unusable, "the plug-in was not built with this version of the library");
  }
  return *plugin;
}

void disable(State& now, const char* reason) {
  detail::device_enabled = false;
  now.connected = false;
  now.device = nullptr;
  std::snprintf(now.reason, sizeof now.reason, "%s", reason);
}

bool lacks_room(const Failure& failure) {
  return failure.status == Status::NoMemory || failure.status == Status::TooLarge;
}

void say_why(const Failure& failure) {
  if (failure.status == Status::Absent) return;
  std::fprintf(stderr, "Bit-GraphBLAS: the CPU takes over from the GPU: %s\n", failure.text);
}

void open_forced(State& now) {
  try {
    const Plugin& plugin = load_plugin(now);
    if (now.device == nullptr || &now.device->plugin() != &plugin) {
      now.device = make_shared<Device>(plugin);
    }
  } catch (const Failure& failure) {
    fail(GrB_INVALID_VALUE, "BITGB_DEVICE is cuda, but %s", failure.text);
  }
}

}  // namespace

void raise(const Failure& failure) {
  fail(lacks_room(failure) ? GrB_OUT_OF_MEMORY : GrB_PANIC, "the GPU failed: %s", failure.text);
}

Device::Device(const Plugin& plugin) : plugin_(plugin) { call(&Plugin::open, name_, sizeof name_); }

void Device::throw_failure(Status status) const {
  refuse(status, "%s", is_forked() ? kAfterFork : plugin_.error());
}

bool is_forked() { return state().forked.load(std::memory_order_relaxed); }
bool is_connected() { return state().connected.load(std::memory_order_relaxed); }
bool has_cusparse() { return !state().cusparse_failed.load(std::memory_order_relaxed); }
double forgo(double seconds) { return state().forgone += seconds; }

bool is_forced() { return settings().device.load(std::memory_order_relaxed) == DeviceChoice::Cuda; }

DeviceRef connect() {
  State& now = state();
  const std::lock_guard lock(now.mutex);
  if (is_forked()) disable(now, kAfterFork);
  if (now.device != nullptr || !may_use_device()) return now.device;
  try {
    now.device = make_shared<Device>(load_plugin(now));
    now.connected = true;
  } catch (const Failure& failure) {
    say_why(failure);
    disable(now, failure.text);
  }
  return now.device;
}

void give_up(const Failure& failure) {
  State& now = state();
  if (failure.status == Status::NoCusparse) {
    if (!now.cusparse_failed.exchange(true)) say_why(failure);
    return;
  }
  if (is_forced()) raise(failure);
  const std::lock_guard lock(now.mutex);
  if (lacks_room(failure)) {
    if (!std::exchange(now.said_no_memory, true)) say_why(failure);
  } else if (may_use_device()) {
    say_why(failure);
    disable(now, failure.text);
  }
}

}  // namespace gpu

void start_device() {
  gpu::State& now = gpu::state();
  const std::lock_guard lock(now.mutex);
  if (settings().device == DeviceChoice::Cpu) return gpu::disable(now, "BITGB_DEVICE is cpu");
  if (gpu::is_forced()) {
    gpu::open_forced(now);
  } else {
    try {
      gpu::require_driver();
    } catch (const gpu::Failure& failure) {
      return gpu::disable(now, failure.text);
    }
    now.device = nullptr;
  }
  now.connected = now.device != nullptr;
  now.said_no_memory = false;
  now.cusparse_failed = false;
  now.forgone = 0;
  detail::device_enabled = true;
}

void stop_device() noexcept {
  gpu::State& now = gpu::state();
  const std::lock_guard lock(now.mutex);
  gpu::disable(now, "the library is not initialised");
}

void device_status(char* text, size_t capacity) {
  const gpu::DeviceRef device = gpu::connect();
  gpu::State& now = gpu::state();
  const std::lock_guard lock(now.mutex);
  std::snprintf(text, capacity, "%s%s",
                device != nullptr ? "" : "none: ", device != nullptr ? device->name() : now.reason);
}

}  // namespace bitgb
