#include "ops/reduce.hpp"

#include "algebra/loops.hpp"
#include "cpu/index/probe.hpp"
#include "cpu/primitives/batch.hpp"
#include "cpu/primitives/scatter_add.hpp"
#include "cpu/reduce/reduce.hpp"
#include "ops/checks.hpp"
#include "ops/extract.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/products.hpp"
#include "ops/write_back.hpp"
#include "plan/view_costs.hpp"
#include "storage/convert.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// An operator that belongs to no built-in monoid gets one without an identity, which the sums of
// rows and the sum into a scalar object never need.
Monoid as_monoid(const BinaryOp& op) {
  require_no_indices(op, "a reduction");
  require_one_type(op, "a reduction");
  const Monoid* builtin = op.is_user() ? nullptr : builtin_monoid(op.opcode, op.z_type->code);
  if (builtin != nullptr) return *builtin;
  return {{ObjectKind::Monoid}, &op, nullptr, nullptr, fold_one_by_one};
}

// Whether to sum the rows of a matrix that is held by column with no transpose. That of an iso
// matrix is kept for later calls, and so is worth having.
bool should_scatter(const Monoid& monoid, const Content& a) {
  constexpr int kMostThreadsBeaten = 4;  // at transposing, by one that scatters
  const Pattern& pattern = *a.pattern;
  return a.by_col && !a.iso && a.nvals() != 0 && ScatterAdd(monoid).has_neutral() &&
         !needs_wide(pattern.rows(), pattern.cols(), a.nvals()) &&
         suits_dense_array(pattern.cols(), pattern) && threads_for(a.nvals()) <= kMostThreadsBeaten;
}

Content row_sums(const Monoid& monoid, const Content& a) {
  if (a.by_col && a.pattern->is_full() && !a.iso && a.nvals() != 0)
    return reduce_columns(monoid, a);
  if (a.iso && a.pattern->is_kept_as_tiles() && a.nvals() != 0) return reduce_tiled_rows(monoid, a);
  if (should_scatter(monoid, a)) return scatter_columns(monoid, a);
  return reduce_rows(monoid, reoriented(a, false));
}

// The same for only the rows that a sparse vector has an entry for.
Content sums_of_listed_rows(const Monoid& monoid, Input a, const Pattern& listed) {
  const List<Index> rows = indices_in_use(listed, listed.rows() == 1);
  Content none = Content::empty(monoid.type(), a.nrows(), 1, true);
  if (rows.empty()) return none;
  Matrix part(Content::empty(a.type(), rows.size(), a.ncols(), a.matrix->by_col() != a.transposed),
              {});
  extract({&part}, a, IndexList::list(rows.data(), rows.size()), IndexList::all());
  Content sums = as_sparse(reoriented(row_sums(monoid, part.read()), true));
  if (sums.nvals() == 0) return none;
  Array<Index> indices(sums.nvals());
  for_each_entry(*sums.pattern, [&, to = indices.edit()](Index /*row*/, Index place, Index at) {
    to[at] = rows[place];
  });
  sums.pattern = Pattern::sparse(
      1, a.nrows(), CsrArrays::single(std::move(indices)).with_width(needs_wide(1, a.nrows(), 0)));
  return sums;
}

// As a 1x1 matrix, which is empty if there is nothing to add.
Content total(const Monoid& monoid, const Matrix& a) {
  if (std::optional<Content> fused = reduce_deferred_product(a, monoid)) return *fused;
  if (may_use_device() && monoid.identity != nullptr) {
    if (std::optional<Content> sum = gpu::try_reduce(a, monoid)) return *sum;
  }
  const Content content = a.read();
  if (content.nvals() == 0) return Content::empty(monoid.type(), 1, 1, true);
  return {&monoid.type(), Pattern::full(1, 1), reduce_all(monoid, content), true, true};
}

}  // namespace

void reduce_to_vector(const Output& w, const Monoid& monoid, Input a) {
  require_cast(monoid.type(), a.type(), "the input");
  check_output(w, monoid.type(), a.nrows(), 1);
  // Extracting a row costs a few times what summing it does.
  constexpr Index kRowsPerExtractedRow = 16;
  const PatternMask few =
      small_mask(w, std::min(a.nrows(), a.matrix->nvals()) / kRowsPerExtractedRow);
  write_back(w, few ? sums_of_listed_rows(monoid, a, *few.pattern) : row_sums(monoid, a.read()));
}

void reduce_to_value(void* value, const Type& type, const BinaryOp* accum, const Monoid& monoid,
                     const Matrix& a) {
  require_cast(monoid.type(), a.type(), "the input");
  require_writable(type, accum, monoid.type());
  const Content sum = total(monoid, a);
  const void* result = sum.nvals() != 0 ? sum.values.data() : monoid.identity;
  if (accum == nullptr) return cast(value, type, result, monoid.type());
  Combiner(*accum, {value, &type, true}, {result, &monoid.type(), true}, value, type)
      .run({}, {}, {}, 1);
}

void reduce_to_scalar(Matrix& scalar, const BinaryOp* accum, const Monoid& monoid,
                      const Matrix& a) {
  const Output output{.matrix = &scalar, .accum = accum};
  require_cast(monoid.type(), a.type(), "the input");
  check_output(output, monoid.type(), 1, 1);
  write_back(output, total(monoid, a));
}

void reduce_to_vector(const Output& w, const BinaryOp& op, Input a) {
  reduce_to_vector(w, as_monoid(op), a);
}

void reduce_to_scalar(Matrix& scalar, const BinaryOp* accum, const BinaryOp& op, const Matrix& a) {
  reduce_to_scalar(scalar, accum, as_monoid(op), a);
}

}  // namespace bitgb
