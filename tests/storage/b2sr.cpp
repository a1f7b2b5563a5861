// B2SR as a format: its sizes, packing, unpacking, transposing, and when tiles are dropped.
#include <functional>

#include "cpu/graphs.hpp"
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace {

using model::Dense;
using model::Type;
using products::integer_field;

constexpr int kSizes[] = {4, 8, 16, 32};

}  // namespace

TEST_CASE("mycielskian 12 has the paper's tile counts and sizes") {
  const auto graph = products::mycielskian(12);
  const uint64_t tiles[] = {86105, 30716, 10187, 3332};
  const double kibibytes[] = {507.53, 361.46, 358.89, 429.89};
  BitGB_Profile sampled;
  BitGB_Profile counted;
  BitGB_Profile packed;
  OK(BitGB_Matrix_profile(&sampled, graph, false));
  OK(BitGB_Matrix_profile(&counted, graph, true));
  for (const int size : kSizes) OK(GrB_Matrix_set_INT32(graph, size, BitGB_TILE_SIZE));
  OK(BitGB_Matrix_profile(&packed, graph, false));
  CHECK(counted.entries == 407200);
  for (int k = 0; k < 4; ++k) {
    CHECK(counted.sizes[k].tiles == tiles[k]);
    CHECK(packed.sizes[k].tiles == tiles[k]);
    CHECK(static_cast<double>(packed.sizes[k].bytes) / 1024 == Approx(kibibytes[k]).margin(0.005));
    CHECK(static_cast<double>(sampled.sizes[k].tiles) == Approx(tiles[k]).epsilon(0.1));
  }
}

TEST_CASE("a sample estimates the tiles of a large matrix") {
  const auto graph = products::scattered(50000, 6);
  BitGB_Profile sampled;
  BitGB_Profile counted;
  OK(BitGB_Matrix_profile(&sampled, graph, false));
  OK(BitGB_Matrix_profile(&counted, graph, true));
  for (int k = 0; k < 4; ++k) {
    CHECK(static_cast<double>(sampled.sizes[k].tiles) ==
          Approx(counted.sizes[k].tiles).epsilon(0.02));
  }
}

TEST_CASE("a matrix held as tiles alone unpacks and transposes to the same entries") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  const std::pair<GrB_Index, GrB_Index> shapes[] = {
      {2, 200}, {200, 3}, {64, 64}, {131, 97}, {300, 33}};
  for (const int size : kSizes) {
    for (const auto& [rows, cols] : shapes) {
      for (const double density : {0.0, 0.01, 0.3, 0.98}) {
        const model::Layout layout{.sparsity = GxB_SPARSE, .tile_size = size, .tiles_only = true};
        const Dense valued =
            model::Random(rows).dense(Type::Int16, rows, cols, {.density = density});
        const auto a = model::make_matrix(valued, layout);
        REQUIRE(integer_field(a, BitGB_TILES_ONLY) == 1);
        REQUIRE(integer_field(a, BitGB_TILE_SIZE) == size);
        model::expect(a, valued);

        const Dense pattern = model::Random(cols).dense(
            Type::Bool, rows, cols, {.density = density, .values = model::Values::ones});
        const auto flipped = test::new_matrix(GrB_BOOL, cols, rows);
        OK(GrB_transpose(flipped, nullptr, nullptr, model::make_matrix(pattern, layout), nullptr));
        if (pattern.nvals() != 0) CHECK(integer_field(flipped, BitGB_TILES_ONLY) == 1);
        model::expect(flipped, model::transpose(pattern));
      }
    }
  }
}

TEST_CASE("a tile product stays in tiles through nvals, reduce, masking and the next product") {
  const test::Setting device(BitGB_DEVICE, "cpu");
  const test::Setting tiles(BitGB_TILES, "8");
  const auto a = products::band(200, 2);
  const auto square = test::new_matrix(GrB_BOOL, 200, 200);
  const auto cube = test::new_matrix(GrB_BOOL, 200, 200);
  OK(GrB_mxm(square, nullptr, nullptr, GxB_ANY_PAIR_BOOL, a, a, nullptr));
  OK(GrB_mxm(cube, square, nullptr, GxB_ANY_PAIR_BOOL, square, a, GrB_DESC_RSC));
  GrB_Index entries = 0;
  int64_t sum = 0;
  OK(GrB_Matrix_nvals(&entries, cube));
  OK(GrB_Matrix_reduce_INT64(&sum, nullptr, GrB_PLUS_MONOID_INT64, square, nullptr));
  CHECK(entries == 2 * (195 + 194));                // distances 5 and 6
  CHECK(sum == 200 + 2 * (199 + 198 + 197 + 196));  // distances 0 to 4
  CHECK(integer_field(square, BitGB_TILES_ONLY) == 1);
  CHECK(integer_field(cube, BitGB_TILES_ONLY) == 1);
}

TEST_CASE("every way to change a matrix drops its tiles") {
  const test::Setting tiles(BitGB_TILES, "4");
  const GrB_Index some[] = {1, 20, 21};
  const auto other = products::band(40, 1);
  const std::function<GrB_Info(GrB_Matrix)> changes[] = {
      [](GrB_Matrix a) { return GrB_Matrix_setElement_BOOL(a, true, 0, 39); },
      [](GrB_Matrix a) { return GrB_Matrix_setElement_BOOL(a, false, 3, 4); },
      [](GrB_Matrix a) { return GrB_Matrix_removeElement(a, 3, 4); },
      [](GrB_Matrix a) { return GrB_Matrix_clear(a); },
      [](GrB_Matrix a) { return OK(GrB_Matrix_resize(a, 30, 35)), GrB_Matrix_resize(a, 40, 40); },
      [&](GrB_Matrix a) {
        return GrB_Matrix_assign_BOOL(a, nullptr, nullptr, true, some, 3, some, 3, nullptr);
      },
      [&](GrB_Matrix a) {
        return GrB_Matrix_assign_BOOL(a, other, nullptr, false, GrB_ALL, 40, GrB_ALL, 40, nullptr);
      },
      [](GrB_Matrix a) {
        return GrB_Matrix_select_INT64(a, nullptr, nullptr, GrB_TRIL, a, 0, nullptr);
      },
      [](GrB_Matrix a) { return GrB_Matrix_apply(a, nullptr, nullptr, GrB_LNOT, a, nullptr); },
      [&](GrB_Matrix a) {
        return GrB_mxm(a, nullptr, GrB_LOR, GrB_LOR_LAND_SEMIRING_BOOL, a, other, nullptr);
      }};
  const auto ring = model::semiring("PLUS", "TIMES", Type::Int32);
  const Dense x = model::Random(1).dense(Type::Int32, 40, 1, {.density = 1});
  for (const int sparsity : {GxB_SPARSE, GxB_BITMAP}) {
    for (const auto& change : changes) {
      const auto a = products::band(40, 3);
      const auto y = test::new_vector(GrB_INT32, 40);
      OK(GrB_Matrix_set_INT32(a, sparsity, GxB_SPARSITY_CONTROL));
      OK(GrB_Matrix_set_INT32(a, 4, BitGB_TILE_SIZE));
      const Dense before = model::read(a, Type::Bool);
      OK(change(a));
      OK(GrB_mxv(y, nullptr, nullptr, model::handle(ring), a, model::make_vector(x), nullptr));
      const Dense after = model::read(a, Type::Bool);
      CHECK(!model::difference(before, after).empty());
      model::expect(y, model::mxm(ring, after, x));
    }
  }
}

TEST_CASE("a tile size that does not exist, or a matrix beyond tiles, is refused") {
  const auto a = products::band(10, 1);
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_set_INT32(a, 5, BitGB_TILE_SIZE));
  CHECK(integer_field(a, BitGB_TILE_SIZE) == 0);
  const auto huge = test::new_matrix(GrB_BOOL, GrB_Index{1} << 40, 8);
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_set_INT32(huge, 8, BitGB_TILE_SIZE));
  RETURNS(GrB_INVALID_VALUE, GrB_Matrix_set_INT32(huge, 1, BitGB_TILES_ONLY));
}
