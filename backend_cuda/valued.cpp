// Products of matrices with values, by cuSPARSE. It is hundreds of megabytes that most programs
// never need, so it is loaded and tested by the first such product. The bit kernels do without it.
#include <optional>

#include "operations.hpp"

namespace bitgb::gpu {
namespace {

bool is_tested = false;
std::optional<Stop> refusal;

// Remembers a failure of cuSPARSE itself, unlike a lack of memory or a fault of the device.
template <class Work>
auto with_cusparse(Work work) {
  if (refusal) throw Stop(*refusal);
  try {
    if (!is_tested) {
      platform::open_cusparse();
      test_cusparse();
      is_tested = true;
    }
    return work();
  } catch (const Stop& failure) {
    if (failure.status == Status::NoCusparse) refusal = failure;
    throw;
  }
}

}  // namespace

void spmv(const Csr& a, bool transposed, const void* x, void* y) {
  const size_t length = transposed ? a.pattern.cols : a.pattern.rows;
  const size_t bytes =
      value_capacity(length, a.kind == Kind::FP32 ? sizeof(float) : sizeof(double));
  with_cusparse([&] {
    flush_updates({{fill_of(y, bytes)}});
    platform::spmv(a, transposed, x, y);
  });
}

Csr spgemm(const Csr& left, const Csr& right) {
  using platform::SpgemmMemory;
  return with_cusparse([&] {
    for (const SpgemmMemory memory : {SpgemmMemory::Most, SpgemmMemory::Less}) {
      try {
        return platform::spgemm(left, right, memory);
      } catch (const Stop& failure) {
        if (failure.status != Status::NoMemory) throw;
      }
    }
    return platform::spgemm(left, right, SpgemmMemory::Least);
  });
}

void forget_cusparse() noexcept {
  is_tested = false;
  refusal.reset();
}

}  // namespace bitgb::gpu
