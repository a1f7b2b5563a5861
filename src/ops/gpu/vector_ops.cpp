// Assign, apply, select, element-wise operations and reductions on whole vectors.
#include "ops/gpu/following.hpp"
#include "ops/gpu/mxm.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/gpu/thin.hpp"

namespace bitgb::gpu {
namespace {

bool try_bound(const Output& w, const BinaryOp& op, Input u, ScalarRef bound, bool bound_first) {
  return operator_of(op) && is_real_vector(u) &&
         try_update(w, u.matrix, nullptr, [&](const DeviceRef& device) {
           return Expression::bound(op, fetch_vector(device, *u.matrix), bound, bound_first);
         });
}

bool try_ewise(const Output& w, const BinaryOp& op, Input u, Input v, Join join) {
  const std::optional<Operator> on_device = operator_of(op);
  if (!on_device) return false;
  if (!is_real_vector(u) || !is_real_vector(v)) return try_thin_ewise(w, op, u, v, join);
  // The device would cast a lone entry to the operands' type, not to the result's.
  if (join == Join::Union && op.z_type != op.x_type) return false;
  return try_update(w, u.matrix, v.matrix, [&](const DeviceRef& device) {
    const DeviceVector x = fetch_vector(device, *u.matrix);
    const DeviceVector y = fetch_vector(device, *v.matrix);
    return join == Join::Union ? Expression{x, y, *on_device, join}
                               : Expression::intersection(op, x, y);
  });
}

}  // namespace

bool try_assign(const Output& w, Input u) {
  if (!is_real_vector(u)) return try_thin_assign(w, u);
  return try_update(w, u.matrix, nullptr, [&](const DeviceRef& device) {
    return Expression::of(fetch_vector(device, *u.matrix));
  });
}

bool try_assign(const Output& w, ScalarRef x) {
  if (x.value == nullptr || !is_real(*x.type)) return false;
  if (!is_vector(*w.matrix)) return try_thin_assign(w, x);
  return try_update(w, nullptr, nullptr, [&](const DeviceRef& /*device*/) {
    return Expression::of(
        DeviceVector::full(w.matrix->nrows(), kind_of(*x.type), cell_of(x, *x.type)));
  });
}

bool try_apply(const Output& w, const UnaryOp& op, Input u) {
  const std::optional<Operator> on_device = operator_of(op);
  if (!on_device || !is_real_vector(u)) return false;
  return try_update(w, u.matrix, nullptr, [&](const DeviceRef& device) {
    Expression value = Expression::of(fetch_vector(device, *u.matrix));
    if (op.reads_x && !value.x.is_iso()) return Expression{value.x, value.y, *on_device};
    const Cell x = value.x.scalar_as(on_device->kind);
    Cell z = 0;
    op(&z, &x, 1);
    return Expression::of(value.x.with_values(Values::Iso, on_device->kind, z));
  });
}

bool try_apply(const Output& w, const BinaryOp& op, ScalarRef x, Input u) {
  return try_bound(w, op, u, x, true);
}

bool try_apply(const Output& w, const BinaryOp& op, Input u, ScalarRef y) {
  return try_bound(w, op, u, y, false);
}

// Only GrB_ROWINDEX, with which a search labels its frontier.
bool try_apply(const Output& w, const IndexUnaryOp& op, Input u, ScalarRef y) {
  if (op.opcode != Opcode::RowIndex || !is_real_vector(u)) return false;
  return try_update(w, u.matrix, nullptr, [&](const DeviceRef& device) {
    return Expression::of(
        fetch_vector(device, *u.matrix)
            .with_values(Values::Ramp, kind_of(*op.z_type), cell_of(y, *op.z_type)));
  });
}

bool try_select(const Output& c, const IndexUnaryOp& op, Input a, ScalarRef y) {
  const std::optional<Operator> relation = relation_of(op);
  if (!relation) return false;
  if (!is_real_vector(a)) return try_select_counts(c, *relation, a, y);
  return try_update(c, a.matrix, nullptr, [&](const DeviceRef& device) {
    return Expression::filtered(fetch_vector(device, *a.matrix), *relation, y);
  });
}

bool try_ewise_mult(const Output& w, const BinaryOp& op, Input u, Input v) {
  return try_ewise(w, op, u, v, Join::Intersection);
}

bool try_ewise_add(const Output& w, const BinaryOp& op, Input u, Input v) {
  return try_ewise(w, op, u, v, Join::Union);
}

std::optional<Content> try_reduce(const Matrix& u, const Monoid& monoid) {
  const std::optional<Operator> on_device = operator_of(monoid);
  if (!on_device || !is_real_vector({&u}) || !belongs_on_device(u.nrows(), {&u})) return {};
  Reduction sum;
  const bool done = offload([&](const DeviceRef& device) {
    const DeviceVector x = fetch_vector(device, u);
    if (!x.is_empty()) device->call(&Plugin::reduce, &x.view, *on_device, &sum);
  });
  if (!done) return {};
  if (sum.entries == 0) return Content::empty(monoid.type(), 1, 1, true);
  return Content::iso_on(Pattern::full(1, 1), {&monoid.type(), &sum.value}, true);
}

}  // namespace bitgb::gpu
