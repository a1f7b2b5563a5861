#include "ops/reduce.hpp"

#include "algebra/loops.hpp"
#include "cpu/primitives/batch.hpp"
#include "cpu/primitives/scatter_add.hpp"
#include "cpu/reduce/reduce.hpp"
#include "ops/checks.hpp"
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
  const Content content = a.read();
  if (content.by_col && content.pattern->is_full() && !content.iso && content.nvals() != 0) {
    return write_back(w, reduce_columns(monoid, content));
  }
  if (content.iso && content.pattern->is_kept_as_tiles() && content.nvals() != 0)
    return write_back(w, reduce_tiled_rows(monoid, content));
  if (should_scatter(monoid, content)) return write_back(w, scatter_columns(monoid, content));
  write_back(w, reduce_rows(monoid, reoriented(content, false)));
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
