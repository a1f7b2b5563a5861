// The name of every kernel that a product can take. cpu/FAMILY/kernels.hpp says when each wins.
#pragma once

#include <cstdint>

namespace bitgb {

// Enumerator, name, method, and whether it reads tiles.
#define BITGB_KERNELS(X)                                             \
  X(None, "none", None, false)                                       \
  /* A vector times a structure: vector_plan.cpp. */                 \
  X(SpmvCsr, "spmv-csr", Pull, false)                                \
  X(SpmvCsrGather, "spmv-csr-gather", Pull, false)                   \
  X(SpmvCsrRegular, "spmv-csr-regular", Pull, false)                 \
  X(SpmvCsrListed, "spmv-csr-listed", Pull, false)                   \
  X(SpmvSell, "spmv-sell", Pull, false)                              \
  X(SpmvB2sr, "spmv-b2sr", Pull, true)                               \
  X(SpmspvCsr, "spmspv-csr", Push, false)                            \
  X(SpmspvCsrDense, "spmspv-csr-dense", Push, false)                 \
  X(SpmspvCsrMap, "spmspv-csr-map", Push, false)                     \
  X(SpmspvB2sr, "spmspv-b2sr", Push, true)                           \
  X(SpmmByVector, "spmm-by-vector", None, false)                     \
  /* A thin matrix times a structure, in one pass: spmm_plan.cpp. */ \
  X(SpmmBitsPull, "spmm-bits-pull", Pull, false)                     \
  X(SpmmBitsPush, "spmm-bits-push", Push, false)                     \
  X(SpmmFeatures, "spmm-features", Pull, false)                      \
  /* A structure times a structure: pattern_plan.cpp. */             \
  X(SpgemmMaskedDot, "spgemm-masked-dot", Dot, false)                \
  X(SpgemmMaskedSaxpy, "spgemm-masked-saxpy", Saxpy, false)          \
  X(SpgemmSymbolic, "spgemm-symbolic", Saxpy, false)                 \
  X(SpgemmSymbolicWords, "spgemm-symbolic-words", Saxpy, false)      \
  X(SpgemmB2srDot, "spgemm-b2sr-dot", Dot, true)                     \
  X(SpgemmB2srSaxpy, "spgemm-b2sr-saxpy", Saxpy, true)               \
  X(SpgemmB2srSum, "spgemm-b2sr-sum", Saxpy, true)                   \
  /* Anything else: valued_plan.cpp. The last is only on the GPU. */ \
  X(SpmvValued, "spmv-valued", Pull, false)                          \
  X(SpmvValuedSegmented, "spmv-valued-segmented", Pull, false)       \
  X(SpmspvValuedDense, "spmspv-valued-dense", Push, false)           \
  X(SpmspvValuedBuckets, "spmspv-valued-buckets", Push, false)       \
  X(SpmspvValued, "spmspv-valued", Push, false)                      \
  X(SpmmDense, "spmm-dense", Saxpy, false)                           \
  X(SpgemmDot, "spgemm-dot", Dot, false)                             \
  X(SpgemmSaxpySpa, "spgemm-saxpy-spa", Saxpy, false)                \
  X(SpgemmSaxpyHash, "spgemm-saxpy-hash", Saxpy, false)              \
  X(SpgemmDiagonal, "spgemm-diagonal", None, false)                  \
  X(SpgemmUniform, "spgemm-uniform", None, false)                    \
  X(SpgemmCusparse, "spgemm-cusparse", Saxpy, false)

#define BITGB_ENUMERATOR(id, name, method, on_tiles) id,
enum class Kernel : uint8_t { BITGB_KERNELS(BITGB_ENUMERATOR) };

inline bool takes_vector(Kernel k) { return k >= Kernel::SpmvCsr && k <= Kernel::SpmmByVector; }
inline bool takes_patterns(Kernel k) { return k > Kernel::SpmmFeatures && k < Kernel::SpmvValued; }
inline bool takes_values(Kernel k) { return k >= Kernel::SpmvValued; }

// Pull and Dot read the right operand by column, and Push and Saxpy by row.
enum class Method : uint8_t { None, Pull, Push, Dot, Saxpy };

struct KernelTraits {
  const char* name;
  Method method;
  bool on_tiles;
};
const KernelTraits& traits_of(Kernel kernel);

// The kernel that BITGB_KERNEL names, or None. Every product that it can run takes it.
Kernel forced_kernel();
// "auto" forces none. An unknown name is GrB_INVALID_VALUE.
void force_kernel(const char* name);

}  // namespace bitgb
