#include "ops/apply.hpp"

#include "ops/checks.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/write_back.hpp"

namespace bitgb {
namespace {

void check_bound(const Output& c, const BinaryOp& op, const Type& x, const Type& y, Input a) {
  if (op.is_user()) require_no_indices(op, "bound to a scalar");
  require_operands(op, x, y);
  check_output(c, *op.z_type, a.nrows(), a.ncols());
}

void write_applied(const Output& c, Input a, FunctionRef<Expression(Content)> formula) {
  auto [input, allowed] = read_masked(c, a);
  write_back(c, formula(std::move(input)), allowed);
}

}  // namespace

void apply(const Output& c, const UnaryOp& op, Input a) {
  require_x(op, a.type(), "the input");
  check_output(c, *op.z_type, a.nrows(), a.ncols());
  if (may_use_device() && gpu::try_apply(c, op, a)) return;
  write_applied(c, a, [&](Content input) { return Expression::unary(op, std::move(input)); });
}

void apply_bound_first(const Output& c, const BinaryOp& op, ScalarRef x, Input a) {
  check_bound(c, op, *x.type, a.type(), a);
  if (may_use_device() && gpu::try_apply(c, op, x, a)) return;
  write_applied(c, a, [&](Content input) {
    return Expression::binary(op, scalar_operand(x), std::move(input));
  });
}

void apply_bound_second(const Output& c, const BinaryOp& op, Input a, ScalarRef y) {
  check_bound(c, op, a.type(), *y.type, a);
  if (may_use_device() && gpu::try_apply(c, op, a, y)) return;
  write_applied(c, a, [&](Content input) {
    return Expression::binary(op, std::move(input), scalar_operand(y));
  });
}

void apply_indexed(const Output& c, const IndexUnaryOp& op, Input a, ScalarRef y) {
  require_indexed_operands(op, a.type(), *y.type);
  check_output(c, *op.z_type, a.nrows(), a.ncols());
  if (may_use_device() && gpu::try_apply(c, op, a, y)) return;
  write_applied(c, a, [&](Content input) { return Expression::indexed(op, std::move(input), y); });
}

}  // namespace bitgb
