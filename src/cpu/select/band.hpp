// Selecting entries by where they stand: triangles, diagonals, and leading or trailing lines.
#pragma once

#include "storage/content.hpp"

namespace bitgb {

// Both ends are inclusive.
struct Interval {
  // Beyond any index or difference of indices, and far from overflow in a sum of two.
  static constexpr int64_t kFar = int64_t{1} << 61;
  int64_t first = -kFar;
  int64_t last = kFar;
};

// The cells whose row, column and diagonal (column minus row) all lie in these intervals.
struct Band {
  Interval rows{};
  Interval cols{};
  Interval diagonals{};

  static Band diagonal(int64_t k) { return {.diagonals = {k, k}}; }
  Band transposed() const { return {cols, rows, {-diagonals.last, -diagonals.first}}; }
};

// The band is in the matrix's terms. A sparse row costs a binary search and a copy.
Content within_band(Content content, Band band);

}  // namespace bitgb
