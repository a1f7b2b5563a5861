// Running the system's C compiler, and reporting what it says.
#pragma once

#include "algebra/jit/files.hpp"
#include "algebra/jit/process.hpp"

namespace bitgb::jit {

struct Compiled {
  Text library;          // the path of the shared library, in the work folder
  bool has_own_headers;  // whether the source included any that are not the system's
};

// The compiler and its flags as they were set at one moment, so that another thread cannot change
// them between the look in the cache and the build.
class Compiler {
 public:
  Compiler();

  // Differs between two compilers that might make different code of the same source.
  Text identity() const;
  // A failure is GxB_JIT_ERROR with the compiler's words. `name` is that of the type or operator.
  Compiled compile(const char* name, const Text& source, const WorkFolder& folder) const;

 private:
  Words before_source_;
  Words after_source_;
};

// Appends to the file that GxB_JIT_ERROR_LOG names, if it names one that can be written.
void write_to_error_log(std::string_view text);

}  // namespace bitgb::jit
