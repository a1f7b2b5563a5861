// A matrix of integers as a map of its entries: the oracle where a dense one would be too large.
#pragma once

#include <map>

#include "model/objects.hpp"
#include "model/random.hpp"

namespace model {

struct Sparse {
  using Place = std::pair<Index, Index>;

  Index rows;
  Index cols;
  std::map<Place, std::int64_t> entries{};
};

// Each row has one of the lengths, at most `cols`, and values from 1 to 100. Index i then moves to
// i * spacing.
Sparse random_rows(Random& random, Index rows, Index cols, const std::vector<Index>& lengths,
                   Index spacing = 1);
Sparse transpose(const Sparse& sparse);

// A matrix of GrB_BOOL is iso.
test::Matrix make_matrix(const Sparse& sparse, GrB_Type type, const Layout& layout = {GxB_SPARSE});

// Fails the test unless the entries are as expected, and come in the order of the matrix's
// orientation. For GrB_BOOL only their places count.
void expect_entries(GrB_Matrix matrix, const Sparse& expected, const char* file = __builtin_FILE(),
                    int line = __builtin_LINE());

}  // namespace model
