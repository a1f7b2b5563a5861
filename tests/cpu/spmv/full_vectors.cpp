// SpMV with a full vector: on SELL, on short rows, and straight into the output.
#include "cpu/full_vectors.hpp"

#include "cpu/cases.hpp"

namespace full_vectors {

// Unpacking leaves the matrix with 64-bit indices in arrays that have no padding.
void widen(GrB_Matrix a) {
  GrB_Index *offsets = nullptr, *columns = nullptr, sizes[3] = {};
  void* values = nullptr;
  bool iso = false;
  OK(GxB_Matrix_unpack_CSR(a, &offsets, &columns, &values, sizes, sizes + 1, sizes + 2, &iso,
                           nullptr, nullptr));
  OK(GxB_Matrix_pack_CSR(a, &offsets, &columns, &values, sizes[0], sizes[1], sizes[2], iso, false,
                         nullptr));
}

// Multiplies until the trace shows the words.
void repeat_until(const char* words, GrB_Matrix a, GrB_Index n) {
  const auto x = vector_of(GrB_FP32, numbers(n, 1));
  const auto y = test::new_vector(GrB_FP32, n);
  const test::Trace trace;
  for (int round = 0; round < 200 && !trace.contains(words); ++round)
    OK(GrB_mxv(y, nullptr, nullptr, GxB_PLUS_SECOND_FP32, a, x, nullptr));
  REQUIRE(trace.contains(words));
}

TEST_CASE_METHOD(OnRows, "slices give the sums of the rows, in one panel or several") {
  const auto [n, wide, thread_count] = GENERATE(table<GrB_Index, bool, int>(
      {{9001, false, 1}, {9001, true, 3}, {65537, true, 1}, {140001, false, 3}}));
  const test::ForcedThreads threads(thread_count);
  const Edges edges = uneven_rows(n);
  const auto a = edges.matrix(n);
  if (wide) widen(a);
  repeat_until("csr-slices", a, n);
  const Numbers x = numbers(n, 2);
  const Numbers old = numbers(n, 3);
  for (const Ring& ring : rings()) {
    const test::Trace trace;
    const auto u = vector_of(ring.type, x);
    const auto w = vector_of(ring.type, old);
    OK(GrB_mxv(w, nullptr, ring.add, ring.semiring, a, u, nullptr));
    expect_entries(w, folded(ring, edges, x, old));

    Entries expected = folded(ring, edges, x);
    OK(GrB_mxv(w, nullptr, nullptr, ring.semiring, a, u, nullptr));
    expect_entries(w, expected);

    std::erase_if(expected, [&](const auto& entry) { return old[entry.first] == 0; });
    OK(GrB_mxv(w, vector_of(GrB_BOOL, old), nullptr, ring.semiring, a, u, GrB_DESC_R));
    expect_entries(w, expected);
    for (const std::string& line : trace.lines()) CHECK(line.starts_with("mxv cpu csr-slices"));
  }
}

TEST_CASE("a sum of negative zeros is negative on every kernel") {
  constexpr GrB_Index kSize = 2001;
  const test::Setting device(BitGB_DEVICE, "cpu");
  const test::Setting kernel(
      BitGB_KERNEL, GENERATE("spmv-csr", "spmv-csr-gather", "spmv-csr-regular", "spmv-sell",
                             "spmv-b2sr", "spmspv-csr", "spmspv-csr-dense", "spmspv-b2sr",
                             "spmv-valued", "spmv-valued-segmented", "spmspv-valued-dense"));
  const auto a = uneven_rows(kSize).matrix(kSize);
  for (const std::string& name : test::available_isas()) {
    const test::Setting isa(BitGB_ISA, name);
    for (const auto& [type, ring] :
         {std::pair(GrB_FP32, GxB_PLUS_SECOND_FP32), std::pair(GrB_FP64, GxB_PLUS_SECOND_FP64)}) {
      Numbers x(kSize, -0.0);
      x.back() = -1;  // so that it is not iso
      const auto u = vector_of(type, x);
      for (int gaps = 0; gaps < 2; ++gaps) {
        const auto w = test::new_vector(type, kSize);
        OK(GrB_mxv(w, nullptr, nullptr, ring, a, u, nullptr));
        const Entries sums = entries_of(w);
        REQUIRE(sums.size() > kSize / 4);
        CHECK(std::ranges::all_of(sums, [](const auto& sum) { return std::signbit(sum.second); }));
        OK(GrB_Vector_removeElement(u, 5));
      }
    }
  }
}

TEST_CASE_METHOD(OnRows, "a product runs without the slices that it has no memory for") {
  constexpr GrB_Index kSize = 9001;
  const Ring ring = rings().front();
  const Edges edges = uneven_rows(kSize);
  const auto a = edges.matrix(kSize);
  const Numbers x = numbers(kSize, 2);
  const auto u = vector_of(ring.type, x);
  const Entries expected = folded(ring, edges, x, x);
  bool did_without = false;
  for (long attempt = 0; attempt < 120; ++attempt) {
    const auto w = vector_of(ring.type, x);
    test::drop_spare_arrays();
    const test::Trace trace;
    GrB_Info info = GrB_SUCCESS;
    {
      const test::AllocationFault fault(attempt % 8, test::AllocationFault::Span::one_request);
      info = GrB_mxv(w, nullptr, ring.add, ring.semiring, a, u, nullptr);
    }
    REQUIRE((info == GrB_SUCCESS || info == GrB_OUT_OF_MEMORY));
    expect_entries(w, info == GrB_SUCCESS ? expected : entries_of(u));
    did_without |= trace.contains("no memory for slices");
  }
  CHECK(did_without);
}

TEST_CASE_METHOD(OnRows, "rows of one length, and rows that only add up to that, are folded") {
  constexpr GrB_Index kSize = 64 * 12 + 5;
  const Edges edges = random_rows(kSize, [](GrB_Index row) {
    return row / 64 == 11 ? (row % 64 == 0 || row % 64 == 63 ? 2 : 1 + row % 2 * 2) : row / 64;
  });
  const Numbers x = numbers(kSize, 2);
  for (const Ring& ring : rings()) {
    for (const bool wide : {false, true}) {
      const auto a = edges.matrix(kSize);
      if (wide) widen(a);
      const auto w = test::new_vector(ring.type, kSize);
      const test::Trace trace;
      OK(GrB_mxv(w, nullptr, nullptr, ring.semiring, a, vector_of(ring.type, x), nullptr));
      CHECK(trace.contains("spmv-csr-regular"));
      CHECK(trace.contains(", 9 blocks"));  // those of lengths 0 to 8
      expect_entries(w, folded(ring, edges, x));
    }
  }
}

TEST_CASE_METHOD(OnRows, "short rows of unlike lengths are gathered, beside empty ones") {
  // The first and the last rows are empty, and the third and fifth 64 have one longer row each.
  constexpr GrB_Index kSize = 64 * 7;
  const Edges edges = random_rows(kSize, [](GrB_Index row) -> GrB_Index {
    if (row < 3 || row + 3 >= kSize) return 0;
    return row == 128 || row == 319 ? 5 : row * row % 11 % 5;
  });
  const test::Setting isa(BitGB_ISA, GENERATE("auto", "scalar"));
  const Numbers x = numbers(kSize, 2);
  const Numbers old = numbers(kSize, 3);
  for (const Ring& ring : rings()) {
    for (const bool wide : {false, true}) {
      const auto a = edges.matrix(kSize);
      if (wide) widen(a);
      const auto w = vector_of(ring.type, old);
      OK(GrB_mxv(w, nullptr, ring.add, ring.semiring, a, vector_of(ring.type, x), nullptr));
      expect_entries(w, folded(ring, edges, x, old));
      const test::Trace trace;
      OK(GrB_mxv(w, nullptr, nullptr, ring.semiring, a, vector_of(ring.type, x), nullptr));
      expect_entries(w, folded(ring, edges, x));
      const bool has_vectors = test::global_string(BitGB_ISA_IN_USE) != "scalar";
      CHECK(trace.contains("spmv-csr-gather") == has_vectors);
      CHECK(trace.contains(", 7 blocks") == has_vectors);
    }
  }
}

TEST_CASE("sums go into a full output, be it iso, shared or the input itself") {
  constexpr GrB_Index kSize = 2100;
  const int thread_count = GENERATE(1, 3);
  const test::ForcedThreads threads(thread_count);
  const Edges edges = uneven_rows(kSize);
  const Numbers x = numbers(kSize, 2);
  for (const Ring& ring : rings()) {
    const Entries into_itself = folded(ring, edges, x, x);
    const Entries into_fives = folded(ring, edges, x, Numbers(kSize, 5));
    products::for_each_kernel_setting([&](const products::Kernels& /*kernels*/) {
      for (const int orientation : {GrB_ROWMAJOR, GrB_COLMAJOR}) {
        const auto a = edges.matrix(kSize);
        OK(GrB_Matrix_set_INT32(a, orientation, GrB_STORAGE_ORIENTATION_HINT));
        const auto u = vector_of(ring.type, x);
        test::Vector w;
        OK(GrB_Vector_dup(w.out(), u));
        OK(GrB_mxv(w, nullptr, ring.add, ring.semiring, a, w, nullptr));
        expect_entries(w, into_itself);
        OK(GrB_Vector_assign_FP64(w, nullptr, nullptr, 5, GrB_ALL, kSize, nullptr));
        OK(GrB_mxv(w, nullptr, ring.add, ring.semiring, a, u, nullptr));
        expect_entries(w, into_fives);
        OK(GrB_mxv(u, nullptr, ring.add, ring.semiring, a, u, nullptr));
        expect_entries(u, into_itself);
      }
    });
  }
}

TEST_CASE_METHOD(OnRows, "an output that no term reaches keeps its negative zero") {
  constexpr GrB_Index kSize = 9001;
  const test::ForcedThreads threads(2);
  const auto a = uneven_rows(kSize).matrix(kSize);
  if (GENERATE(false, true)) {
    repeat_until("csr-slices", a, kSize);
  } else {
    OK(GrB_Matrix_set_INT32(a, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  }
  const auto w = vector_of(GrB_FP32, Numbers(kSize, -0.0));
  OK(GrB_mxv(w, nullptr, GrB_PLUS_FP32, GxB_PLUS_SECOND_FP32, a,
             vector_of(GrB_FP32, numbers(kSize, 2)), nullptr));
  CHECK(std::signbit(entries_of(w).at(1500)));
}

TEST_CASE("the least neighbour of each row goes into a full output") {
  constexpr GrB_Index kSize = 2100;
  const Edges edges = random_rows(kSize, [](GrB_Index row) { return row > 2090 ? 0 : row % 3; });
  Numbers ramp(kSize);
  std::iota(ramp.begin(), ramp.end(), 0);
  const Entries expected = folded(rings()[2], edges, ramp, ramp);
  products::for_each_kernel_setting([&](const products::Kernels& /*kernels*/) {
    const auto w = vector_of(GrB_INT32, ramp);
    OK(GrB_mxv(w, nullptr, GrB_MIN_INT32, GxB_MIN_SECONDI_INT32, edges.matrix(kSize), w, nullptr));
    expect_entries(w, expected);
  });
}

}  // namespace full_vectors
