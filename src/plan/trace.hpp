// A line for each product, on stderr under BITGB_TRACE and to a caller's function.
#pragma once

#include <array>

#include "cpu/primitives/product.hpp"
#include "cpu/primitives/vector_product.hpp"
#include "plan/kernel.hpp"

namespace bitgb {

using TraceFunction = void (*)(const char* line, void* context);
void set_trace_function(TraceFunction function, void* context);

bool is_tracing();

// How a product ran. Its line starts "OPERATION DEVICE FORMAT SCHEME KERNEL".
struct Route {
  Kernel kernel;
  const char* scheme;
  const char* reason;
  unsigned tile_size = 0;         // 0 for CSR
  Kernel of_rows = Kernel::None;  // for spmm-by-vector, the kernel that its rows took
  // How many blocks of 64 rows took the gather, or the unrolled loop.
  Index blocks = 0;
};

// Both do nothing unless is_tracing().
void trace(const char* operation, const Route& route, const Product& product);
void trace_on_device(const char* operation, const Route& route, bool masked,
                     std::array<Index, 3> dimensions);

inline const char* name_of(Scheme scheme) {
  return std::array{"bin-bin-bin", "bin-bin-full", "bin-full-full"}[static_cast<size_t>(scheme)];
}

}  // namespace bitgb
