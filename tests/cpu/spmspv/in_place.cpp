// SpMSpV that adds a full vector straight into the output.
#include "cpu/full_vectors.hpp"

namespace full_vectors {

TEST_CASE_METHOD(OnRows, "a matrix with one entry a column scatters into the output") {
  constexpr GrB_Index kSize = 1000;
  const int thread_count = GENERATE(1, 2);
  const test::ForcedThreads threads(thread_count);
  // Columns 900 and 901 break the rule, and leave the number of entries as it was.
  Edges edges;
  for (GrB_Index col = 0; col < kSize; ++col) edges.add(col * col % 37, col == 900 ? 901 : col);
  Numbers x = numbers(kSize, 2);
  Numbers old = numbers(kSize, 3);
  for (const Ring& ring : rings()) {
    if (ring.type == GrB_FP64) x[70] = old[1] = NAN;
    const auto a = edges.matrix(kSize);
    OK(GrB_Matrix_set_INT32(a, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
    const auto w = vector_of(ring.type, old);
    const test::Trace trace;
    OK(GrB_mxv(w, nullptr, ring.add, ring.semiring, a, vector_of(ring.type, x), nullptr));
    CHECK(trace.contains(ring.fold(1, 2) == 3 ? "spmspv-csr-dense" : "spmspv-csr-map"));
    expect_entries(w, folded(ring, edges, x, old));
  }
}

TEST_CASE_METHOD(OnRows, "threads that scatter into the same outputs lose no extreme") {
  // Each term beats all before it, so every thread keeps writing to the same few outputs.
  constexpr GrB_Index kSize = 200'000;
  const test::ForcedThreads threads(4);
  Edges edges;
  Numbers x(kSize);
  for (GrB_Index col = 0; col < kSize; ++col) {
    edges.add(col % 3, col);
    x[col] = -static_cast<double>(col);
  }
  const Ring ring = rings()[2];
  const auto a = edges.matrix(kSize);
  OK(GrB_Matrix_set_INT32(a, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  const auto w = test::new_vector(ring.type, kSize);
  OK(GrB_Vector_assign_FP64(w, nullptr, nullptr, 5, GrB_ALL, kSize, nullptr));
  const test::Trace trace;
  OK(GrB_mxv(w, nullptr, ring.add, ring.semiring, a, vector_of(ring.type, x), nullptr));
  CHECK(trace.contains("spmspv-csr-map"));
  expect_entries(w, folded(ring, edges, x, Numbers(kSize, 5)));
}

}  // namespace full_vectors
