// From a C file to loaded code, by the cheapest way that GxB_JIT_C_CONTROL allows: what this
// process has loaded, then the cache folder, then the compiler.
#pragma once

#include "algebra/jit/modules.hpp"

namespace bitgb::jit {

// `name` is that of the type or operator. If the control level forbids a step that is needed, the
// failure has the code `refusal`.
Module module_for(const char* name, const Text& source, GrB_Info refusal);

}  // namespace bitgb::jit
