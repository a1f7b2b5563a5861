#include "algebra/jit/settings.hpp"

#include <cstdlib>

namespace bitgb::jit {
namespace {

constinit Settings current;

struct TextField {
  int field;
  TextOption* option;
};

constexpr TextField kTextFields[]{
    {GxB_JIT_C_COMPILER_NAME, &current.compiler},
    {GxB_JIT_C_COMPILER_FLAGS, &current.compiler_flags},
    {GxB_JIT_C_LINKER_FLAGS, &current.linker_flags},
    {GxB_JIT_C_LIBRARIES, &current.libraries},
    {GxB_JIT_C_PREFACE, &current.preface},
    {GxB_JIT_ERROR_LOG, &current.error_log},
    {GxB_JIT_CACHE_PATH, &current.cache_path},
    {GxB_JIT_C_CMAKE_LIBS, &current.cmake_libraries},
    {GxB_JIT_CUDA_PREFACE, &current.cuda_preface},
};

void reset_cache_path() noexcept {
  if (const char* path = environment_variable("GRAPHBLAS_CACHE_PATH")) {
    current.cache_path.reset(path);
  } else if (const char* caches = environment_variable("XDG_CACHE_HOME")) {
    current.cache_path.reset(caches, "/bit-graphblas");
  } else if (const char* home = environment_variable("HOME")) {
    current.cache_path.reset(home, "/.cache/bit-graphblas");
  } else {
    current.cache_path.reset();
  }
}

}  // namespace

Settings& settings() { return current; }

TextOption* text_setting(int field) {
  for (const TextField& text : kTextFields) {
    if (text.field == field) return text.option;
  }
  return nullptr;
}

void reset_settings() noexcept {
  current.control = GxB_JIT_ON;
  current.use_cmake = false;
  for (const TextField& text : kTextFields) text.option->reset();
  reset_cache_path();
}

const char* environment_variable(const char* name) {
  const char* value = secure_getenv(name);
  return value != nullptr && *value != '\0' ? value : nullptr;
}

}  // namespace bitgb::jit
