// What runs on a matrix that is kept as tiles: each call gives an ordinary matrix's answer, and
// asks for less memory than the rows would take.
#include <cstdio>

#include "kept.hpp"

namespace kept {
namespace {

constexpr GrB_Index kSide = 1501;

using Entries = std::pair<std::vector<GrB_Index>, std::vector<double>>;

Entries entries_of(GrB_Vector vector) {
  GrB_Index count = test::nvals(vector);
  Entries entries{std::vector<GrB_Index>(count + 1), std::vector<double>(count + 1)};
  OK(GrB_Vector_extractTuples_FP64(entries.first.data(), entries.second.data(), &count, vector));
  return entries;
}

// The same directed graph twice. The kept one has runs that are not merged yet.
struct Twins {
  explicit Twins(int size) : tiled(empty(kSide, size)) {
    const size_t most = cells.size() - 1000;
    build(tiled, cells.data(), most);
    OK(GrB_Matrix_eWiseAdd_BinaryOp(tiled, nullptr, nullptr, GrB_LOR, tiled,
                                    ordinary(kSide, &cells[most], 1000), nullptr));
  }

  size_t row_bytes() const { return sizeof(uint32_t) * cells.size(); }

  static inline const Cells cells = ribbon(kSide, 700);
  test::Matrix plain = ordinary(kSide, cells.data(), cells.size());
  test::Matrix tiled;
};

}  // namespace

TEST_CASE("degrees, lines, diagonals and products with a vector read the tiles") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  const Twins twins(GENERATE(4, 8, 16, 32));
  const test::Vector full = test::new_vector(GrB_FP64, kSide);
  const test::Vector few = test::new_vector(GrB_FP64, kSide);
  for (GrB_Index at = 0; at < kSide; ++at) OK(GrB_Vector_setElement_FP64(full, at % 10, at));
  for (const GrB_Index at : {3, 800}) OK(GrB_Vector_setElement_FP64(few, at, at));

  std::vector<std::function<GrB_Info(GrB_Vector, GrB_Matrix)>> calls;
  for (GrB_Descriptor how : {GrB_Descriptor{}, GrB_DESC_T0}) {
    for (GrB_Monoid add : {GrB_PLUS_MONOID_INT64, GrB_PLUS_MONOID_FP32, GrB_LOR_MONOID_BOOL}) {
      calls.emplace_back([=](GrB_Vector y, GrB_Matrix a) {
        return GrB_Matrix_reduce_Monoid(y, nullptr, nullptr, add, a, how);
      });
    }
    calls.emplace_back([=](GrB_Vector y, GrB_Matrix a) {
      return GrB_Col_extract(y, nullptr, nullptr, a, GrB_ALL, kSide, 801, how);
    });
    for (GrB_Semiring ring : {GxB_PLUS_PAIR_INT64, GrB_PLUS_TIMES_SEMIRING_FP64, GxB_ANY_PAIR_BOOL,
                              GxB_MIN_SECONDI_INT64}) {
      for (GrB_Vector x : {full.get(), few.get()}) {
        calls.emplace_back([=](GrB_Vector y, GrB_Matrix a) {
          return GrB_mxv(y, nullptr, nullptr, ring, a, x, how);
        });
      }
    }
  }
  for (const auto& call : calls) {
    const test::Vector found = test::new_vector(GrB_FP64, kSide);
    const test::Vector expected = test::new_vector(GrB_FP64, kSide);
    CHECK(bytes_requested([&] { OK(call(found, twins.tiled)); }) < twins.row_bytes() / 4);
    OK(call(expected, twins.plain));
    CHECK((entries_of(found) == entries_of(expected)));
  }
  const test::Vector diagonal = test::new_vector(GrB_BOOL, kSide);
  OK(GxB_Vector_diag(diagonal, twins.tiled, 0, nullptr));
  CHECK(test::nvals(diagonal) == kSide - (kSide + 6) / 7);
  CHECK(is_tiles_only(twins.tiled));
}

TEST_CASE("entries are found in every run, and beside pending changes") {
  const Twins twins(16);
  OK(GrB_Matrix_setElement_BOOL(twins.tiled, true, 900, 1));
  const size_t bytes = bytes_requested([&] {
    bool value = false;
    for (const auto& [row, col] : {Twins::cells.front(), Twins::cells.back(), Cell{900, 1}})
      OK(GrB_Matrix_extractElement_BOOL(&value, twins.tiled, row, col));
    RETURNS(GrB_NO_VALUE, GrB_Matrix_extractElement_BOOL(&value, twins.tiled, 900, 2));
    RETURNS(GrB_NO_VALUE, GrB_Matrix_extractElement_BOOL(&value, twins.tiled, 1, 7));
  });
  CHECK(bytes < 1000);
}

TEST_CASE("transposes, unions, intersections, masks and selections stay on tiles") {
  const Twins twins(GENERATE(4, 32));
  const Cells narrow = ribbon(kSide, 3);
  const test::Matrix small = ordinary(kSide, narrow.data(), narrow.size());
  test::Handle<GrB_IndexUnaryOp> is_odd;
  OK(GrB_IndexUnaryOp_new(
      is_odd.out(),
      [](void* z, const void*, GrB_Index row, GrB_Index col, const void*) {
        *static_cast<bool*>(z) = (row + col) % 2 == 1;
      },
      GrB_BOOL, GrB_BOOL, GrB_INT64));
  const auto selection = [](GrB_IndexUnaryOp test, int64_t limit) {
    return [=](GrB_Matrix c, GrB_Matrix a) {
      return GrB_Matrix_select_INT64(c, nullptr, nullptr, test, a, limit, nullptr);
    };
  };
  const auto masking = [&](bool by_graph, GrB_Descriptor how) {
    return [=, &small](GrB_Matrix c, GrB_Matrix a) {
      return GrB_Matrix_apply(c, by_graph ? a : small.get(), nullptr, GrB_IDENTITY_BOOL,
                              by_graph ? small.get() : a, how);
    };
  };
  const auto masking_a_product = [&](GrB_Descriptor how) {
    return [=, &small](GrB_Matrix c, GrB_Matrix a) {
      return GrB_mxm(c, a, nullptr, GrB_LOR_LAND_SEMIRING_BOOL, small, small, how);
    };
  };
  const std::function<GrB_Info(GrB_Matrix, GrB_Matrix)> calls[] = {
      [](GrB_Matrix c, GrB_Matrix a) { return GrB_transpose(c, nullptr, nullptr, a, nullptr); },
      [](GrB_Matrix c, GrB_Matrix a) {
        return GrB_Matrix_eWiseAdd_BinaryOp(c, nullptr, nullptr, GrB_LOR, a, a, GrB_DESC_T1);
      },
      [](GrB_Matrix c, GrB_Matrix a) {
        return GrB_Matrix_eWiseMult_BinaryOp(c, nullptr, nullptr, GrB_LAND, a, a, GrB_DESC_T1);
      },
      masking(true, GrB_DESC_S),
      masking(true, GrB_DESC_SC),
      masking(false, GrB_DESC_S),
      masking(false, GrB_DESC_SC),
      masking_a_product(GrB_DESC_S),
      masking_a_product(GrB_DESC_RCT1),
      selection(GrB_TRIL, 40),
      selection(GrB_OFFDIAG, 0),
      selection(is_odd, 0)};
  for (const auto& call : calls) {
    const test::Matrix found = test::new_matrix(GrB_BOOL, kSide, kSide);
    const test::Matrix expected = test::new_matrix(GrB_BOOL, kSide, kSide);
    OK(call(found, twins.tiled));
    OK(call(expected, twins.plain));
    size_t bytes = 0;
    OK(GxB_Matrix_memoryUsage(&bytes, found));
    CHECK(bytes < twins.row_bytes() / 2);
    CHECK(has_cells(found, cells_of(expected)));
    CHECK(is_tiles_only(twins.tiled));
  }
}

TEST_CASE("the tiles of a product are kept without a pass through rows") {
  const test::Setting tiles(BitGB_TILES, "32");
  Cells cells;
  for (GrB_Index row = 1; row < kSide; ++row) cells.emplace_back(row, 0);
  const test::Matrix column = ordinary(kSide, cells.data(), cells.size());
  const test::Matrix a = empty(kSide);
  const size_t bytes = bytes_requested(
      [&] { OK(GrB_mxm(a, nullptr, nullptr, GxB_ANY_PAIR_BOOL, column, column, GrB_DESC_T1)); });
  CHECK(test::nvals(a) == cells.size() * cells.size());
  CHECK(bytes < sizeof(uint32_t) * test::nvals(a) / 2);
  CHECK(is_tiles_only(a));
}

TEST_CASE("printing the first entries takes only their rows") {
  const Twins twins(8);
  const auto entry_lines = [](GrB_Matrix a) {
    std::string text(4096, '\0');
    std::FILE* file = fmemopen(text.data(), text.size(), "w");
    OK(GxB_Matrix_fprint(a, "A", GxB_SHORT, file));
    std::fclose(file);
    return std::string(text.c_str() + text.find('\n'));
  };
  CHECK(entry_lines(twins.tiled) == entry_lines(twins.plain));
  CHECK(is_tiles_only(twins.tiled));
}

TEST_CASE("the profile and other tile sizes come from the tiles") {
  const Twins twins(GENERATE(4, 16));
  BitGB_Profile found;
  BitGB_Profile expected;
  CHECK(bytes_requested([&] { OK(BitGB_Matrix_profile(&found, twins.tiled, true)); }) <
        twins.row_bytes() / 4);
  OK(BitGB_Matrix_profile(&expected, twins.plain, true));
  for (int k = 0; k < 4; ++k) CHECK(found.sizes[k].tiles == expected.sizes[k].tiles);
  OK(GrB_Matrix_set_INT32(twins.tiled, 8, BitGB_TILE_SIZE));
  OK(BitGB_Matrix_profile(&found, twins.tiled, false));
  CHECK(found.sizes[1].tiles == expected.sizes[1].tiles);
  CHECK(has_cells(twins.tiled, Twins::cells));
  CHECK(is_tiles_only(twins.tiled));
}

}  // namespace kept
