// The operations of the specification, in its two steps: compute T from the inputs, then write T
// to the output through the accumulator and the mask. Transposing an input is left to the caller.
#pragma once

#include <vector>

#include "model/algebra.hpp"
#include "model/dense.hpp"

namespace model {

using Indices = std::vector<Index>;

Indices all_indices(Index count);

// What an operation's mask, accumulator and descriptor say about its output.
struct Write {
  const Dense* mask = nullptr;
  const Operator* accum = nullptr;
  bool replace = false;
  bool complement = false;
  bool structure = false;
};

// C after C<M> = accum(C, T).
Dense write(const Dense& c, const Dense& t, const Write& how = {});

Dense transpose(const Dense& a);
Dense cast(const Dense& a, Type type);
Dense resize(const Dense& a, Index rows, Index cols);
Dense diagonal_matrix(const Dense& v, std::int64_t k);
// Each row's values in order, packed to the left; or else the columns that they came from.
Dense sorted_rows(const Dense& a, const Operator& before, bool permutation);

// mxm is also mxv, since a vector is a column.
Dense mxm(const Semiring& ring, const Dense& a, const Dense& b);
Dense vxm(const Semiring& ring, const Dense& u, const Dense& a);
Dense kronecker(const Operator& op, const Dense& a, const Dense& b);

Dense ewise_mult(const Operator& op, const Dense& a, const Dense& b);
Dense ewise_add(const Operator& op, const Dense& a, const Dense& b);
Dense ewise_union(const Operator& op, const Dense& a, const Value& alpha, const Dense& b,
                  const Value& beta);

// Applies a unary operator, or a binary or index-unary one with y bound.
Dense apply(const Operator& op, const Dense& a, const Value& y = {});
Dense apply_bound_first(const Operator& op, const Value& x, const Dense& a);
Dense select(const Operator& op, const Dense& a, const Value& y);

Dense reduce_rows(const Monoid& monoid, const Dense& a);
Dense reduce_all(const Monoid& monoid, const Dense& a);  // 1 by 1; empty if A is

Dense extract(const Dense& a, const Indices& rows, const Indices& cols);

// These return C after the whole operation. To assign a scalar, pass a `filled` matrix.
// The mask of `assign` is as large as C, that of `subassign` as large as A, and that of
// `assign_column` a vector as long as C's column.
Dense assign(const Dense& c, const Dense& a, const Indices& rows, const Indices& cols,
             const Write& how = {});
Dense subassign(const Dense& c, const Dense& a, const Indices& rows, const Indices& cols,
                const Write& how = {});
Dense assign_column(const Dense& c, const Dense& u, const Indices& rows, Index col,
                    const Write& how = {});

// Duplicates fold from the left through `dup`, which may be null if there are none.
Dense build(Type type, Index rows, Index cols, const std::vector<Entry>& entries,
            const Operator* dup);

}  // namespace model
