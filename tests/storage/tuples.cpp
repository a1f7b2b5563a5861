// Entries that arrive out of order: by build, by setElement and in jumbled rows.
#include <algorithm>
#include <cstring>
#include <numeric>

#include "harness/catch.hpp"
#include "model/model.hpp"

namespace {

using model::Index;
using model::Sparse;

constexpr Index power(int bits) { return Index{1} << bits; }

// Both ends of the range and clusters of every width, so that places repeat and digits are skewed.
Index clustered_index(model::Random& random, Index bound) {
  const Index offset = random.below(std::min(bound, power(random.pick({1, 3, 12, 60}))));
  return random.chance(0.5) ? offset : bound - 1 - offset;
}

// The tuples' numbers take 11 bits, so the keys take 64, 65, 74, 75 and more with them.
TEST_CASE("build keeps the order of duplicates at every width of key") {
  constexpr Index kCount = 2048;
  const auto [row_bits, col_bits] = GENERATE(table<int, int>(
      {{0, 9}, {9, 0}, {6, 6}, {26, 27}, {27, 27}, {0, 53}, {3, 60}, {32, 32}, {60, 60}}));
  const test::ForcedThreads threads(GENERATE(1, 3));
  model::Random random(row_bits + col_bits);
  Sparse last{power(row_bits), power(col_bits)};
  Sparse first = last;
  std::vector<Index> rows;
  std::vector<Index> cols;
  std::vector<int64_t> values;
  for (Index at = 0; at < kCount; ++at) {
    rows.push_back(clustered_index(random, last.rows));
    cols.push_back(clustered_index(random, last.cols));
    values.push_back(static_cast<int64_t>(at));
    last.entries[{rows[at], cols[at]}] = values[at];
    first.entries.insert({{rows[at], cols[at]}, values[at]});
  }
  for (GrB_Type type : {GrB_INT64, GrB_INT16}) {
    for (GrB_BinaryOp dup : {GrB_FIRST_INT64, GrB_SECOND_INT64, GxB_IGNORE_DUP}) {
      const test::Matrix A = test::new_matrix(type, last.rows, last.cols);
      OK(GrB_Matrix_build_INT64(A, rows.data(), cols.data(), values.data(), kCount, dup));
      model::expect_entries(A, dup == GrB_FIRST_INT64 ? first : last);
    }
  }
}

TEST_CASE("a stream of updates takes effect in order") {
  const Index size = GENERATE(Index{300}, power(31) - 1, power(31), power(60));
  const bool by_column = GENERATE(false, true);
  const test::ForcedThreads threads(by_column ? 3 : 1);
  model::Random random(size);
  struct Stream {
    double removals;
    int64_t largest;
  };
  for (const Stream start : {Stream{0, 1}, Stream{0, 100}, Stream{0.3, 1}}) {
    Sparse expected{size, size};
    const test::Matrix A = make_matrix(expected, by_column ? GrB_INT64 : GrB_INT8,
                                       {GxB_SPARSE + GxB_HYPERSPARSE, by_column});
    for (const Stream stream : {start, Stream{0.3, 1}, Stream{0.02, 100}, Stream{1, 1}}) {
      for (int update = 0; update < 300; ++update) {
        const Sparse::Place at{clustered_index(random, size), clustered_index(random, size)};
        if (random.chance(stream.removals)) {
          expected.entries.erase(at);
          OK(GrB_Matrix_removeElement(A, at.first, at.second));
        } else {
          const int64_t value = expected.entries[at] = random.between(1, stream.largest);
          OK(GrB_Matrix_setElement_INT64(A, value, at.first, at.second));
        }
      }
      model::expect_entries(A, expected);
    }
  }
}

TEST_CASE("an update that fails leaves no log that a larger matrix would outgrow") {
  constexpr Index kFar = power(40);
  for (long granted = 0;; ++granted) {
    Sparse expected{100, 100, {{{1, 2}, 3}}};
    const test::Matrix A = make_matrix(expected, GrB_INT64, {GxB_HYPERSPARSE});
    {
      const test::AllocationFault fault(granted);
      if (GrB_Matrix_removeElement(A, 1, 2) == GrB_SUCCESS) break;
    }
    OK(GrB_Matrix_resize(A, 2 * kFar, 2 * kFar));
    OK(GrB_Matrix_setElement_INT64(A, 4, kFar, kFar + 1));
    expected.entries[{kFar, kFar + 1}] = 4;
    model::expect_entries(A, expected);
  }
}

template <class T>
T* handed_over(const std::vector<T>& items) {
  const size_t bytes = items.size() * sizeof(T);
  return static_cast<T*>(std::memcpy(test::allocate(bytes), items.data(), bytes));
}

// The last `tail` entries of every `period`-th row change places with earlier ones.
test::Matrix packed_jumbled(const Sparse& sparse, bool iso, Index period, Index tail) {
  model::Random random(tail);
  std::vector<Index> offsets{0};
  std::vector<Index> cols;
  std::vector<int64_t> values;
  for (Index row = 0; row < sparse.rows; ++row) {
    std::vector<std::pair<Sparse::Place, int64_t>> own(sparse.entries.lower_bound({row, 0}),
                                                       sparse.entries.lower_bound({row + 1, 0}));
    for (Index moved = 0; (row + 1) % period == 0 && moved < std::min(tail, own.size()); ++moved) {
      const auto chosen = own.begin() + random.below(own.size() - moved);
      std::rotate(chosen, chosen + 1, own.end());
    }
    for (const auto& [at, value] : own) {
      cols.push_back(at.second);
      values.push_back(value);
    }
    offsets.push_back(cols.size());
  }
  test::Matrix A = test::new_matrix(iso ? GrB_BOOL : GrB_INT64, sparse.rows, sparse.cols);
  Index* Ap = handed_over(offsets);
  Index* Aj = handed_over(cols);
  void* Ax = handed_over(iso ? std::vector<int64_t>{1} : values);
  OK(GxB_Matrix_pack_CSR(A, &Ap, &Aj, &Ax, 8 * offsets.size(), 8 * cols.size(),
                         iso ? 1 : 8 * values.size(), iso, true, nullptr));
  return A;
}

TEST_CASE("jumbled rows are put in order, however few they are") {
  const Index cols = GENERATE(Index{400}, power(60));
  const test::ForcedThreads threads(GENERATE(1, 3));
  const test::Setting isa(BitGB_ISA, GENERATE("auto", "scalar"));
  model::Random random(5);
  Sparse sparse = model::random_rows(random, 40, cols, {0, 1, 2, 5, 63, 64, 65, 130});
  for (Index col = 0; col < 70; ++col) sparse.entries[{39, col}] = 7;
  for (const bool iso : {false, true}) {
    for (const Index tail : {0, 1, 4, 5, 200}) {
      for (const Index period : {1, 40})
        model::expect_entries(packed_jumbled(sparse, iso, period, tail), sparse);
    }
  }
}

TEST_CASE("a jumbled row is found after many empty ones") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  const Index row = GENERATE(63, 64, 199);
  Sparse sparse{200, 400};
  for (Index col = 0; col < 400; col += 10) sparse.entries[{row, col}] = 7;
  for (const bool iso : {false, true})
    model::expect_entries(packed_jumbled(sparse, iso, 1, 3), sparse);
}

TEST_CASE("a packed pattern is sorted in the array that was given") {
  constexpr Index kEntries = 1000;
  std::vector<Index> cols(kEntries);
  std::iota(cols.rbegin(), cols.rend(), 0);
  Index* Ap = handed_over(std::vector<Index>{0, kEntries});
  Index* Aj = handed_over(cols);
  void* Ax = handed_over(std::vector<int64_t>{1});
  const Index* given = Aj;
  const test::Matrix A = test::new_matrix(GrB_INT64, 1, 100 * kEntries);
  Index bytes[] = {16, 8 * kEntries, 8};
  bool iso = true;
  OK(GxB_Matrix_pack_CSR(A, &Ap, &Aj, &Ax, bytes[0], bytes[1], bytes[2], iso, true, nullptr));
  OK(GxB_Matrix_unpack_CSR(A, &Ap, &Aj, &Ax, bytes, bytes + 1, bytes + 2, &iso, nullptr, nullptr));
  CHECK(Aj == given);
  CHECK(std::equal(cols.rbegin(), cols.rend(), Aj));
  OK(GxB_Matrix_pack_CSR(A, &Ap, &Aj, &Ax, bytes[0], bytes[1], bytes[2], iso, false, nullptr));
}

}  // namespace
