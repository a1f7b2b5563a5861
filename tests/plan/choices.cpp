// What the planner chooses with no settings, on the CPU.
#include "cpu/graphs.hpp"
#include "harness/catch.hpp"

namespace {

using products::integer_field;

struct Defaults {
  test::Setting device{BitGB_DEVICE, "cpu"};
  test::Setting tiles{BitGB_TILES, "auto"};
};

bool has_vectors() { return test::global_string(BitGB_ISA_IN_USE) != "scalar"; }

test::Vector ramp(GrB_Index n) {
  auto x = test::new_vector(GrB_FP32, n);
  OK(GrB_Vector_assign_FP32(x, nullptr, nullptr, 0, GrB_ALL, n, nullptr));
  OK(GrB_Vector_apply_IndexOp_INT64(x, nullptr, nullptr, GrB_ROWINDEX_INT64, x, 0, nullptr));
  return x;
}

std::vector<std::string> trace_of_sums(GrB_Matrix a, GrB_Index n, int rounds) {
  const auto x = ramp(n);
  const auto y = test::new_vector(GrB_FP32, n);
  const test::Trace trace;
  for (int round = 0; round < rounds; ++round)
    OK(GrB_mxv(y, nullptr, nullptr, GxB_PLUS_SECOND_FP32, a, x, nullptr));
  return trace.lines();
}

bool starts(const std::string& line, const char* prefix) { return line.starts_with(prefix); }

}  // namespace

TEST_CASE_METHOD(Defaults, "a clustered matrix is packed once its products have repaid that") {
  const auto a = products::band(4000, 20);
  const auto lines = trace_of_sums(a, 4000, 10);
  CHECK(starts(lines.front(), "mxv cpu csr bin-full-full spmv-csr"));
  CHECK(starts(lines.back(),
               has_vectors() ? "mxv cpu b2sr-4 bin-full-full spmv-b2sr" : "mxv cpu csr"));
}

TEST_CASE_METHOD(Defaults, "a scattered matrix is never packed") {
  const auto a = products::scattered(20000, 8);
  CHECK(starts(trace_of_sums(a, 20000, 40).back(), "mxv cpu csr"));
  const auto c = test::new_matrix(GrB_BOOL, 20000, 20000);
  OK(GrB_mxm(c, nullptr, nullptr, GxB_ANY_PAIR_BOOL, a, a, nullptr));
  CHECK(integer_field(a, BitGB_TILE_SIZE) == 0);
}

TEST_CASE_METHOD(Defaults, "a scattered matrix is cut into slices once its products have paid") {
  const auto lines = trace_of_sums(products::scattered(20000, 20), 20000, 40);
  CHECK(starts(lines.front(), "mxv cpu csr bin-full-full spmv-csr"));
  CHECK(starts(lines.back(), "mxv cpu csr-slices bin-full-full spmv-sell"));
}

TEST_CASE_METHOD(Defaults, "slices may take more memory where the vector is beyond the cache") {
  constexpr GrB_Index kRows = 20000;
  const GrB_Index cols = GENERATE(1 << 21, 1 << 22);
  const auto a = test::new_matrix(GrB_BOOL, kRows, cols);
  model::Random random(1);
  for (GrB_Index at = 0; at < 20 * kRows; ++at)
    OK(GrB_Matrix_setElement_BOOL(a, true, at / 20, random.below(cols)));
  const auto x = ramp(cols);
  const auto y = test::new_vector(GrB_FP32, kRows);
  const test::Trace trace;
  for (int round = 0; round < 40; ++round)
    OK(GrB_mxv(y, nullptr, nullptr, GxB_PLUS_SECOND_FP32, a, x, nullptr));
  CHECK(trace.contains("spmv-sell") == (cols == 1 << 22));
}

TEST_CASE_METHOD(Defaults, "a pull follows a short mask's list") {
  constexpr GrB_Index kSize = 20000;
  const auto a = products::scattered(kSize, 8);
  const auto mask = test::new_vector(GrB_BOOL, kSize);
  const auto x = test::new_vector(GrB_FP32, kSize);
  for (GrB_Index at = 0; at < kSize; at += 100) {
    OK(GrB_Vector_setElement_BOOL(mask, true, at));
    OK(GrB_Vector_setElement_FP32(x, static_cast<float>(at), at + 1));
  }
  const test::Trace trace;
  OK(GrB_mxv(x, mask, nullptr, GxB_PLUS_SECOND_FP32, a, x, GrB_DESC_RS));
  CHECK(trace.contains("spmv-csr-listed") == has_vectors());
}

TEST_CASE_METHOD(Defaults, "vector products build no view that adds half to the memory") {
  // With three entries each, 4x4 tiles are quicker than slices, and larger.
  constexpr GrB_Index kSize = 4096;
  products::Edges edges;
  for (GrB_Index row = 0; row < kSize; ++row) {
    for (GrB_Index k = 0; k < 150; ++k) edges.add(row, k / 3 * 16 + row % 4 * 4 + k % 3);
  }
  const auto a = edges.matrix(kSize);
  const std::string last = trace_of_sums(a, kSize, 40).back();
  INFO(last);
  CHECK(starts(last, "mxv cpu csr-slices"));
  CHECK(last.ends_with("tiles would take too much memory") == has_vectors());
  CHECK(integer_field(a, BitGB_TILE_SIZE) == 0);
}

TEST_CASE_METHOD(Defaults, "a frontier that most rows never meet is pushed") {
  // A fifth of a band's vertices, in one run: scattered, they would stop a pull almost at once.
  constexpr GrB_Index kSize = 20000;
  const auto a = products::band(kSize, 40);
  const auto next = test::new_vector(GrB_BOOL, kSize);
  const auto direction_for = [&](GrB_Index stride) {
    const auto frontier = test::new_vector(GrB_BOOL, kSize);
    for (GrB_Index k = 0; k < kSize / 5; ++k)
      OK(GrB_Vector_setElement_BOOL(frontier, true, k * stride));
    const test::Setting rows(BitGB_TILES, "off");
    const test::Trace trace;
    for (int round = 0; round < 60; ++round)
      OK(GrB_vxm(next, nullptr, nullptr, GxB_ANY_PAIR_BOOL, frontier, a, nullptr));
    return trace.lines().back();
  };
  CHECK(starts(direction_for(5), "vxm cpu csr bin-bin-bin spmv-csr"));
  CHECK(starts(direction_for(1), "vxm cpu csr bin-bin-bin spmspv-"));
}

TEST_CASE_METHOD(Defaults, "a traversal packs 16x16 tiles where few replace many of 8x8") {
  constexpr GrB_Index kSize = 8000;
  const auto size_for = [](GrB_Matrix a) {
    const auto frontier = test::new_vector(GrB_BOOL, kSize);
    const auto next = test::new_vector(GrB_BOOL, kSize);
    for (GrB_Index k = 1000; k < 1400; ++k) OK(GrB_Vector_setElement_BOOL(frontier, true, k));
    for (int round = 0; round < 400; ++round)
      OK(GrB_vxm(next, nullptr, nullptr, GxB_ANY_PAIR_BOOL, frontier, a, nullptr));
    return integer_field(a, BitGB_TILE_SIZE);
  };
  CHECK(size_for(products::band(kSize, 64)) == 16);

  // Full blocks of 8x8, no two of which touch.
  products::Edges blocks;
  for (GrB_Index row = 0; row < kSize; ++row) {
    for (GrB_Index k = 0; k < 64; ++k)
      blocks.add(row, (row / 8 * 16 + k / 8 * 800) % kSize + k % 8);
  }
  CHECK(size_for(blocks.matrix(kSize)) == 8);
}

TEST_CASE_METHOD(Defaults, "one product of clustered matrices repays its own packing") {
  const auto a = products::band(4000, 40);
  const auto c = test::new_matrix(GrB_INT64, 4000, 4000);
  const test::Trace trace;
  OK(GrB_mxm(c, a, nullptr, GxB_PLUS_PAIR_INT64, a, a, GrB_DESC_ST1));
  CHECK(trace.contains("mxm cpu b2sr-8 bin-bin-full spgemm-b2sr-dot"));
}

TEST_CASE_METHOD(Defaults, "a matrix whose values are read takes the CSR path") {
  const auto a = test::new_matrix(GrB_FP32, 4000, 4000);
  OK(GrB_Matrix_apply_IndexOp_INT64(a, nullptr, nullptr, GrB_COLINDEX_INT64,
                                    products::band(4000, 20), 0, nullptr));
  const test::Setting always(BitGB_TILES, "always");
  const auto x = ramp(4000);
  const test::Trace trace;
  OK(GrB_mxv(x, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP32, a, x, nullptr));
  CHECK(trace.contains("mxv cpu csr fused spmv-valued"));
}

TEST_CASE_METHOD(Defaults,
                 "a small frontier ends up pushed, and then allocates nothing of size n") {
  constexpr GrB_Index kSize = 200000;
  const auto a = products::band(kSize, 2);
  const auto frontier = test::new_vector(GrB_BOOL, kSize);
  const auto next = test::new_vector(GrB_BOOL, kSize);
  OK(GrB_Vector_setElement_BOOL(frontier, true, 777));
  // The matrix is held by row, so pushing needs a transpose, which the first pulls earn.
  const auto step = [&] {
    OK(GrB_mxv(next, nullptr, nullptr, GxB_ANY_PAIR_BOOL, a, frontier, nullptr));
  };
  for (int round = 0; round < 20; ++round) step();
  const test::Trace trace;
  const test::AllocationWatch watch;
  step();
  CHECK(watch.bytes() < 2000);
  CHECK(trace.contains("bin-bin-bin spmspv-"));
  GrB_Index reached = 0;
  OK(GrB_Vector_nvals(&reached, next));
  CHECK(reached == 4);
}

TEST_CASE_METHOD(Defaults, "a matrix with values is pushed once its pulls have paid for that") {
  constexpr GrB_Index kSize = 20000;
  const auto a = test::new_matrix(GrB_FP64, kSize, kSize);
  OK(GrB_Matrix_apply_IndexOp_INT64(a, nullptr, nullptr, GrB_ROWINDEX_INT64,
                                    products::band(kSize, 3), 0, nullptr));
  const auto x = test::new_vector(GrB_FP64, kSize);
  const auto y = test::new_vector(GrB_FP64, kSize);
  OK(GrB_Vector_setElement_FP64(x, 2, 500));
  const auto kernel_and_value = [&] {
    const test::Trace trace;
    OK(GrB_mxv(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, a, x, nullptr));
    double value = 0;
    OK(GrB_Vector_extractElement_FP64(&value, y, 502));
    return std::pair(trace.contains("spmspv-valued") ? std::string("push") : "pull", value);
  };
  using Outcome = std::pair<std::string, double>;
  CHECK(kernel_and_value() == Outcome("pull", 1004));
  for (int round = 0; round < 50; ++round) kernel_and_value();
  CHECK(kernel_and_value() == Outcome("push", 1004));

  // The base keeps its transposed copy beside a change, and loses it when that is merged.
  OK(GrB_Matrix_setElement_FP64(a, 7, 502, 500));
  CHECK(kernel_and_value() == Outcome("push", 14));
  OK(GrB_Matrix_wait(a, GrB_MATERIALIZE));
  CHECK(kernel_and_value() == Outcome("pull", 14));
}

TEST_CASE_METHOD(Defaults,
                 "a product whose mask leaves few outputs ends up pulled, with values too") {
  constexpr GrB_Index kSize = 20000;
  const auto a = test::new_matrix(GrB_FP32, kSize, kSize);
  OK(GrB_Matrix_apply_IndexOp_INT64(a, nullptr, nullptr, GrB_ROWINDEX_INT64,
                                    products::band(kSize, 3), 0, nullptr));
  const auto mask = test::new_vector(GrB_BOOL, kSize);
  OK(GrB_Vector_setElement_BOOL(mask, true, 10));
  const auto y = test::new_vector(GrB_FP32, kSize);
  const test::Trace trace;
  for (int round = 0; round < 50; ++round)
    OK(GrB_vxm(y, mask, nullptr, GrB_PLUS_TIMES_SEMIRING_FP32, ramp(kSize), a, GrB_DESC_RS));
  CHECK(starts(trace.lines().front(), "vxm cpu csr fused spmspv-valued"));
  CHECK(starts(trace.lines().back(), "vxm cpu csr fused spgemm-dot"));
  float value = 0;
  OK(GrB_Vector_extractElement_FP32(&value, y, 10));
  CHECK(value == 49 + 64 + 81 + 121 + 144 + 169);
}

TEST_CASE_METHOD(Defaults, "a few entries times a hypersparse pattern never expand its rows") {
  constexpr GrB_Index kSize = 1000000;
  products::Edges edges;
  for (GrB_Index row = 0; row < kSize; row += 50) edges.add(row, row / 2);
  const auto a = edges.matrix(kSize);
  OK(GrB_Matrix_set_INT32(a, GxB_HYPERSPARSE, GxB_SPARSITY_CONTROL));
  const auto f = test::new_matrix(GrB_BOOL, 16, kSize);
  for (GrB_Index row = 0; row < 16; ++row) OK(GrB_Matrix_setElement_BOOL(f, true, row, 100 * row));
  const auto c = test::new_matrix(GrB_BOOL, 16, kSize);
  OK(GrB_mxm(c, nullptr, nullptr, GxB_ANY_PAIR_BOOL, f, a, nullptr));
  const test::AllocationWatch watch;
  OK(GrB_mxm(c, nullptr, nullptr, GxB_ANY_PAIR_BOOL, f, a, nullptr));
  CHECK(watch.bytes() < 50000);
  CHECK(test::nvals(c) == 16);
}
