// Kernels that tell from a sum alone whether it has a term, on vectors that could mislead them.
#include "cpu/full_vectors.hpp"

namespace gaps {

using namespace full_vectors;

// Rows of every length, up to several times what a kernel gathers at once.
Edges rows_of_any_length(GrB_Index n) {
  return random_rows(n, [=](GrB_Index row) -> GrB_Index {
    if (row % 1000 == 70) return n - row;
    return row % 50 == 3 ? row % 130 : row * row % 7 % 4;
  });
}

test::Vector vector_with(GrB_Type type, GrB_Index n, const Entries& entries, int sparsity) {
  auto vector = test::new_vector(type, n);
  for (const auto& [index, value] : entries) OK(GrB_Vector_setElement_FP64(vector, value, index));
  OK(GrB_Vector_set_INT32(vector, sparsity, GxB_SPARSITY_CONTROL));
  return vector;
}

// Every `spacing`-th index, with these values in turn.
Entries spaced(GrB_Index n, GrB_Index spacing, const Numbers& values) {
  Entries entries;
  for (GrB_Index at = 0; at < n; at += spacing) entries[at] = values[at / spacing % values.size()];
  return entries;
}

Entries masked_sums(const Ring& ring, const Edges& a, const Entries& x, const Entries& mask) {
  Entries sums;
  for (size_t at = 0; at < a.sources.size(); ++at) {
    const auto term = x.find(a.targets[at]);
    if (term == x.end() || !mask.contains(a.sources[at])) continue;
    const auto [sum, is_new] = sums.emplace(a.sources[at], term->second);
    if (!is_new) sum->second = ring.fold(sum->second, term->second);
  }
  return sums;
}

bool same_numbers(const Entries& a, const Entries& b) {
  return std::ranges::equal(a, b, [](const auto& p, const auto& q) {
    return p.first == q.first &&
           (p.second == q.second || (std::isnan(p.second) && std::isnan(q.second)));
  });
}

TEST_CASE_METHOD(OnRows, "a sum that stays neutral is an entry if it has a term, and only then") {
  constexpr GrB_Index kSize = 5003;
  const std::string name = GENERATE("spmv-csr", "spmv-csr-listed", "spmspv-csr-dense");
  const test::ForcedThreads threads(GENERATE(1, 3));
  const test::Setting kernel(BitGB_KERNEL, name);
  const Edges edges = rows_of_any_length(kSize);
  const auto a = edges.matrix(kSize);
  // With the second spacing, x is searched and not spread.
  const Entries allowed = spaced(kSize, GENERATE(2, 131), {1});
  const auto mask = vector_with(GrB_BOOL, kSize, allowed, GxB_SPARSE);
  // In the order of rings(): terms that cancel, or are neutral themselves.
  const Numbers misleading[] = {{1, -1, -0.0, 0}, {1, -1, 0}, {INT32_MAX, 4}, {NAN, NAN, 4}};
  for (const std::string& isa_name : test::available_isas()) {
    const test::Setting isa(BitGB_ISA, isa_name);
    for (size_t at = 0; at < rings().size(); ++at) {
      const Ring ring = rings()[at];
      for (const Numbers& values : {Numbers{3, 1, 2}, misleading[at]}) {
        const Entries x = spaced(kSize, 3, values);
        const Entries expected = masked_sums(ring, edges, x, allowed);
        for (const int sparsity : {GxB_SPARSE, GxB_BITMAP}) {
          const auto w = test::new_vector(ring.type, kSize);
          const test::Trace trace;
          OK(GrB_mxv(w, mask, nullptr, ring.semiring, a, vector_with(ring.type, kSize, x, sparsity),
                     GrB_DESC_S));
          INFO(trace.text());
          CHECK(same_numbers(entries_of(w), expected));
          CHECK(trace.contains(" " + name + " ") ==
                (isa_name != "scalar" || name != "spmv-csr-listed"));
        }
      }
    }
  }
}

TEST_CASE_METHOD(OnRows, "a failed product by a list leaves no trace in the next") {
  constexpr GrB_Index kSize = 5003;
  const test::Setting kernel(BitGB_KERNEL, "spmv-csr-listed");
  const Ring ring = rings().front();
  const Edges edges = rows_of_any_length(kSize);
  const auto a = edges.matrix(kSize);
  const Entries allowed = spaced(kSize, 2, {1});
  const auto mask = vector_with(GrB_BOOL, kSize, allowed, GxB_SPARSE);
  const auto first = vector_with(ring.type, kSize, spaced(kSize, 3, {1, -1}), GxB_SPARSE);
  const Entries x = spaced(kSize, 7, {1, -1});
  const auto second = vector_with(ring.type, kSize, x, GxB_SPARSE);
  const auto w = test::new_vector(ring.type, kSize);
  for (long granted = 0, struck = 1; struck != 0; ++granted) {
    {
      const test::AllocationFault fault(granted);
      const GrB_Info info = GrB_mxv(w, mask, nullptr, ring.semiring, a, first, GrB_DESC_RS);
      REQUIRE((info == GrB_SUCCESS || info == GrB_OUT_OF_MEMORY));
      struck = fault.struck() ? 1 : 0;
    }
    OK(GrB_mxv(w, mask, nullptr, ring.semiring, a, second, GrB_DESC_RS));
    expect_entries(w, masked_sums(ring, edges, x, allowed));
  }
}

TEST_CASE("sums that are terminal stay, and those beside them go on") {
  constexpr GrB_Index kSize = 3100;
  const test::Setting device(BitGB_DEVICE, "cpu");
  const test::Setting kernel(
      BitGB_KERNEL, GENERATE("spmv-csr", "spmv-csr-gather", "spmv-csr-regular", "spmv-b2sr"));
  const test::ForcedThreads threads(GENERATE(1, 3));
  const Ring ring = rings()[2];
  const Edges edges = uneven_rows(kSize);
  const Numbers x = numbers(kSize, 2);
  Numbers old(kSize, 50);
  for (GrB_Index row = 0; row < kSize; ++row) {
    if (row < 600 || row % 64 <= row / 64 || row % 5 == 0) old[row] = INT32_MIN;
  }
  const auto w = vector_of(ring.type, old);
  OK(GrB_mxv(w, nullptr, ring.add, ring.semiring, edges.matrix(kSize), vector_of(ring.type, x),
             nullptr));
  expect_entries(w, folded(ring, edges, x, old));
}

}  // namespace gaps
