// SpMSpV, or push: each entry of the vector is scattered along its row of the matrix. It costs the
// edges of those entries, so it wins on a small frontier. plan/ makes the choice.
#pragma once

#include "cpu/primitives/vector_product.hpp"
#include "cpu/spgemm/valued.hpp"

namespace bitgb::spmspv {

// Into a sparse accumulator (SPA). Takes every scheme and monoid, and wins where few outputs are
// hit.
Content csr(const VectorProduct& product);
// The same from bit tiles. Wins where edges cluster, and a row needs only one term.
Content b2sr(const VectorProduct& product);

// Into dense arrays, for a built-in monoid and rows that are not hypersparse. Wins where the edges
// are about as many as the outputs, and it can add to a full output in place.
Content csr_dense(const VectorProduct& product);
// Adds a full x to such an output by MIN or MAX. Wins on a map, a matrix with one entry in each
// row.
Content csr_map(const VectorProduct& product);

// Any semiring, on a matrix with values. Takes one row on the left, or too few to occupy the
// threads.
Content valued(const spgemm::ValuedProduct& product, spgemm::MakeAccumulator accumulator);

// These two take one row, a sparse matrix and a multiply that reads no indices. Given `sums`, the
// values of a full output, they add to those and return nothing.
// Into a dense array for each part. Wins where each part has about as many edges as outputs.
Content valued_dense(const spgemm::ValuedProduct& product, std::byte* sums);
// By ranges of outputs, in memory that follows the edges. Wins where the threads are too many for
// that.
Content valued_buckets(const spgemm::ValuedProduct& product, std::byte* sums);

}  // namespace bitgb::spmspv
