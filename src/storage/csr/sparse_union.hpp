// The union of two CSR matrices (SpAdd): a merge of each pair of rows.
#pragma once

#include <optional>

#include "algebra/operators.hpp"
#include "storage/content.hpp"
#include "storage/csr/interleave.hpp"
#include "support/function_ref.hpp"

namespace bitgb {

// Overwrites the result's values at `count` entries that both matrices have. Called from threads.
using Overlap = FunctionRef<void(const Matches& at, size_t count, std::byte* values)>;

// The matrices have one type, shape and orientation. Without an overlap, b's value wins.
// `pairwise`, if given, computes the overlap from a's and b's own values, and bears any two.
Content sparse_union(const Content& a, const Content& b, std::optional<Overlap> overlap = {},
                     const BinaryOp* pairwise = nullptr);
PatternRef sparse_union(const Pattern& a, const Pattern& b);

// The same within a's own arrays, which grow, so that it is never held twice. No one else has a's
// pattern, whose indices are wide enough for the union. b is hypersparse, and has a's value if a is
// iso. On failure a has the entries that it had.
void unite_in_place(Content& a, const Content& b);

namespace detail {

// The operands and the result of a union with values.
struct ValueJob {
  const Content& a;
  const Content& b;
  std::optional<Overlap> overlap;
  Buffer result{};
  const BinaryOp* pairwise = nullptr;
};

// For a `b` that is much the smaller; see sparse_insert.cpp. It is hypersparse, or stores a's rows.
template <class I>
CsrArrays insert_into(CsrArrays a, CsrView<I> b, ValueJob* job);

}  // namespace detail
}  // namespace bitgb
