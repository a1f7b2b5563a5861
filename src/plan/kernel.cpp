#include "plan/kernel.hpp"

#include <strings.h>

#include <atomic>

#include "support/error.hpp"

namespace bitgb {
namespace {

#define BITGB_TRAITS(id, name, method, on_tiles) {name, Method::method, on_tiles},
constexpr KernelTraits kKernels[] = {BITGB_KERNELS(BITGB_TRAITS)};

std::atomic<Kernel> kernel_setting{Kernel::None};

}  // namespace

const KernelTraits& traits_of(Kernel kernel) { return kKernels[static_cast<size_t>(kernel)]; }

Kernel forced_kernel() { return kernel_setting.load(std::memory_order_relaxed); }

void force_kernel(const char* name) {
  for (uint8_t at = 0; Kernel{at} != Kernel::SpgemmCusparse; ++at) {
    if (strcasecmp(name, at == 0 ? "auto" : kKernels[at].name) != 0) continue;
    kernel_setting = Kernel{at};
    return;
  }
  fail(GrB_INVALID_VALUE,
       "BITGB_KERNEL is \"%.60s\"; it must be auto or a CPU kernel's name, such as spmv-csr", name);
}

}  // namespace bitgb
