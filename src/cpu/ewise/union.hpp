// The union of two matrices in any formats, as eWiseAdd and an accumulator form it. Two sparse ones
// are merged (storage/csr/sparse_union.hpp); otherwise each is written over the cells of a bitmap.
#pragma once

#include "cpu/primitives/expression.hpp"

namespace bitgb {

// `a` and `b` give the entries that only one of them has. `both` gives the rest: it is a binary
// expression whose operands stand on their two patterns. Neither pattern is empty.
Content matrix_union(Expression a, Expression b, Expression both, const Type& type);
// The same, where b's value wins.
Content overlay(Expression a, Expression b, const Type& type);

bool same_value(const Buffer& a, const Buffer& b, const Type& type);

}  // namespace bitgb
