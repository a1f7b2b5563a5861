// Types and operators that a program gives only as C source. They are compiled when they are made,
// so no operation ever waits for a compiler, or fails for want of one.
//
// The codes are SuiteSparse's. GxB_JIT_ERROR says that compiling or loading failed. Where it was
// not tried, for want of a source or of leave from GxB_JIT_C_CONTROL, the code is that for a size
// of 0 or for a null function.
#pragma once

#include "algebra/operators.hpp"

namespace bitgb::jit {

size_t size_of_type(SourceText type);
// The operator needs its kind, its types and its source.
CompiledLoops compile_operator(const Operator& op);

// For init and finalize: gives the options their defaults, and frees all memory.
void reset() noexcept;

}  // namespace bitgb::jit
