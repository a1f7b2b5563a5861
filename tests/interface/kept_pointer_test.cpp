// A program that packs an array of values, and goes on using its own pointer to it.
#include <algorithm>

#include "harness/settings.hpp"
#include "interface/support.hpp"

TEST_CASE("a product sees a write to the packed values of a boolean matrix") {
  constexpr GrB_Index kSize = 64;
  const test::Setting device(BitGB_DEVICE, "cpu");
  const test::Setting tiles(BitGB_TILES, GENERATE("auto", "always"));
  auto* const kept = static_cast<bool*>(test::allocate(kSize * kSize));
  for (GrB_Index at = 0; at < kSize * kSize; ++at) kept[at] = at % 3 == 0;
  void* values = kept;
  const test::Matrix A = test::new_matrix(GrB_BOOL, kSize, kSize);
  OK(GxB_Matrix_pack_FullR(A, &values, kSize * kSize, false, nullptr));
  const auto true_entries_of_square = [&] {
    const test::Matrix C = test::new_matrix(GrB_BOOL, kSize, kSize);
    OK(GrB_mxm(C, nullptr, nullptr, GrB_LOR_LAND_SEMIRING_BOOL, A, A, nullptr));
    int64_t count = 0;
    OK(GrB_Matrix_reduce_INT64(&count, nullptr, GrB_PLUS_MONOID_INT64, C, nullptr));
    return count;
  };
  CHECK(true_entries_of_square() > 1);
  std::fill_n(kept, kSize * kSize, false);
  CHECK(true_entries_of_square() == 0);
  OK(GrB_Matrix_setElement_BOOL(A, true, 0, 0));
  CHECK(kept[0]);
  CHECK(true_entries_of_square() == 1);
}

TEST_CASE("new values on the same entries go into the array that was packed") {
  constexpr GrB_Index kSize = 1000;
  auto* const kept = static_cast<int64_t*>(test::allocate(kSize * sizeof(int64_t)));
  auto* indices = static_cast<GrB_Index*>(test::allocate(kSize * sizeof(GrB_Index)));
  for (GrB_Index at = 0; at < kSize; ++at) kept[at] = indices[at] = 50 * at;
  void* values = kept;
  const test::Vector w = test::new_vector(GrB_INT64, 50 * kSize);
  OK(GxB_Vector_pack_CSC(w, &indices, &values, 8 * kSize, 8 * kSize, false, kSize, false, nullptr));
  OK(GrB_Vector_apply(w, nullptr, nullptr, GrB_AINV_INT64, w, nullptr));
  GrB_Index sizes[3] = {};
  OK(GxB_Vector_unpack_CSC(w, &indices, &values, sizes, sizes + 1, nullptr, sizes + 2, nullptr,
                           nullptr));
  test::release(indices);
  REQUIRE(values == kept);
  CHECK(kept[3] == -150);

  const test::Vector full = test::new_vector(GrB_INT64, kSize);
  const test::Vector ramp = test::new_vector(GrB_INT64, kSize);
  OK(GxB_Vector_pack_Full(full, &values, 8 * kSize, false, nullptr));
  OK(GrB_Vector_apply_IndexOp_INT64(ramp, nullptr, nullptr, GrB_ROWINDEX_INT64, full, 0, nullptr));
  OK(GrB_Vector_assign(full, nullptr, nullptr, ramp, GrB_ALL, kSize, nullptr));
  OK(GxB_Vector_unpack_Full(full, &values, sizes, nullptr, nullptr));
  CHECK(values == kept);
  CHECK(static_cast<int64_t*>(values)[3] == 3);
  test::release(values);
}
