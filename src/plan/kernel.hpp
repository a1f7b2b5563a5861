// The name of every kernel that a product can take. cpu/FAMILY/kernels.hpp says when each wins.
#pragma once

#include <cstdint>

namespace bitgb {

enum class Kernel : uint8_t {
  None,  // the result is empty
  // A vector times a structure: plan/vector_plan.cpp.
  SpmvCsr,
  SpmvCsrGather,
  SpmvCsrRegular,
  SpmvCsrTiny,
  SpmvSell,
  SpmvB2sr,
  SpmspvCsr,
  SpmspvCsrDense,
  SpmspvCsrMap,
  SpmspvB2sr,
  SpmmByVector,
  // A structure times a structure: plan/pattern_plan.cpp.
  SpgemmMaskedDot,
  SpgemmMaskedSaxpy,
  SpgemmSymbolic,
  SpgemmSymbolicWords,
  SpgemmB2srDot,
  SpgemmB2srSaxpy,
  SpgemmB2srSum,
  // Anything else: plan/valued_plan.cpp.
  SpmvValued,
  SpmspvValued,
  SpmmDense,
  SpgemmDot,
  SpgemmSaxpySpa,
  SpgemmSaxpyHash,
  SpgemmUniform,
  SpgemmCusparse,  // only on the GPU
};

inline bool takes_vector(Kernel k) { return k >= Kernel::SpmvCsr && k <= Kernel::SpmmByVector; }
inline bool takes_patterns(Kernel k) { return k > Kernel::SpmmByVector && k < Kernel::SpmvValued; }
inline bool takes_values(Kernel k) { return k >= Kernel::SpmvValued; }

// Pull and Dot read the right operand by column, and Push and Saxpy by row.
enum class Method : uint8_t { None, Pull, Push, Dot, Saxpy };

struct KernelTraits {
  const char* name;
  Method method;
  bool on_tiles = false;
};
const KernelTraits& traits_of(Kernel kernel);

// The kernel that BITGB_KERNEL names, or None. Every product that it can run takes it.
Kernel forced_kernel();
// "auto" forces none. An unknown name is GrB_INVALID_VALUE.
void force_kernel(const char* name);

}  // namespace bitgb
