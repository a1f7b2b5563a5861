// The one exception of the library. The C API turns it into a GrB_Info and a GrB_error text.
#pragma once

#include <cinttypes>

#include "graphblas/constants.h"

namespace bitgb {

using Index = GrB_Index;

// A half-open range of positions, such as those of a row in the arrays of CSR.
struct Extent {
  Index begin = 0;
  Index end = 0;
  Index size() const { return end - begin; }
};

// Holds its text inline, so that running out of memory can be reported.
struct Error {
  GrB_Info info;
  char text[1024];  // enough for a few lines from a compiler
};

[[noreturn, gnu::cold, gnu::format(printf, 2, 3)]] void fail(GrB_Info info, const char* format,
                                                             ...);

// Runs work whose result can be done without. False if it ran out of memory.
template <class Work>
bool if_memory_allows(Work&& work) {
  try {
    work();
    return true;
  } catch (const Error& error) {
    if (error.info != GrB_OUT_OF_MEMORY) throw;
    return false;
  }
}

}  // namespace bitgb
