// Transposes, and tiles as they are built and read out.
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace {

using model::Index;
using model::Sparse;

// A pattern that is found to be symmetric stands for its own transpose.
void check_transpose(const Sparse& sparse) {
  const test::Matrix C = test::new_matrix(GrB_BOOL, sparse.cols, sparse.rows);
  OK(GrB_transpose(C, nullptr, nullptr, make_matrix(sparse, GrB_BOOL), nullptr));
  model::expect_entries(C, transpose(sparse));
}

TEST_CASE("no small pattern is mistaken for a symmetric one") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  for (Index cells = 0; cells < 512; ++cells) {
    Sparse sparse{3, 3};
    for (Index cell = 0; cell < 9; ++cell) {
      if ((cells >> cell & 1) != 0) sparse.entries[{cell / 3, cell % 3}] = 1;
    }
    check_transpose(sparse);
  }
}

TEST_CASE("a pattern that is nearly symmetric is transposed") {
  const test::ForcedThreads threads(GENERATE(1, 2, 5));
  model::Random random(3);
  for (int trial = 0; trial < 400; ++trial) {
    const Index size = random.between(5, 24);
    Sparse sparse = model::random_rows(random, size, size, {0, 0, 1, 4});
    sparse.entries.merge(transpose(sparse).entries);
    // Moving an entry keeps the counts above and below the diagonal, as often as not.
    for (Index moved = random.below(3); moved > 0 && !sparse.entries.empty(); --moved) {
      const auto chosen = std::next(sparse.entries.begin(), random.below(sparse.entries.size()));
      const auto [row, col] = chosen->first;
      if (random.chance(0.8)) sparse.entries.erase(chosen);
      if (random.chance(0.8))
        sparse.entries[{(row + random.below(2)) % size, (col + 1) % size}] = 1;
    }
    check_transpose(sparse);
  }
}

// Each entry's value is its number, cut to the type's size. The first columns are hubs.
void check_large_transpose(GrB_Type type, Index modulus, bool is_scattered) {
  constexpr Index kRows = 1 << 14;
  constexpr Index kLength = 67;
  constexpr Index kCols = 1001 * kLength;
  const auto column = [=](Index row, Index k) {
    if (k < 2) return k;
    return is_scattered ? 1000 * k + row * (k + 1) * 97 % 1000 : 4 * row + k;
  };
  Index count = kRows * kLength;
  std::vector<Index> rows(count);
  std::vector<Index> cols(count);
  std::vector<uint32_t> values(count);
  for (Index at = 0; at < count; ++at) {
    rows[at] = at / kLength;
    cols[at] = column(at / kLength, at % kLength);
    values[at] = 1 + at % modulus;
  }
  const test::Matrix A = test::new_matrix(type, kRows, kCols);
  const test::Matrix C = test::new_matrix(type, kCols, kRows);
  OK(GrB_Matrix_build_UINT32(A, rows.data(), cols.data(), values.data(), count, nullptr));
  OK(GrB_transpose(C, nullptr, nullptr, A, nullptr));
  OK(GrB_Matrix_extractTuples_UINT32(cols.data(), rows.data(), values.data(), &count, C));
  REQUIRE(count == kRows * kLength);
  Index wrong = 0;
  std::vector<Index> seen(kRows);  // a row's entries come up in their order
  for (Index at = 0; at < count; ++at) {
    const Index row = rows[at];
    const Index k = seen.at(row)++;
    wrong += cols[at] != column(row, k) || values[at] != 1 + (row * kLength + k) % modulus;
    wrong += at != 0 && cols[at] * kRows + row <= cols[at - 1] * kRows + rows[at - 1];
  }
  CHECK(wrong == 0);
}

TEST_CASE("a transpose too large for the cache") {
  const bool is_scattered = GENERATE(false, true);
  const test::ForcedThreads threads(GENERATE(1, 7));
  check_large_transpose(GrB_BOOL, 1, is_scattered);
  check_large_transpose(GrB_UINT16, 65521, is_scattered);
  check_large_transpose(GrB_FP64, INT32_MAX, is_scattered);
}

TEST_CASE("tuples come from tiles into any of the arrays", "[growing]") {
  const int tile_size = GENERATE(4, 8, 16, 32);
  const bool by_column = GENERATE(false, true);
  const test::ForcedThreads threads(GENERATE(1, 3));
  model::Random random(tile_size);
  const Sparse sparse = model::random_rows(random, 203, 999, {0, 0, 1, 7, 8, 9, 60});
  const test::Matrix A = make_matrix(sparse, GrB_INT32, {GxB_SPARSE, by_column});
  const test::Matrix T =
      make_matrix(sparse, GrB_INT32, {GxB_SPARSE, by_column, false, tile_size, true});
  const auto indices = [](GrB_Matrix matrix, bool of_rows) {
    Index count = test::nvals(matrix);
    std::vector<Index> list(count);
    OK(GrB_Matrix_extractTuples_INT32(of_rows ? list.data() : nullptr,
                                      of_rows ? nullptr : list.data(), nullptr, &count, matrix));
    return list;
  };
  int tiles_only = 0;
  OK(GrB_Matrix_get_INT32(T, &tiles_only, BitGB_TILES_ONLY));
  REQUIRE(tiles_only == 1);
  model::expect_entries(T, sparse);
  CHECK(indices(T, by_column) == indices(A, by_column));
  CHECK(indices(T, !by_column) == indices(A, !by_column));
}

TEST_CASE("a product's tiles and counts grow until memory runs out", "[growing]") {
  const test::Setting tiles(BitGB_TILES, "8");
  const test::ForcedThreads threads(GENERATE(1, 2));
  model::Random random(9);
  const Sparse a = model::random_rows(random, 200, 200, {0, 2, 6});
  Sparse expected{a.rows, a.cols};
  for (const auto& [left, value] : a.entries) {
    const auto end = a.entries.lower_bound({left.second + 1, 0});
    for (auto right = a.entries.lower_bound({left.second, 0}); right != end; ++right)
      ++expected.entries[{left.first, right->first.second}];
  }
  const test::Matrix A = make_matrix(a, GrB_BOOL, {GxB_SPARSE, false, false, 8});
  bool struck = true;
  for (long granted = 0; struck; ++granted) {
    const test::Matrix C = test::new_matrix(GrB_INT64, a.rows, a.cols);
    GrB_Info info = GrB_SUCCESS;
    {
      const test::AllocationFault fault(granted, test::AllocationFault::Span::one_request);
      info = GrB_mxm(C, nullptr, nullptr, GxB_PLUS_PAIR_INT64, A, A, nullptr);
      if (info == GrB_SUCCESS) info = GrB_Matrix_wait(C, GrB_MATERIALIZE);
      struck = fault.struck();
    }
    if (info == GrB_SUCCESS) {
      model::expect_entries(C, expected);
    } else {
      REQUIRE((struck && info == GrB_OUT_OF_MEMORY));
    }
  }
}

}  // namespace
