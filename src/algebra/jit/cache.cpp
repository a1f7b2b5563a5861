// Processes share the folder with no lock. Each builds in a work folder of its own and renames the
// result into place, so two that miss at once only do the same work twice.
#include "algebra/jit/cache.hpp"

#include <sys/utsname.h>

#include <cstdio>
#include <optional>

#include "algebra/jit/compiler.hpp"
#include "algebra/jit/settings.hpp"

namespace bitgb::jit {
namespace {

// SuiteSparse keeps c, lib, src and tmp under the same cache path.
constexpr std::string_view kSubfolder = "/bitgb";

// FNV-1a in 128 bits. It need only withstand chance: whoever supplies a source runs code anyway.
Key hash_of(std::string_view bytes) {
  constexpr Key kPrime = Key{1} << 88 | 0x13b;
  Key hash = Key{0x6c62272e07bb0142} << 64 | 0x62b821756295c58d;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * kPrime;
  return hash;
}

// The source holds the preface, the operands' types and the loops, so it stands for this version of
// the library too.
Key key_of(const Compiler& compiler, const Text& source) {
  utsname system{};
  uname(&system);
  return hash_of(joined(system.machine, "\n", compiler.identity(), source));
}

// The place of one module in the cache.
class CacheEntry {
 public:
  CacheEntry(const char* name, Key key, bool create) : name_(name), key_(key) {
    const char* path = settings().cache_path;
    objection_ = objection_to([&] {
      if (*path == '\0') fail(GxB_JIT_ERROR, "GxB_JIT_CACHE_PATH is empty");
      folder_ = private_folder(joined(path, kSubfolder), create);
    });
  }

  // Empty if the cache cannot be used, and then objection() says why.
  const Text& folder() const { return folder_; }
  const Text& objection() const { return objection_; }

  // The key does not cover headers of the program's own. So a module that includes any has a file
  // name that says so, and is used only where it cannot be compiled afresh.
  Text file(bool has_own_headers) const {
    char digits[33];
    std::snprintf(digits, sizeof digits, "%016" PRIx64 "%016" PRIx64,
                  static_cast<uint64_t>(key_ >> 64), static_cast<uint64_t>(key_));
    return joined(folder_, "/", name_, "-", digits, has_own_headers ? "-headers.so" : ".so");
  }

  // Null if the file is missing, damaged, or not to be trusted.
  Module load(bool has_own_headers) {
    if (folder_.empty()) return nullptr;
    const Text path = file(has_own_headers);
    Module module = nullptr;
    if (is_private_file(path)) objection_ = objection_to([&] { module = load_module(key_, path); });
    return module;
  }

 private:
  const char* name_;
  Key key_;
  Text folder_;
  Text objection_;
};

void log_uncached(const char* name, const Text& objection) {
  if (!objection.empty()) write_to_error_log(joined(name, " is not cached: ", objection, "\n"));
}

// Where the cache cannot be used, the module is built in a temporary folder, and lasts as long as
// the process.
Module build(const char* name, Key key, const Text& source, const Compiler& compiler,
             const CacheEntry& entry) {
  std::optional<WorkFolder> work;
  Text objection = entry.objection();
  if (!entry.folder().empty()) objection = objection_to([&] { work.emplace(entry.folder()); });
  log_uncached(name, objection);
  const bool caches = work.has_value();
  for (const char* parent : {environment_variable("TMPDIR"), "/tmp"}) {
    if (work.has_value() || parent == nullptr) continue;
    objection += joined("; ", objection_to([&] { work.emplace(parent); }));
  }
  if (!work.has_value()) {
    fail(GxB_JIT_ERROR, "there is no folder to compile %s in: %s", name, objection.c_str());
  }

  const Compiled compiled = compiler.compile(name, source, *work);
  Module module = load_module(key, compiled.library);
  if (caches) {
    const Text file = entry.file(compiled.has_own_headers);
    log_uncached(name, objection_to([&] { publish_file(compiled.library, file); }));
  }
  return module;
}

[[noreturn]] void refuse_at(int control, GrB_Info refusal, const char* name,
                            const Text& detail = {}) {
  constexpr const char* kLevels[]{"OFF", "PAUSE", "RUN", "LOAD"};
  fail(refusal,
       "%s is given only as C source and must be compiled, but GxB_JIT_C_CONTROL is GxB_JIT_%s%s%s",
       name, kLevels[control], detail.empty() ? "" : "; as for the cache, ", detail.c_str());
}

}  // namespace

Module module_for(const char* name, const Text& source, GrB_Info refusal) {
  const int control = settings().control;
  if (control < GxB_JIT_RUN) refuse_at(control, refusal, name);
  const Compiler compiler;
  const Key key = key_of(compiler, source);
  if (Module module = loaded_module(key)) return module;
  if (control < GxB_JIT_LOAD) refuse_at(control, refusal, name);

  CacheEntry entry(name, key, control == GxB_JIT_ON);
  if (Module module = entry.load(false)) return module;
  if (control == GxB_JIT_ON) return build(name, key, source, compiler, entry);
  if (Module module = entry.load(true)) return module;
  refuse_at(control, refusal, name, entry.objection());
}

}  // namespace bitgb::jit
