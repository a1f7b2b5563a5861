// Building a matrix straight into tiles: every way to add a batch, and what many batches cost.
#include <random>

#include "kept.hpp"

namespace kept {
namespace {

using AddBatch = GrB_Info (*)(GrB_Matrix a, GrB_Matrix batch, GrB_Index n);

constexpr AddBatch kWaysToAdd[] = {
    [](GrB_Matrix a, GrB_Matrix batch, GrB_Index) {
      return GrB_Matrix_eWiseAdd_BinaryOp(a, nullptr, nullptr, GrB_LOR, a, batch, nullptr);
    },
    [](GrB_Matrix a, GrB_Matrix batch, GrB_Index) {
      return GrB_Matrix_eWiseAdd_BinaryOp(a, nullptr, nullptr, GrB_ONEB_BOOL, batch, a, nullptr);
    },
    [](GrB_Matrix a, GrB_Matrix batch, GrB_Index n) {
      return GrB_Matrix_assign(a, nullptr, GrB_LOR, batch, GrB_ALL, n, GrB_ALL, n, nullptr);
    },
    [](GrB_Matrix a, GrB_Matrix batch, GrB_Index n) {
      return GrB_Matrix_assign_BOOL(a, batch, nullptr, true, GrB_ALL, n, GrB_ALL, n, GrB_DESC_S);
    },
    [](GrB_Matrix a, GrB_Matrix batch, GrB_Index) {
      return GrB_Matrix_apply(a, nullptr, GrB_SECOND_BOOL, GrB_IDENTITY_BOOL, batch, nullptr);
    }};

Cells shuffled(Cells cells) {
  std::shuffle(cells.begin(), cells.end(), std::mt19937(1));
  return cells;
}

}  // namespace

TEST_CASE("overlapping batches of any size and order go straight into tiles") {
  constexpr GrB_Index kOrder = 1003;
  const test::ForcedThreads threads(GENERATE(1, 3));
  const int size = GENERATE(0, 4, 8, 16, 32);
  const Cells all = ribbon(kOrder, 12);
  const Cells mixed = shuffled(all);
  int variant = 0;
  for (const AddBatch add : kWaysToAdd) {
    const test::Matrix a = empty(kOrder, size);
    if (++variant % 2 == 0) OK(GrB_Matrix_set_INT32(a, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
    std::mt19937 random(variant);
    for (size_t done = 0; done < mixed.size();) {
      const size_t first = done - std::min<size_t>(done, random() % 3);
      done = std::min<size_t>(mixed.size(), done + random() % (random() % 2 == 0 ? 4 : 900));
      const test::Matrix batch = ordinary(kOrder, &mixed[first], done - first);
      if (random() % 8 == 0) OK(GrB_Matrix_set_INT32(batch, GxB_BITMAP, GxB_SPARSITY_CONTROL));
      OK(add(a, batch, kOrder));
      REQUIRE(test::nvals(a) == done);
      if (random() % 4 == 0) REQUIRE(is_tiles_only(a));
    }
    CHECK(has_cells(a, all));
    CHECK(is_tiles_only(a));
    if (size != 0) CHECK(products::integer_field(a, BitGB_TILE_SIZE) == size);
  }
}

TEST_CASE("a block is accumulated into its place") {
  constexpr GrB_Index kOrder = 300;
  constexpr GrB_Index kBlock = 50;
  const Cells cells = ribbon(kBlock, kBlock);
  const test::Matrix block = ordinary(kBlock, cells.data(), cells.size());
  const test::Matrix a = empty(kOrder);
  const test::Matrix expected = test::new_matrix(GrB_BOOL, kOrder, kOrder);
  for (const auto& [top, left] : Cells{{250, 3}, {0, 0}, {231, 20}, {101, 250}}) {
    const GrB_Index rows[] = {top, top + kBlock - 1};
    const GrB_Index cols[] = {left, left + kBlock - 1};
    for (GrB_Matrix c : {a.get(), expected.get()})
      OK(GrB_Matrix_assign(c, nullptr, GrB_LOR, block, rows, GxB_RANGE, cols, GxB_RANGE, nullptr));
  }
  CHECK(has_cells(a, cells_of(expected)));
  CHECK(is_tiles_only(a));
}

TEST_CASE("many batches cost no more than a few, and none costs the rows") {
  constexpr GrB_Index kOrder = 2048;
  const Cells all = ribbon(kOrder, 1024);
  const size_t row_bytes = sizeof(uint32_t) * all.size();
  // Growing, counting the entries and waiting must not merge what has come so far.
  const auto cost_of = [&](size_t batches, AddBatch add) {
    const test::Matrix a = empty(kOrder, 32);
    size_t total = 0;
    for (size_t step = 0; step < batches; ++step) {
      const size_t part = step * 37 % batches;
      const size_t first = all.size() * part / batches;
      const auto batch = ordinary(kOrder, &all[first], all.size() * (part + 1) / batches - first);
      const GrB_Index order = kOrder + step;
      OK(GrB_Matrix_resize(batch, order, order));
      const size_t bytes = bytes_requested([&] {
        OK(GrB_Matrix_resize(a, order, order));
        OK(add(a, batch, order));
        OK(GrB_Matrix_wait(a, GrB_MATERIALIZE));
        test::nvals(a);
      });
      REQUIRE(bytes < row_bytes / 4);
      total += bytes;
    }
    CHECK(test::nvals(a) == all.size());
    return total;
  };
  for (const AddBatch add : {kWaysToAdd[0], kWaysToAdd[2]})
    CHECK(cost_of(128, add) < 3 * cost_of(16, add));
}

TEST_CASE("a stream of single entries is merged into tiles as it comes") {
  constexpr GrB_Index kOrder = 1024;
  Cells all = ribbon(kOrder, 512);
  const test::Matrix a = empty(kOrder);
  size_t most_bytes = 0;
  size_t count = 0;
  for (const auto& [row, col] : shuffled(all)) {
    OK(GrB_Matrix_setElement_BOOL(a, true, row, col));
    if (++count % 5000 != 0) continue;
    size_t bytes = 0;
    OK(GxB_Matrix_memoryUsage(&bytes, a));
    most_bytes = std::max(most_bytes, bytes);
  }
  CHECK(most_bytes < sizeof(uint32_t) * all.size() / 4);
  CHECK(has_cells(a, all));

  OK(GrB_Matrix_resize(a, 2 * kOrder + 1, 2 * kOrder + 1));
  OK(GrB_Matrix_removeElement(a, all.front().first, all.front().second));
  OK(GrB_Matrix_setElement_BOOL(a, true, 2 * kOrder, 2 * kOrder));
  all.erase(all.begin());
  all.emplace_back(2 * kOrder, 2 * kOrder);
  CHECK(has_cells(a, all));
  CHECK(is_tiles_only(a));
}

TEST_CASE("the tile size follows the entries, unless it was set") {
  constexpr GrB_Index kOrder = 1024;
  const Cells all = ribbon(kOrder, 512);
  const Cells mixed = shuffled(all);
  const bool is_set = GENERATE(false, true);
  const test::Matrix a = empty(kOrder);
  if (is_set) OK(GrB_Matrix_set_INT32(a, 4, BitGB_TILE_SIZE));
  build(a, mixed.data(), 500);
  CHECK(products::integer_field(a, BitGB_TILE_SIZE) == 4);
  OK(kWaysToAdd[0](a, ordinary(kOrder, all.data(), all.size()), kOrder));
  CHECK((products::integer_field(a, BitGB_TILE_SIZE) == 4) == is_set);
  CHECK(has_cells(a, all));
}

TEST_CASE("a matrix goes on keeping tiles until it is told not to") {
  // Far more rows than the library would tile unasked.
  constexpr GrB_Index kOrder = GrB_Index{1} << 22;
  const Cells cells{{0, kOrder - 1}, {77, 5}, {kOrder - 1, 0}};
  const test::Matrix a = empty(kOrder, 32);
  build(a, cells.data(), 2);
  test::Matrix copy;
  OK(GrB_Matrix_dup(copy.out(), a));
  OK(GrB_Matrix_clear(a));
  build(a, cells.data(), 3);
  CHECK(is_tiles_only(a));
  CHECK(has_cells(a, cells));
  CHECK(is_tiles_only(copy));
  CHECK(test::nvals(copy) == 2);

  OK(GrB_Matrix_set_INT32(a, 0, BitGB_TILES_ONLY));
  OK(GrB_Matrix_clear(a));
  build(a, cells.data(), 3);
  CHECK(!is_tiles_only(a));
}

}  // namespace kept
