// The order of floating-point sums, which shows in their last bits.
#include <cmath>
#include <vector>

#include "harness/catch.hpp"
#include "harness/settings.hpp"
#include "model/model.hpp"

namespace {

constexpr GrB_Index kOrder = 300;

// Of many magnitudes, so that hardly any two orders give one sum.
float rough_value(GrB_Index row, GrB_Index col) {
  return std::sin(static_cast<float>(3 * row + col)) * std::pow(10.0F, (row + col) % 9);
}

template <class Value>
test::Matrix band_matrix(GrB_Index rows, GrB_Index width, const Value& value) {
  test::Matrix A = test::new_matrix(GrB_FP32, rows, kOrder);
  for (GrB_Index row = 0; row < rows; ++row) {
    for (GrB_Index k = 0; k < width; ++k) {
      const GrB_Index col = (row + k) % kOrder;
      OK(GrB_Matrix_setElement_FP32(A, value(row, col), row, col));
    }
  }
  return A;
}

std::vector<float> values_in(GrB_Matrix A) {
  GrB_Index count = test::nvals(A);
  std::vector<float> values(count);
  OK(GrB_Matrix_extractTuples_FP32(nullptr, nullptr, values.data(), &count, A));
  return values;
}

}  // namespace

TEST_CASE("columns are summed top to bottom, and rows left to right") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  const bool iso = GENERATE(false, true);
  const auto value = [=](GrB_Index row, GrB_Index col) {
    return iso ? 0.1F : rough_value(row, col);
  };
  for (const model::Layout& layout : model::storage_layouts()) {
    // A filled matrix takes constant time to sum, however large it is.
    if (iso && layout.sparsity == GxB_FULL) continue;
    INFO(to_string(layout) << (iso ? ", iso" : ""));
    const GrB_Index width = layout.sparsity == GxB_FULL ? kOrder : 90;
    const test::Matrix A = band_matrix(kOrder, width, value);
    OK(model::set_layout(A, layout));
    std::vector<float> of_rows(kOrder);
    std::vector<float> of_columns(kOrder);
    for (GrB_Index row = 0; row < kOrder; ++row) {
      for (GrB_Index col = 0; col < kOrder; ++col) {
        if ((col + kOrder - row) % kOrder >= width) continue;
        of_rows[row] += value(row, col);
        of_columns[col] += value(row, col);
      }
    }
    const test::Vector sums = test::new_vector(GrB_FP32, kOrder);
    OK(GrB_Matrix_reduce_Monoid(sums, nullptr, nullptr, GrB_PLUS_MONOID_FP32, A, nullptr));
    CHECK(values_in(reinterpret_cast<GrB_Matrix>(sums.get())) == of_rows);
    OK(GrB_Matrix_reduce_Monoid(sums, nullptr, nullptr, GrB_PLUS_MONOID_FP32, A, GrB_DESC_T0));
    CHECK(values_in(reinterpret_cast<GrB_Matrix>(sums.get())) == of_columns);
  }
}

TEST_CASE("the same calls on the same threads give the same bits") {
  const test::ForcedThreads threads(5);
  const test::Setting tiles(BitGB_TILES, GENERATE("auto", "4"));
  const int sparsity = GENERATE(GxB_SPARSE, GxB_HYPERSPARSE);
  const auto run = [&] {
    const test::Matrix A = band_matrix(kOrder, 40, rough_value);
    OK(model::set_layout(A, {.sparsity = sparsity}));
    std::vector<std::vector<float>> results;
    for (const GrB_Index vectors : {1, 8}) {
      const test::Matrix X = band_matrix(vectors, 200, rough_value);
      const test::Matrix Y = test::new_matrix(GrB_FP32, vectors, kOrder);
      for (GrB_Semiring ring : {GxB_PLUS_FIRST_FP32, GxB_PLUS_TIMES_FP32}) {
        for (GrB_Descriptor how : {GrB_Descriptor{}, GrB_DESC_T1}) {
          OK(GrB_mxm(Y, nullptr, nullptr, ring, X, A, how));
          results.push_back(values_in(Y));
        }
      }
    }
    OK(GrB_Matrix_reduce_FP32(&results.emplace_back(1).front(), nullptr, GrB_PLUS_MONOID_FP32, A,
                              nullptr));
    return results;
  };
  const auto first = run();
  for (int again = 0; again < 8; ++again) REQUIRE(run() == first);
}
