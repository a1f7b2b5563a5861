// The CUDA driver's contexts, as its documentation describes them: each thread has a stack of them,
// each device has a primary one that the runtime uses, and none survives a fork.
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <deque>
#include <string_view>

#include "emulator/machine.hpp"
#include "platform.hpp"

namespace emulator {
namespace {

constexpr int kInvalidContext = 201;

// Never destroyed: a program may free a matrix while it exits.
std::deque<Context>& contexts = *new std::deque<Context>;
thread_local const Context* current_contexts[8];
thread_local int depth = 0;

const Context* plugins_context = nullptr;
const Context* last_working = nullptr;
pid_t driver_process = 0;

const Context* make_context(int device, bool is_primary) {
  ++totals.contexts_made;
  return &contexts.emplace_back(Context{device, is_primary, true});
}

// A real driver may hang or crash there, so no error is too harsh.
void require_own_process() {
  if (driver_process == getpid()) return;
  std::fputs("emulator: the child of a fork calls its parent's driver\n", stderr);
  std::abort();
}

int init(unsigned /*flags*/) {
  if (driver_process == 0) driver_process = getpid();
  require_own_process();
  return 0;
}

int current_device(int* device) {
  if (depth == 0) return kInvalidContext;
  *device = current_context()->device;
  return 0;
}

int create(const void** context, unsigned /*flags*/, int device) {
  *context = plugins_context = create_context(device);
  return 0;
}

int destroy(void* context) {
  require_own_process();
  static_cast<Context*>(context)->is_alive = false;
  plugins_context = nullptr;
  return 0;
}

int push(void* handle) {
  require_own_process();
  const auto* context = static_cast<const Context*>(handle);
  if (context == nullptr || !context->is_alive) return kInvalidContext;
  current_contexts[depth++] = context;
  return 0;
}

int pop(const void** context) {
  if (depth == 0) return kInvalidContext;
  *context = current_contexts[--depth];
  return 0;
}

}  // namespace

const Context* current_context() { return depth != 0 ? current_contexts[depth - 1] : nullptr; }
const Context* working_context() { return last_working; }
void leave_contexts() { depth = 0; }

const Context* create_context(int device) {
  return current_contexts[depth++] = make_context(device, false);
}

const Context* set_device(int device) {
  if (depth == 0) depth = 1;
  for (const Context& context : contexts) {
    if (context.is_alive && context.is_primary && context.device == device) {
      return current_contexts[depth - 1] = &context;
    }
  }
  return current_contexts[depth - 1] = make_context(device, true);
}

void reset_device(int device) {
  for (Context& context : contexts) {
    if (context.is_primary && context.device == device) context.is_alive = false;
  }
}

void require_context() {
  if (plugins_context == nullptr) return;
  last_working = current_context();
  if (last_working != plugins_context) misuse("the device works outside the plug-in's context");
}

}  // namespace emulator

void* bitgb::gpu::platform::driver_function(const char* name) {
  const std::string_view wanted = name;
  if (wanted == "cuInit") return reinterpret_cast<void*>(emulator::init);
  if (wanted == "cuCtxGetDevice") return reinterpret_cast<void*>(emulator::current_device);
  if (wanted == "cuCtxCreate_v2") return reinterpret_cast<void*>(emulator::create);
  if (wanted == "cuCtxDestroy_v2") return reinterpret_cast<void*>(emulator::destroy);
  if (wanted == "cuCtxPushCurrent_v2") return reinterpret_cast<void*>(emulator::push);
  if (wanted == "cuCtxPopCurrent_v2") return reinterpret_cast<void*>(emulator::pop);
  return nullptr;
}
