// The one-pass kernels and their bitmaps have a place for each cell. Calls on few entries must not
// pay for those.
#include "thin_matrices.hpp"

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "harness/handle.hpp"
#include "meter.hpp"

namespace costs {
namespace {

constexpr GrB_Index kRows = 256, kCols = GrB_Index{1} << 15, kCells = kRows * kCols;

// An entry for every 256 cells, or with `shift` as many in other cells.
test::Matrix few_entries(GrB_Type type, GrB_Index shift) {
  test::Matrix a = test::new_matrix(type, kRows, kCols);
  for (GrB_Index cell = shift; cell < kCells; cell += 256)
    OK(GrB_Matrix_setElement_FP64(a, type == GrB_BOOL ? 1 : 1 + cell % 7, cell / kCols,
                                  cell % kCols));
  OK(GrB_Matrix_wait(a, GrB_MATERIALIZE));
  return a;
}

void require(bool holds, const std::string& fault) {
  if (!holds) test::fail(fault);
}

// A visited set that is kept as bits takes values only for its entries.
void check_visited_set() {
  const test::Matrix numbers = few_entries(GrB_FP64, 7);
  const test::Matrix more = few_entries(GrB_BOOL, 3);
  using Use = std::function<void(GrB_Matrix c, GrB_Matrix seen)>;
  const std::map<std::string, std::pair<Use, GrB_Index>> calls{
      {"apply",
       {[](GrB_Matrix c, GrB_Matrix seen) {
          OK(GrB_Matrix_apply_IndexOp_INT64(c, nullptr, nullptr, GrB_COLINDEX_INT64, seen, 0,
                                            nullptr));
        },
        2}},
      {"eWiseAdd",
       {[&](GrB_Matrix c, GrB_Matrix seen) {
          OK(GrB_Matrix_eWiseAdd_BinaryOp(c, nullptr, nullptr, GrB_PLUS_FP64, seen, numbers,
                                          nullptr));
        },
        3}},
      {"assign under it",
       {[&](GrB_Matrix c, GrB_Matrix seen) {
          OK(GrB_Matrix_assign(c, nullptr, nullptr, numbers, GrB_ALL, kRows, GrB_ALL, kCols,
                               nullptr));
          OK(GrB_Matrix_assign_FP64(c, seen, nullptr, 9, GrB_ALL, kRows, GrB_ALL, kCols,
                                    GrB_DESC_S));
        },
        3}},
      {"accumulate",
       {[&](GrB_Matrix c, GrB_Matrix seen) {
          OK(GrB_Matrix_assign(seen, nullptr, GrB_LXOR, more, GrB_ALL, kRows, GrB_ALL, kCols,
                               nullptr));
          OK(GrB_Matrix_assign(c, nullptr, nullptr, seen, GrB_ALL, kRows, GrB_ALL, kCols, nullptr));
        },
        2}},
      {"setElement",
       {[](GrB_Matrix c, GrB_Matrix seen) {
          OK(GrB_Matrix_setElement_BOOL(seen, false, 0, 0));
          OK(GrB_Matrix_assign(c, nullptr, nullptr, seen, GrB_ALL, kRows, GrB_ALL, kCols, nullptr));
        },
        2}},
      {"serialize",
       {[](GrB_Matrix c, GrB_Matrix seen) {
          GrB_Index size = 0;
          OK(GrB_Matrix_serializeSize(&size, seen));
          std::vector<char> blob(size);
          OK(GrB_Matrix_serialize(blob.data(), &size, seen));
          OK(GrB_Matrix_assign(c, nullptr, nullptr, seen, GrB_ALL, kRows, GrB_ALL, kCols, nullptr));
        },
        2}}};
  for (const auto& [name, call] : calls) {
    const test::Matrix seen = few_entries(GrB_BOOL, 0);
    OK(GrB_Matrix_assign(seen, nullptr, GrB_LOR, more, GrB_ALL, kRows, GrB_ALL, kCols, nullptr));
    int32_t format = 0;
    OK(GrB_Matrix_get_INT32(seen, &format, GxB_SPARSITY_STATUS));
    require(format == GxB_BITMAP, "the visited set is not kept as bits");
    const test::Matrix c = test::new_matrix(GrB_FP64, kRows, kCols);
    const size_t before = live_bytes();
    peak_bytes();
    call.first(c, seen);
    require(test::nvals(c) == call.second * kCells / 256, name + " gives the wrong entries");
    require(peak_bytes() - before < kCells / 2, name + " takes memory for each cell");
  }
}

// A few rows of a graph read only their neighbours' features.
void check_few_rows() {
  constexpr GrB_Index kVertices = 100'000, kFeatures = 16;
  const test::Matrix x = test::new_matrix(GrB_FP64, kVertices, kFeatures);
  OK(GrB_Matrix_assign_FP64(x, nullptr, nullptr, 1, GrB_ALL, kVertices, GrB_ALL, kFeatures,
                            nullptr));
  OK(GrB_Matrix_setElement_FP64(x, 2, 0, 0));
  for (const GrB_Index rows : {4, 64}) {
    const test::Matrix batch = test::new_matrix(GrB_BOOL, rows, kVertices);
    for (GrB_Index k = 0; k < 3 * rows; ++k)
      OK(GrB_Matrix_setElement_BOOL(batch, true, k % (rows - 1), 500 * k));
    for (GrB_Semiring ring : {GxB_PLUS_SECOND_FP64, GrB_PLUS_TIMES_SEMIRING_FP64}) {
      const test::Matrix y = test::new_matrix(GrB_FP64, rows, kFeatures);
      const size_t before = live_bytes();
      peak_bytes();
      OK(GrB_mxm(y, nullptr, nullptr, ring, batch, x, nullptr));
      require(test::nvals(y) == (rows - 1) * kFeatures, "a batch gives the wrong entries");
      require(peak_bytes() - before < kVertices, "a batch takes memory for each vertex");
    }
  }
}

}  // namespace

void check_thin_matrices() {
  check_visited_set();
  check_few_rows();
}

}  // namespace costs
