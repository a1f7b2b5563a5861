// The C file that is compiled for a type or an operator.
#pragma once

#include "algebra/jit/text.hpp"
#include "algebra/operators.hpp"

namespace bitgb::jit {

// What the files export.
inline constexpr const char* kSizeSymbol = "bitgb_size";  // a size_t
inline constexpr const char* kLoopSymbol = "bitgb_loop";  // CompiledLoops::loop
inline constexpr const char* kFoldSymbol = "bitgb_fold";  // CompiledLoops::fold

// Each type and operator here has a name, and a definition unless it is built in. A name that is
// no C identifier is GxB_JIT_ERROR.
Text type_source(SourceText type);
Text operator_source(const Operator& op);

// Whether a file has the word omp, as a pragma does, or a name that begins with omp_.
bool uses_openmp(std::string_view source);
// Whether the operator's file has a fold: it does if the operator could make a monoid.
bool has_fold(const Operator& op);

}  // namespace bitgb::jit
