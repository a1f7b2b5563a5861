#include "device/algebra.hpp"

#include <utility>

#include "algebra/builtin.hpp"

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

struct Relation {
  Op op;
  builtin::Binary to_boolean;
  builtin::Binary to_number;
  Opcode of_value;
};

using builtin::Binary;
constexpr Relation kRelations[] = {{Op::Eq, Binary::EQ, Binary::ISEQ, Opcode::ValueEq},
                                   {Op::Ne, Binary::NE, Binary::ISNE, Opcode::ValueNe},
                                   {Op::Lt, Binary::LT, Binary::ISLT, Opcode::ValueLt},
                                   {Op::Le, Binary::LE, Binary::ISLE, Opcode::ValueLe},
                                   {Op::Gt, Binary::GT, Binary::ISGT, Opcode::ValueGt},
                                   {Op::Ge, Binary::GE, Binary::ISGE, Opcode::ValueGe}};

// Binary comparisons have no opcode, so they are known by their place in the table.
std::optional<Operator> comparison_of(const bitgb::Operator& op) {
  if (op.x_type == nullptr || !is_real(*op.x_type)) return std::nullopt;
  for (const Relation& relation : kRelations) {
    for (const Binary name : {relation.to_boolean, relation.to_number}) {
      if (builtin::kBinaryOps.find(name, op.x_type->code) == &op) {
        return Operator{relation.op, kind_of(*op.x_type)};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Cell cell_of(ScalarRef value, const Type& to) {
  Cell cell = 0;
  cast(&cell, to, value.value, *value.type);
  return cell;
}

Kind lane_of(Kind kind) {
  if (kind == Kind::Int8 || kind == Kind::Int16) return Kind::Int32;
  return kind < Kind::Int32 ? Kind::UInt32 : kind;
}

std::optional<Operator> operator_of(const bitgb::Operator& op) {
  if (op.opcode == Opcode::Other) return comparison_of(op);
  const Type* type = op.z_type;
  const bool uniform = op.x_type == type && (op.y_type == nullptr || op.y_type == type);
  if (!uniform || !is_real(*type)) return std::nullopt;
  for (const auto& [opcode, code] : kOperators) {
    if (opcode == op.opcode) return Operator{code, kind_of(*type)};
  }
  return std::nullopt;
}

std::optional<Operator> relation_of(const IndexUnaryOp& op) {
  for (const Relation& relation : kRelations) {
    if (relation.of_value == op.opcode && is_real(*op.x_type)) {
      return Operator{relation.op, kind_of(*op.x_type)};
    }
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
