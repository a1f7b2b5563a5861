#include "ops/select.hpp"

#include "cpu/select/band.hpp"
#include "ops/checks.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/write_back.hpp"
#include "storage/filter.hpp"
#include "storage/kept_tiles.hpp"

namespace bitgb {
namespace {

int64_t band_limit(ScalarRef y) {
  int64_t value = 0;
  cast(&value, builtin_type(TypeCode::Int64), y.value, *y.type);
  return std::clamp(value, -Interval::kFar, Interval::kFar);
}

std::optional<Band> band_of(const IndexUnaryOp& op, ScalarRef y) {
  switch (op.opcode) {
    case Opcode::Tril: return Band{.diagonals = {.last = band_limit(y)}};
    case Opcode::Triu: return Band{.diagonals = {.first = band_limit(y)}};
    case Opcode::Diag: return Band::diagonal(band_limit(y));
    case Opcode::ColLe: return Band{.cols = {.last = band_limit(y)}};
    case Opcode::ColGt: return Band{.cols = {.first = band_limit(y) + 1}};
    case Opcode::RowLe: return Band{.rows = {.last = band_limit(y)}};
    case Opcode::RowGt: return Band{.rows = {.first = band_limit(y) + 1}};
    default: return std::nullopt;
  }
}

// Whether a test leaves one value only: x == y on integers, or either comparison on booleans.
bool leaves_one_value(const IndexUnaryOp& op, const Type& type) {
  if (op.x_type != &type) return false;
  if (op.opcode == Opcode::ValueEq) return type.code <= TypeCode::UInt64;
  return op.opcode == Opcode::ValueNe && type.code == TypeCode::Bool;
}

Buffer first_marked_value(const Content& a, const Word* marks) {
  Index word = 0;
  while (marks[word] == 0) ++word;
  return cast_value(*a.type, {a.type, a.value(64 * word + std::countr_zero(marks[word]))});
}

Content selected(const IndexUnaryOp& op, Content a, ScalarRef y) {
  if (a.nvals() == 0) return a;
  if (const std::optional<Band> band = band_of(op, y)) return within_band(std::move(a), *band);
  if (op.opcode == Opcode::Offdiag) {
    PatternRef diagonal = within_band(a, Band::diagonal(band_limit(y))).pattern;
    return with_mask(std::move(a), {std::move(diagonal), true});
  }
  const Expression test = Expression::indexed(op, a, y);
  if (test.is_constant()) {
    const bool keeps = *constant_value(test, builtin_type(TypeCode::Bool)).as<bool>();
    return keeps ? a : Content::empty(*a.type, a.nrows(), a.ncols(), a.by_col);
  }
  if (a.iso && a.pattern->is_kept_as_tiles()) {
    a.pattern = kept_selection(*a.pattern, [&](PatternRef slab) {
      return selected(op, {a.type, std::move(slab), a.values, true, a.by_col}, y).pattern;
    });
    return a;
  }
  const Array<Word> marks = true_entries(test);
  const Filter filter(a.pattern, marks);
  if (filter.pattern()->entries() != 0 && leaves_one_value(op, *a.type)) {
    a.values = first_marked_value(a, marks.data());
    a.iso = true;
  }
  return filter(std::move(a));
}

}  // namespace

void select(const Output& c, const IndexUnaryOp& op, Input a, ScalarRef y) {
  require_indexed_operands(op, a.type(), *y.type);
  require_cast(builtin_type(TypeCode::Bool), *op.z_type, "the operator's result");
  check_output(c, a.type(), a.nrows(), a.ncols());
  if (may_use_device() && gpu::try_select(c, op, a, y)) return;
  if (c.mask.matrix == nullptr) return write_back(c, selected(op, a.read(), y));
  auto [input, allowed] = read_masked(c, a);
  Content kept = selected(op, with_mask(std::move(input), allowed), y);
  write_back(c, Expression::copy(std::move(kept)), allowed, Masked::Yes);
}

}  // namespace bitgb
