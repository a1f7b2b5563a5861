// SpMV, or pull: each output that the mask allows sums its row of the matrix against a dense
// vector. It costs the allowed rows, so it wins once the vector has many entries. plan/ makes the
// choice.
#pragma once

#include "cpu/primitives/vector_product.hpp"
#include "cpu/spgemm/valued.hpp"

namespace bitgb::spmv {

// A row at a time. Takes every scheme and monoid, and wins where x has gaps or rows stop early.
Content csr(const VectorProduct& product);

// These two sum a full x with a built-in monoid, 64 rows at a time, so that no branch depends on
// a row's length. Rows that do not suit their loop are gathered if short, and else summed one by
// one.

// Gather, then segmented reduce. Wins on rows of up to about 48 entries.
Content csr_gather(const VectorProduct& product);
// Unrolled loops. Wins where runs of rows have one length of up to 8, as in grids and permutations.
Content csr_regular(const VectorProduct& product);

// The rows that a sparse mask lists, with any x and a built-in monoid. Wins where those are few, as
// in the backward sweep of betweenness centrality. Its result is sparse.
Content csr_listed(const VectorProduct& product);
// Up to so many terms it looks each up in x, which takes as long as spreading x.
Index most_searched_terms(const Pattern& x);

// Column-blocked SELL, for a full x. Wins on a scattered graph that is multiplied often.
Content sell(const VectorProduct& product);
// Bit tiles, for every scheme and monoid. Wins where edges cluster.
Content b2sr(const VectorProduct& product);

// Any semiring, on a matrix with values that is held by column. Runs once for each row of the left
// operand, into a bitmap or full result. Its dot products are fused, general, or by segmented
// reduce, which wins wherever rows are read to their ends and x has gaps or no fused loop.
Content valued(const spgemm::ValuedProduct& product);

}  // namespace bitgb::spmv
