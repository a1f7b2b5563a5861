// A large matrix that changes a little at a time, and is read meanwhile.
#include "cpu/graphs.hpp"
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace changes {

bool is_unmerged(GrB_Matrix a) { return products::integer_field(a, GxB_WILL_WAIT) != 0; }

TEST_CASE("reads see each change of a stream that outgrows the log many times") {
  constexpr GrB_Index kSize = 700;
  const bool is_iso = GENERATE(false, true);
  model::Random random(1);
  model::Sparse expected{kSize, kSize};
  const test::Matrix A =
      model::make_matrix(expected, GrB_INT32, {GxB_SPARSE, GENERATE(false, true)});
  bool was_read_unmerged = false;
  for (int step = 0; step < 90000; ++step) {
    const model::Sparse::Place at{random.below(kSize), random.below(kSize / 4)};
    if (random.chance(0.2)) {
      OK(GrB_Matrix_removeElement(A, at.first, at.second));
      expected.entries.erase(at);
    } else {
      OK(GrB_Matrix_setElement_INT32(A, expected.entries[at] = is_iso ? 3 : step, at.first,
                                     at.second));
    }
    // Reads come in bursts, between which the log reaches its limit.
    if (step % 30000 < 25000) continue;
    int32_t value = -1;
    const bool found =
        GrB_Matrix_extractElement_INT32(&value, A, at.first, at.second) == GrB_SUCCESS;
    if (found != expected.entries.contains(at) || (found && value != expected.entries[at]))
      FAIL("step " << step);
    if (test::nvals(A) != expected.entries.size()) FAIL("nvals at step " << step);
    was_read_unmerged |= is_unmerged(A);
  }
  CHECK(was_read_unmerged);
  model::expect_entries(A, expected);
}

TEST_CASE("a product from a few vertices sees the changes, and the base keeps its tiles") {
  constexpr GrB_Index kSize = 20000;
  const auto a = products::band(kSize, 3);
  OK(GrB_Matrix_set_INT32(a, 8, BitGB_TILE_SIZE));
  size_t with_tiles = 0;
  OK(GxB_Matrix_memoryUsage(&with_tiles, a));
  OK(GrB_Matrix_removeElement(a, 100, 101));
  OK(GrB_Matrix_setElement_BOOL(a, true, 100, 9000));
  OK(GrB_Matrix_resize(a, kSize + 5, kSize + 5));
  OK(GrB_Matrix_setElement_BOOL(a, true, kSize + 1, kSize + 4));

  const auto x = test::new_vector(GrB_BOOL, kSize + 5);
  const auto y = test::new_vector(GrB_BOOL, kSize + 5);
  for (const GrB_Index source : {GrB_Index{100}, kSize + 1})
    OK(GrB_Vector_setElement_BOOL(x, true, source));
  OK(GrB_vxm(y, nullptr, nullptr, GxB_ANY_PAIR_BOOL, x, a, nullptr));
  std::vector<GrB_Index> reached(test::nvals(y));
  GrB_Index count = reached.size();
  OK(GrB_Vector_extractTuples_BOOL(reached.data(), nullptr, &count, y));
  CHECK(reached == std::vector<GrB_Index>{97, 98, 99, 102, 103, 9000, kSize + 4});
  CHECK(is_unmerged(a));
  size_t now = 0;
  OK(GxB_Matrix_memoryUsage(&now, a));
  CHECK(now >= with_tiles);
}

}  // namespace changes
