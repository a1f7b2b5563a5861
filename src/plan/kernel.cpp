#include "plan/kernel.hpp"

#include <strings.h>

#include <array>
#include <atomic>

#include "support/error.hpp"

namespace bitgb {
namespace {

constexpr auto kKernels = std::to_array<KernelTraits>({
    {"none", Method::None},
    {"spmv-csr", Method::Pull},
    {"spmv-csr-gather", Method::Pull},
    {"spmv-csr-regular", Method::Pull},
    {"spmv-csr-tiny", Method::Pull},
    {"spmv-sell", Method::Pull},
    {"spmv-b2sr", Method::Pull, true},
    {"spmspv-csr", Method::Push},
    {"spmspv-csr-dense", Method::Push},
    {"spmspv-csr-map", Method::Push},
    {"spmspv-b2sr", Method::Push, true},
    {"spmm-by-vector", Method::None},
    {"spgemm-masked-dot", Method::Dot},
    {"spgemm-masked-saxpy", Method::Saxpy},
    {"spgemm-symbolic", Method::Saxpy},
    {"spgemm-symbolic-words", Method::Saxpy},
    {"spgemm-b2sr-dot", Method::Dot, true},
    {"spgemm-b2sr-saxpy", Method::Saxpy, true},
    {"spgemm-b2sr-sum", Method::Saxpy, true},
    {"spmv-valued", Method::Pull},
    {"spmspv-valued", Method::Push},
    {"spmm-dense", Method::Saxpy},
    {"spgemm-dot", Method::Dot},
    {"spgemm-saxpy-spa", Method::Saxpy},
    {"spgemm-saxpy-hash", Method::Saxpy},
    {"spgemm-uniform", Method::None},
    {"spgemm-cusparse", Method::Saxpy},
});
static_assert(kKernels.size() == static_cast<size_t>(Kernel::SpgemmCusparse) + 1);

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
