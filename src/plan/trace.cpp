#include "plan/trace.hpp"

#include <cstdarg>
#include <cstdio>
#include <cstring>

#include "support/isa.hpp"
#include "support/settings.hpp"

namespace bitgb {
namespace {

TraceFunction listener = nullptr;
void* listener_context = nullptr;

class Line {
 public:
  Line(const char* operation, const char* device, const Route& route, bool masked) {
    constexpr std::array kMethods{"none", "pull", "push", "dot", "saxpy"};
    const Kernel innermost = route.of_rows != Kernel::None ? route.of_rows : route.kernel;
    const char* rows = innermost == Kernel::SpmvSell ? "csr-slices" : "csr";
    add("%s %s %s", operation, device, route.tile_size != 0 ? "b2sr" : rows);
    if (route.tile_size != 0) add("-%u", route.tile_size);
    add(" %s %s %s%s", route.scheme, traits_of(route.kernel).name,
        kMethods[static_cast<size_t>(traits_of(innermost).method)], masked ? " masked" : "");
  }

  [[gnu::format(printf, 2, 3)]] void add(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = std::strlen(text_);
    std::vsnprintf(text_ + length, sizeof text_ - length, format, arguments);
    va_end(arguments);
  }

  void end(const char* reason) {
    add(": %s", reason);
    if (settings().trace) std::fprintf(stderr, "%s\n", text_);
    if (listener != nullptr) listener(text_, listener_context);
  }

 private:
  char text_[320] = "";
};

}  // namespace

void set_trace_function(TraceFunction function, void* context) {
  listener = function;
  listener_context = context;
}

bool is_tracing() {
  return listener != nullptr || settings().trace.load(std::memory_order_relaxed);
}

void trace(const char* operation, const Route& route, const Product& product) {
  if (!is_tracing()) return;
  Line line(operation, "cpu", route, static_cast<bool>(product.mask));
  line.add(" %s, %" PRIu64 "x%" PRIu64 "x%" PRIu64 " with %" PRIu64 " and %" PRIu64 " entries",
           isa_name(isa_in_use()), product.rows(), product.inner(), product.cols(),
           product.left.nvals(), product.right.nvals());
  if (route.blocks != 0) line.add(", %" PRIu64 " blocks", route.blocks);
  line.end(route.reason);
}

void trace_on_device(const char* operation, const Route& route, bool masked,
                     std::array<Index, 3> dimensions) {
  if (!is_tracing()) return;
  Line line(operation, "cuda", route, masked);
  line.add(", %" PRIu64 "x%" PRIu64 "x%" PRIu64, dimensions[0], dimensions[1], dimensions[2]);
  line.end(route.reason);
}

}  // namespace bitgb
