#include "algebra/jit/modules.hpp"

#include <dlfcn.h>
#include <pthread.h>

#include <atomic>
#include <mutex>

namespace bitgb::jit {
namespace {

// A node of a list that only grows at its head, and so is read with no lock. The key is in halves
// because a program's allocator need not align to 16 bytes.
struct Loaded {
  uint64_t key_high;
  uint64_t key_low;
  Module module;
  Loaded* next;
};

std::atomic<Loaded*> loaded_list{nullptr};

// A child that is forked in the middle of dlopen gets the dynamic linker's lists half changed. So
// fork waits for this mutex, and both processes release it.
std::mutex linker_mutex;
void hold_linker() { linker_mutex.lock(); }
void release_linker() { linker_mutex.unlock(); }
[[gnu::constructor]] void make_fork_wait_for_linker() {
  pthread_atfork(hold_linker, release_linker, release_linker);
}

template <class Call>
void* ask_linker(Call call) {
  const std::lock_guard lock(linker_mutex);
  void* result = call();
  if (result == nullptr) fail(GxB_JIT_ERROR, "the compiled code does not load: %s", dlerror());
  return result;
}

}  // namespace

Module loaded_module(Key key) {
  for (const Loaded* entry = loaded_list; entry != nullptr; entry = entry->next) {
    if ((Key{entry->key_high} << 64 | entry->key_low) == key) return entry->module;
  }
  return nullptr;
}

Module load_module(Key key, const Text& path) {
  Owned<Loaded> entry = make_owned<Loaded>();
  Module module = ask_linker([&] { return dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL); });
  *entry = {static_cast<uint64_t>(key >> 64), static_cast<uint64_t>(key), module, loaded_list};
  Loaded* head = entry.release();
  while (!loaded_list.compare_exchange_weak(head->next, head)) {
  }
  return module;
}

void* symbol_in(Module module, const char* name) {
  return ask_linker([&] { return dlsym(module, name); });
}

void forget_modules() noexcept {
  for (Loaded* entry = loaded_list.exchange(nullptr); entry != nullptr;) {
    Destroy{}(std::exchange(entry, entry->next));
  }
}

}  // namespace bitgb::jit
