// Scratch memory that outlives a call.
#include <thread>

#include "cpu/graphs.hpp"
#include "harness/allocator.hpp"
#include "harness/catch.hpp"

TEST_CASE("threads that multiply in turn share one accumulator") {
  constexpr GrB_Index kSize = 200000;
  const auto a = products::band(kSize, 1);
  const auto x = test::new_vector(GrB_FP64, kSize);
  OK(GrB_Vector_setElement_FP64(x, 2, 5));
  OK(GrB_Vector_setElement_FP64(x, 3, 900));
  const auto bytes_of_a_new_thread = [&] {
    const auto y = test::new_vector(GrB_FP64, kSize);
    const test::AllocationWatch watch;
    std::thread([&] { GrB_vxm(y, nullptr, nullptr, GxB_PLUS_FIRST_FP64, x, a, nullptr); }).join();
    CHECK(test::nvals(y) >= 4);
    return watch.bytes();
  };
  bytes_of_a_new_thread();
  for (int turn = 0; turn < 4; ++turn) CHECK(bytes_of_a_new_thread() < kSize);
}
