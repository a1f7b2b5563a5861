// A large matrix that changes a little at a time, and is read meanwhile.
#include "cpu/graphs.hpp"
#include "harness/allocator.hpp"
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace changes {

bool is_unmerged(GrB_Matrix a) { return products::integer_field(a, GxB_WILL_WAIT) != 0; }

TEST_CASE("a new matrix's log is merged as it goes only if its updates repeat") {
  constexpr GrB_Index kSize = 100000;
  constexpr GrB_Index kUpdates = 200000;
  // One update in so many is of a new cell. The others go to a few.
  const GrB_Index spacing = GENERATE(1, 3, 1000);
  const auto a = test::new_matrix(GrB_INT64, kSize, kSize);
  model::Sparse expected{kSize, kSize};
  model::Random random(1);
  bool has_merged = false;
  for (GrB_Index k = 1; k <= kUpdates; ++k) {
    const GrB_Index bound = k % spacing == 0 ? kSize : 3;
    const model::Sparse::Place place{random.below(bound), random.below(bound)};
    OK(GrB_Matrix_setElement_INT64(a, expected.entries[place] = static_cast<int64_t>(k),
                                   place.first, place.second));
    has_merged |= !is_unmerged(a);
  }
  CHECK(has_merged == (spacing != 1));
  model::expect_entries(a, expected);
}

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

// A log with no removal is merged within the base's arrays, at this length if the base is small.
constexpr int kFullLog = 16384;

struct Stream {
  Stream(GrB_Index rows, GrB_Index cols, bool equal_values)
      : is_iso(equal_values),
        expected{rows, cols},
        matrix(model::make_matrix(expected, GrB_INT32, {GxB_SPARSE + GxB_HYPERSPARSE})) {}

  // Some places repeat, and some rows are long.
  model::Sparse::Place next_place() {
    const auto below = [&](GrB_Index bound) {
      return random.below(random.chance(0.3) ? std::min<GrB_Index>(bound, 60) : bound);
    };
    return {below(expected.rows), below(expected.cols)};
  }
  void set(int count) {
    for (int step = 0; step < count; ++step) {
      const model::Sparse::Place at = next_place();
      const auto value = static_cast<int32_t>(is_iso ? 3 : random.below(1000));
      OK(GrB_Matrix_setElement_INT32(matrix, value, at.first, at.second));
      expected.entries[at] = value;
    }
  }

  bool is_iso;
  model::Random random{1};
  model::Sparse expected;
  test::Matrix matrix;
};

TEST_CASE("a merge within the base's arrays leaves copies and views right", "[growing]") {
  const GrB_Index rows = GENERATE(GrB_Index{1}, 3000, GrB_Index{1} << 30, GrB_Index{1} << 50);
  const test::ForcedThreads threads(rows == 3000 ? 3 : 1);
  Stream stream(rows, std::max<GrB_Index>(rows, 1 << 20), GENERATE(false, true));
  model::Sparse& expected = stream.expected;
  const auto check_transpose = [&] {
    model::Sparse flipped{expected.cols, expected.rows};
    for (const auto& [at, value] : expected.entries) flipped.entries[{at.second, at.first}] = value;
    const test::Matrix T = test::new_matrix(GrB_INT32, flipped.rows, flipped.cols);
    OK(GrB_transpose(T, nullptr, nullptr, stream.matrix, nullptr));
    model::expect_entries(T, flipped);
  };
  stream.set(2 * kFullLog + 5);
  check_transpose();
  OK(GrB_Matrix_resize(stream.matrix, expected.rows += rows / 2, expected.cols += 7));
  stream.set(kFullLog + 5);
  check_transpose();

  test::Matrix copy;
  OK(GrB_Matrix_dup(copy.out(), stream.matrix));
  const model::Sparse copied = expected;
  stream.set(2 * kFullLog);
  model::expect_entries(stream.matrix, expected);
  model::expect_entries(copy, copied);
}

TEST_CASE("a merge within the base's arrays loses nothing when memory runs out", "[growing]") {
  const GrB_Index size = GENERATE(GrB_Index{3000}, GrB_Index{1} << 30);
  Stream stream(size, size, false);
  stream.set(2 * kFullLog - 1);
  // The log stays full, so each further update tries the merge again, and gets one request further.
  long granted = 0;
  for (; is_unmerged(stream.matrix); ++granted) {
    const model::Sparse::Place at = stream.next_place();
    const test::AllocationFault fault(granted);
    if (GrB_Matrix_setElement_INT32(stream.matrix, 7, at.first, at.second) == GrB_SUCCESS)
      stream.expected.entries[at] = 7;
  }
  CHECK(granted > 10);
  CHECK(granted < 200);
  model::expect_entries(stream.matrix, stream.expected);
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
