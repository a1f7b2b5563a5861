// Freed arrays are kept for a loop that asks for them again, and for no one else.
#include "harness/catch.hpp"

namespace spare_blocks {

constexpr GrB_Index kSize = 100000;

test::Vector ramp(GrB_Index size) {
  auto x = test::new_vector(GrB_INT64, size);
  OK(GrB_Vector_assign_INT64(x, nullptr, nullptr, 0, GrB_ALL, size, nullptr));
  OK(GrB_Vector_apply_IndexOp_INT64(x, nullptr, nullptr, GrB_ROWINDEX_INT64, x, 0, nullptr));
  return x;
}

// Makes a result of the size of x, checks it and frees it. Returns the bytes that it asked for.
size_t round_on(GrB_Vector x, int64_t added) {
  const test::AllocationWatch watch;
  const auto y = test::new_vector(GrB_INT64, kSize);
  OK(GrB_Vector_apply_BinaryOp2nd_INT64(y, nullptr, nullptr, GrB_PLUS_INT64, x, added, nullptr));
  int64_t last = 0;
  OK(GrB_Vector_extractElement_INT64(&last, y, kSize - 1));
  CHECK(last == static_cast<int64_t>(kSize) - 1 + added);
  return watch.bytes();
}

TEST_CASE("a loop takes its arrays again, and they go with the last matrix of their size") {
  const long idle = test::live_blocks();
  {
    const auto x = ramp(kSize);
    const long before = test::live_blocks();
    CHECK(round_on(x, 1) > kSize);
    CHECK(test::live_blocks() == before);
    round_on(x, 2);
    CHECK(round_on(x, 3) < kSize);
    CHECK(test::live_blocks() == before + 1);
  }
  CHECK(test::live_blocks() <= idle);
}

TEST_CASE("a spare array makes way for a larger one") {
  const auto x = ramp(kSize);
  const long before = test::live_blocks();
  for (int round = 0; round < 3; ++round) round_on(x, round);
  REQUIRE(test::live_blocks() == before + 1);
  ramp(kSize + 1);
  CHECK(test::live_blocks() == before);
}

TEST_CASE("spare arrays go before an allocation fails") {
  const auto x = ramp(kSize);
  const long before = test::live_blocks();
  for (int round = 0; round < 3; ++round) round_on(x, round);
  {
    const test::AllocationFault fault(0, test::AllocationFault::Span::one_request);
    test::new_vector(GrB_BOOL, 1);
    CHECK(fault.struck());
  }
  CHECK(test::live_blocks() == before);
}

TEST_CASE("a large matrix without entries holds on to no spare arrays") {
  const auto empty = test::new_matrix(GrB_BOOL, GrB_Index{1} << 60, GrB_Index{1} << 60);
  const long before = test::live_blocks();
  {
    const auto x = ramp(kSize);
    for (int round = 0; round < 3; ++round) round_on(x, round);
  }
  CHECK(test::live_blocks() == before);
}

}  // namespace spare_blocks
