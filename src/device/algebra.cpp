#include "device/algebra.hpp"

#include <utility>

namespace bitgb::gpu {
namespace {

static_assert(static_cast<Kind>(TypeCode::Bool) == Kind::Bool &&
              static_cast<Kind>(TypeCode::UInt16) == Kind::UInt16 &&
              static_cast<Kind>(TypeCode::FP64) == Kind::FP64);

constexpr std::pair<Opcode, Op> kOperators[] = {
    {Opcode::Plus, Op::Plus},   {Opcode::Times, Op::Times}, {Opcode::Min, Op::Min},
    {Opcode::Max, Op::Max},     {Opcode::Minus, Op::Minus}, {Opcode::Div, Op::Div},
    {Opcode::Abs, Op::Abs},     {Opcode::First, Op::First}, {Opcode::Second, Op::Second},
    {Opcode::Pair, Op::Pair},   {Opcode::Any, Op::Second},  {Opcode::Identity, Op::First},
    {Opcode::Lor, Op::Lor},     {Opcode::Land, Op::Land},   {Opcode::Lxor, Op::Lxor},
    {Opcode::Lxnor, Op::Lxnor}, {Opcode::Bor, Op::Bor},     {Opcode::Band, Op::Band},
    {Opcode::Bxor, Op::Bxor},   {Opcode::Bxnor, Op::Bxnor}};

}  // namespace

Cell cell_of(ScalarRef value, const Type& to) {
  Cell cell = 0;
  cast(&cell, to, value.value, *value.type);
  return cell;
}

std::optional<Operator> operator_of(const bitgb::Operator& op) {
  const Type* type = op.z_type;
  const bool uniform = op.x_type == type && (op.y_type == nullptr || op.y_type == type);
  if (!uniform || !is_real(*type)) return std::nullopt;
  for (const auto& [opcode, code] : kOperators) {
    if (opcode == op.opcode) return Operator{code, kind_of(*type)};
  }
  return std::nullopt;
}

std::optional<Operator> operator_of(const Monoid& monoid) {
  if (!is_real(monoid.type()) || builtin_monoid(monoid.opcode(), monoid.type().code) == nullptr) {
    return std::nullopt;
  }
  if (monoid.opcode() == Opcode::Any) return Operator{Op::Any, kind_of(monoid.type())};
  return operator_of(*monoid.op);
}

bool is_cusparse_semiring(const Monoid& add, const BinaryOp& multiply) {
  const TypeCode type = add.type().code;
  return add.opcode() == Opcode::Plus && multiply.opcode == Opcode::Times &&
         (type == TypeCode::FP32 || type == TypeCode::FP64);
}

}  // namespace bitgb::gpu
