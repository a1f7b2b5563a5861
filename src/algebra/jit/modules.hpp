// The compiled files that this process has loaded. None is ever unloaded, since an operator keeps
// pointers into its own.
#pragma once

#include "algebra/jit/text.hpp"

namespace bitgb::jit {

// A hash of all that went into a module.
using Key = __uint128_t;

// A handle from dlopen.
using Module = void*;

// Null if none was loaded under this key since GrB_init.
Module loaded_module(Key key);
// Both fail with GxB_JIT_ERROR and the dynamic linker's words.
Module load_module(Key key, const Text& path);
void* symbol_in(Module module, const char* name);
// Frees the record of what is loaded.
void forget_modules() noexcept;

}  // namespace bitgb::jit
