// Graphs too large for the model, times full vectors. A loop over the edges gives the right answer.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "cpu/graphs.hpp"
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

inline std::vector<Ring> rings() {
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
inline Edges uneven_rows(GrB_Index n) {
  return random_rows(n, [](GrB_Index row) -> GrB_Index {
    if (row == 7 || row == 900) return 1000 + row;
    if (row > 1000 && row < 1700) return 0;
    return row % 301 == 0 ? 9 + row % 17 : row * row % 7 % 4;
  });
}

inline Numbers numbers(GrB_Index n, std::uint64_t seed) {
  model::Random random(seed);
  Numbers values(n);
  for (double& value : values) value = static_cast<double>(random.below(200)) - 100;
  return values;
}

inline test::Vector vector_of(GrB_Type type, const Numbers& values) {
  std::vector<GrB_Index> indices(values.size());
  std::iota(indices.begin(), indices.end(), 0);
  auto vector = test::new_vector(type, values.size());
  OK(GrB_Vector_build_FP64(vector, indices.data(), values.data(), values.size(), nullptr));
  return vector;
}

inline Entries entries_of(GrB_Vector vector) {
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
inline Entries folded(const Ring& ring, const Edges& a, const Numbers& x, const Numbers& y = {}) {
  Entries sums;
  for (GrB_Index row = 0; row < y.size(); ++row) sums.emplace_hint(sums.end(), row, y[row]);
  for (size_t at = 0; at < a.sources.size(); ++at) {
    const auto [sum, is_new] = sums.emplace(a.sources[at], x[a.targets[at]]);
    if (!is_new) sum->second = ring.fold(sum->second, x[a.targets[at]]);
  }
  return sums;
}

// Keeps Catch2 from printing the entries.
inline void expect_entries(GrB_Vector vector, const Entries& expected) {
  const bool is_right = entries_of(vector) == expected;
  REQUIRE(is_right);
}

}  // namespace full_vectors
