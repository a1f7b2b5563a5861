#include "ops/ewise.hpp"

#include "cpu/ewise/union.hpp"
#include "ops/checks.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/write_back.hpp"

namespace bitgb {
namespace {

void check_ewise(const Output& c, const BinaryOp& op, Input a, Input b) {
  require_operands(op, a.type(), b.type());
  require_shape(shape_of(a), "the first input", shape_of(b), "the second");
  check_output(c, *op.z_type, a.nrows(), a.ncols());
}

// The values of entries that only the first, or only the second input has.
struct Unmatched {
  FunctionRef<Expression(Content)> first;
  FunctionRef<Expression(Content)> second;
};

Expression united(const BinaryOp& op, Content a, Content b, Unmatched alone) {
  if (b.nvals() == 0) return alone.first(std::move(a));
  if (a.nvals() == 0) return alone.second(std::move(b));
  if (same_entries(*a.pattern, *b.pattern)) {
    b.pattern = a.pattern;
    return Expression::binary(op, std::move(a), std::move(b));
  }
  return Expression::copy(
      matrix_union(alone.first(a), alone.second(b), Expression::binary(op, a, b), *op.z_type));
}

PatternMask small_mask_for(const Output& c, Input a, Input b) {
  if (c.mask.matrix == nullptr) return {};
  return small_mask(c, std::max(a.matrix->nvals(), b.matrix->nvals()));
}

void write_union(const Output& c, const BinaryOp& op, Input a, Input b, Unmatched alone) {
  PatternMask allowed = small_mask_for(c, a, b);
  Content x = read_for(c, a, allowed);
  Content y = read_for(c, b, allowed);
  if (!allowed) allowed = allowed_cells(c, {x.pattern, y.pattern});
  const PatternMask early = allowed.is_listed() ? allowed : PatternMask{};
  Expression sum =
      united(op, with_mask(std::move(x), early), with_mask(std::move(y), early), alone);
  write_back(c, std::move(sum), allowed, allowed.is_listed() ? Masked::Yes : Masked::No);
}

// c = c + b, which an accumulator does in place.
bool is_accumulation(const Output& c, const BinaryOp& op, Input a) {
  return c.matrix == a.matrix && !a.transposed && c.accum == nullptr && c.mask.matrix == nullptr &&
         !c.mask.complement && op.z_type == &a.type() && !op.reads_indices;
}

}  // namespace

void ewise_mult(const Output& c, const BinaryOp& op, Input a, Input b) {
  check_ewise(c, op, a, b);
  if (may_use_device() && gpu::try_ewise_mult(c, op, a, b)) return;
  // The smallest of the three is read whole, and says where the other two are wanted.
  const bool a_leads = a.matrix->nvals() <= b.matrix->nvals();
  auto [leader, allowed] = read_masked(c, a_leads ? a : b);
  const bool mask_leads = allowed.is_listed() && allowed.pattern->entries() < leader.nvals();
  Content y = read_for(c, a_leads ? b : a, mask_leads ? allowed : PatternMask{leader.pattern});
  Content x = std::move(leader);
  if (!a_leads) std::swap(x, y);
  if (!x.pattern->is_bitmap() && same_entries(*x.pattern, *y.pattern)) y.pattern = x.pattern;
  PatternMask sets[] = {{y.pattern}, allowed};
  if (allowed.is_listed()) std::swap(sets[0], sets[1]);
  Expression product = Expression::binary(op, std::move(x), std::move(y));
  for (PatternMask& set : sets) apply_mask(product, std::exchange(set, {}));
  write_back(c, std::move(product), allowed, Masked::Yes);
}

void ewise_add(const Output& c, const BinaryOp& op, Input a, Input b) {
  require_cast(*op.z_type, a.type(), "the first input");
  require_cast(*op.z_type, b.type(), "the second input");
  check_ewise(c, op, a, b);
  if (may_use_device() && gpu::try_ewise_add(c, op, a, b)) return;
  if (is_accumulation(c, op, a)) return write_back({.matrix = c.matrix, .accum = &op}, b.read());
  const auto alone = [&](Content x) { return Expression::cast(std::move(x), *op.z_type); };
  write_union(c, op, a, b, {alone, alone});
}

void ewise_union(const Output& c, const BinaryOp& op, Input a, ScalarRef alpha, Input b,
                 ScalarRef beta) {
  require_x(op, *alpha.type, "alpha");
  if (op.reads_y) require_cast(*op.y_type, *beta.type, "beta");
  check_ewise(c, op, a, b);
  const auto first = [&](Content x) {
    return Expression::binary(op, std::move(x), scalar_operand(beta));
  };
  const auto second = [&](Content y) {
    return Expression::binary(op, scalar_operand(alpha), std::move(y));
  };
  write_union(c, op, a, b, {first, second});
}

}  // namespace bitgb
