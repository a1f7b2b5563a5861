// Products with a full vector, on graphs too large for the model: slices, rows of one length, and
// sums that go straight into the output. A loop over the edges gives the right answer.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "cases.hpp"
#include "graphs.hpp"
#include "harness/catch.hpp"

namespace full_vectors {

using products::Edges;
using Numbers = std::vector<double>;  // small integers, so that every order of a sum is exact
using Entries = std::map<GrB_Index, double>;

struct Ring {
  GrB_Type type;
  GrB_Semiring semiring;
  GrB_BinaryOp add;
  double (*fold)(double, double);
};

std::vector<Ring> rings() {
  const auto plus = [](double a, double b) { return a + b; };
  const auto least = [](double a, double b) { return std::fmin(a, b); };
  const auto most = [](double a, double b) { return std::fmax(a, b); };
  return {{GrB_FP32, GxB_PLUS_SECOND_FP32, GrB_PLUS_FP32, plus},
          {GrB_INT64, GxB_PLUS_SECOND_INT64, GrB_PLUS_INT64, plus},
          {GrB_INT32, GxB_MIN_SECOND_INT32, GrB_MIN_INT32, least},
          {GrB_FP64, GxB_MAX_SECOND_FP64, GrB_MAX_FP64, most}};
}

struct OnRows {
  test::Setting device{BitGB_DEVICE, "cpu"};
  test::Setting tiles{BitGB_TILES, "off"};
};

template <class Length>
Edges random_rows(GrB_Index n, Length length_of) {
  Edges edges;
  model::Random random(n);
  for (GrB_Index row = 0; row < n; ++row) {
    std::set<GrB_Index> columns;
    while (columns.size() < length_of(row)) columns.insert(random.below(n));
    for (const GrB_Index col : columns) edges.add(row, col);
  }
  return edges;
}

// Short rows, a few of each longer length, two very long ones, and a wide stretch of none.
Edges uneven_rows(GrB_Index n) {
  return random_rows(n, [](GrB_Index row) -> GrB_Index {
    if (row == 7 || row == 900) return 1000 + row;
    if (row > 1000 && row < 1700) return 0;
    return row % 301 == 0 ? 9 + row % 17 : row * row % 7 % 4;
  });
}

Numbers numbers(GrB_Index n, std::uint64_t seed) {
  model::Random random(seed);
  Numbers values(n);
  for (double& value : values) value = static_cast<double>(random.below(200)) - 100;
  return values;
}

test::Vector vector_of(GrB_Type type, const Numbers& values) {
  std::vector<GrB_Index> indices(values.size());
  std::iota(indices.begin(), indices.end(), 0);
  auto vector = test::new_vector(type, values.size());
  OK(GrB_Vector_build_FP64(vector, indices.data(), values.data(), values.size(), nullptr));
  return vector;
}

Entries entries_of(GrB_Vector vector) {
  GrB_Index count = test::nvals(vector);
  std::vector<GrB_Index> indices(count + 1);
  Numbers values(count + 1);
  OK(GrB_Vector_extractTuples_FP64(indices.data(), values.data(), &count, vector));
  Entries entries;
  for (GrB_Index at = 0; at < count; ++at)
    entries.emplace_hint(entries.end(), indices[at], values[at]);
  return entries;
}

// A * x, folded into y.
Entries folded(const Ring& ring, const Edges& a, const Numbers& x, const Numbers& y = {}) {
  Entries sums;
  for (GrB_Index row = 0; row < y.size(); ++row) sums.emplace_hint(sums.end(), row, y[row]);
  for (size_t at = 0; at < a.sources.size(); ++at) {
    const auto [sum, is_new] = sums.emplace(a.sources[at], x[a.targets[at]]);
    if (!is_new) sum->second = ring.fold(sum->second, x[a.targets[at]]);
  }
  return sums;
}

// Keeps Catch2 from printing the entries.
void expect_entries(GrB_Vector vector, const Entries& expected) {
  const bool is_right = entries_of(vector) == expected;
  REQUIRE(is_right);
}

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
      OK(GrB_mxv(w, nullptr, nullptr, ring.semiring, a, vector_of(ring.type, x), nullptr));
      expect_entries(w, folded(ring, edges, x));
    }
  }
}

TEST_CASE_METHOD(OnRows, "rows of at most four entries are folded, beside empty and longer ones") {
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
      OK(GrB_mxv(w, nullptr, nullptr, ring.semiring, a, vector_of(ring.type, x), nullptr));
      expect_entries(w, folded(ring, edges, x));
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
    CHECK(trace.contains("bin-full-full push"));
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
  CHECK(trace.contains("bin-full-full push"));
  expect_entries(w, folded(ring, edges, x, Numbers(kSize, 5)));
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
