// A line for each product, on stderr under BITGB_TRACE and to a caller's function.
#pragma once

#include "cpu/product.hpp"

namespace bitgb {

using TraceFunction = void (*)(const char* line, void* context);
void set_trace_function(TraceFunction function, void* context);

bool is_tracing();
// The line starts "OPERATION DEVICE FORMAT SCHEME", and ends with the reason for the choice.
[[gnu::format(printf, 1, 2)]] void trace(const char* format, ...);

// What ran a product on the CPU.
struct Route {
  const char* operation;
  unsigned tile_size;  // of the tiles that the kernel was given, or 0
  const char* scheme;
  const char* method;
  bool masked;
  const char* reason;
  bool sliced = false;
};

// Does nothing unless is_tracing().
void trace(const Route& route, const Product& product);

}  // namespace bitgb
