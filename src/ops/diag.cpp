#include "ops/diag.hpp"

#include <numeric>

#include "cpu/index/region.hpp"
#include "cpu/primitives/walk.hpp"
#include "cpu/select/band.hpp"
#include "ops/checks.hpp"
#include "storage/convert.hpp"
#include "storage/csr/assemble.hpp"

namespace bitgb {
namespace {

// Where diagonal k begins.
Index first_row(int64_t k) { return k < 0 ? -static_cast<Index>(k) : 0; }
Index first_col(int64_t k) { return k > 0 ? k : 0; }

// The square pattern whose main diagonal has a sparse vector's entries.
PatternRef diagonal_pattern(const Pattern& vector) {
  CsrArrays rows = vector.compressed();
  rows.visit([&](auto view) {
    Array<typename decltype(view)::IndexType> offsets(view.entries() + 1);
    std::iota(offsets.edit(), offsets.edit() + offsets.size(), 0);
    rows.offsets = std::move(offsets).buffer();
  });
  rows.ids = rows.columns;
  rows.stored_rows = vector.entries();
  rows.hyper = true;
  return Pattern::sparse(vector.cols(), vector.cols(), std::move(rows));
}

// A matrix whose entries lie on diagonal k, as a vector.
Content as_vector(Content diagonal, int64_t k, Index length) {
  diagonal = as_sparse(std::move(diagonal));
  const Index count = diagonal.nvals();
  Array<Index> indices(count);
  // An entry's place on the diagonal is the smaller of its two indices.
  const bool is_major = (k >= 0) != diagonal.by_col;
  write_coordinates(*diagonal.pattern, {0, count}, is_major ? indices.edit() : nullptr,
                    is_major ? nullptr : indices.edit());
  diagonal.pattern = sort_tuples({nullptr, indices.data(), count}, 1, length, true).pattern;
  diagonal.by_col = true;
  return diagonal;
}

}  // namespace

Index diagonal_matrix_order(const Matrix& v, int64_t k) {
  const Index order = v.nrows() + first_row(k) + first_col(k);
  require_dimensions({order, order});
  return order;
}

void vector_to_diagonal(Matrix& c, const Matrix& v, int64_t k) {
  const Index order = v.nrows() + first_row(k) + first_col(k);
  require_shape(shape_of(c), "the output", {order, order}, "the diagonal matrix");
  require_cast(c.type(), v.type(), "the input");
  Content diagonal = as_type(as_sparse(reoriented(v.read(), true)), c.type());
  diagonal.pattern = diagonal_pattern(*diagonal.pattern);
  diagonal.by_col = c.by_col();
  const Region square({IndexList::span(first_row(k), v.nrows()).within(order, "row"), order},
                      {IndexList::span(first_col(k), v.nrows()).within(order, "column"), order},
                      c.by_col());
  c.store(square.place(std::move(diagonal)));
}

void diagonal_to_vector(Matrix& v, const Matrix& a, int64_t k) {
  const Index length = std::min(a.nrows() - std::min(a.nrows(), first_row(k)),
                                a.ncols() - std::min(a.ncols(), first_col(k)));
  require_shape(shape_of(v), "the output", {length, 1}, "the diagonal");
  require_cast(v.type(), a.type(), "the input");
  const Content content = a.read();
  if (length == 0) return;
  if (content.iso && content.pattern->is_full()) {
    return v.store(
        as_type({content.type, Pattern::full(1, length), content.values, true, true}, v.type()));
  }
  Content diagonal = within_band(content, Band::diagonal(k));
  if (diagonal.nvals() == 0) return v.clear();
  v.store(as_type(as_vector(std::move(diagonal), k, length), v.type()));
}

}  // namespace bitgb
