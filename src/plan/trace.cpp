#include "plan/trace.hpp"

#include <cstdarg>
#include <cstdio>

#include "support/isa.hpp"
#include "support/settings.hpp"

namespace bitgb {
namespace {

TraceFunction listener = nullptr;
void* listener_context = nullptr;

}  // namespace

void set_trace_function(TraceFunction function, void* context) {
  listener = function;
  listener_context = context;
}

bool is_tracing() {
  return listener != nullptr || settings().trace.load(std::memory_order_relaxed);
}

void trace(const char* format, ...) {
  char line[320];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  if (settings().trace) std::fprintf(stderr, "%s\n", line);
  if (listener != nullptr) listener(line, listener_context);
}

void trace(const Route& route, const Product& product) {
  if (!is_tracing()) return;
  char format[16] = "csr";
  if (route.sliced) std::snprintf(format, sizeof format, "csr-slices");
  if (route.tile_size != 0) std::snprintf(format, sizeof format, "b2sr-%u", route.tile_size);
  trace("%s cpu %s %s %s%s %s, %" PRIu64 "x%" PRIu64 "x%" PRIu64 " with %" PRIu64 " and %" PRIu64
        " entries: %s",
        route.operation, format, route.scheme, route.method, route.masked ? " masked" : "",
        isa_name(isa_in_use()), product.rows(), product.inner(), product.cols(),
        product.left.nvals(), product.right.nvals(), route.reason);
}

}  // namespace bitgb
