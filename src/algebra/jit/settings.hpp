// The GxB_JIT_ options of GrB_GLOBAL.
#pragma once

#include "graphblas/constants.h"
#include "support/option.hpp"

namespace bitgb::jit {

struct Settings {
  Option<int> control{GxB_JIT_ON};
  TextOption compiler{"cc"};
  // Definitions written for SuiteSparse count on the names of C11 and POSIX alone, and on integers
  // that wrap. Without fused multiply-adds, an operator rounds alike in each loop that inlines it.
  TextOption compiler_flags{
      "-std=c11 -pthread -O3 -DNDEBUG -fwrapv -fno-math-errno -ffp-contract=off"};
  TextOption linker_flags{"-shared"};
  TextOption libraries{"-lm"};
  TextOption preface;
  TextOption error_log;
  PathOption cache_path;

  // These are only read back.
  Option<bool> use_cmake;
  TextOption cmake_libraries;
  TextOption cuda_preface;
};

Settings& settings();
// The string behind a field of GrB_GLOBAL. Null for any other field.
TextOption* text_setting(int field);
// Gives each option its default, and the cache's path from the environment.
void reset_settings() noexcept;

// Null if the variable is unset or empty, or the program is set-user-ID and cannot trust it.
const char* environment_variable(const char* name);

}  // namespace bitgb::jit
