// With T the result within the mask M, the output C becomes
//
//                    no accumulator      accumulator
//   replace, or no M       T             (C within M) + T
//   otherwise        (C without M) or T        C + T
#include "ops/write_back.hpp"

#include "ops/checks.hpp"
#include "storage/convert.hpp"
#include "storage/filter.hpp"

namespace bitgb {
namespace {

bool is_unmasked(const Mask& mask) { return mask.matrix == nullptr && !mask.complement; }

bool is_true(const Content& iso) {
  bool value = false;
  cast(&value, builtin_type(TypeCode::Bool), iso.values.data(), *iso.type);
  return value;
}

PatternRef true_pattern(const Content& mask) {
  if (mask.nvals() == 0 || (mask.iso && is_true(mask))) return mask.pattern;
  if (mask.iso) return Pattern::empty(mask.pattern->rows(), mask.pattern->cols());
  return Filter(mask.pattern, true_entries(Expression::copy(mask))).pattern();
}

void overwrite(Matrix& matrix, Expression result) {
  const bool is_computed = result.op != nullptr || result.x.type != &matrix.type();
  if (result.pattern->is_full() && is_computed && !result.is_constant() &&
      !matrix.is_unfinished() && matrix.held().pattern->is_full() &&
      overwrite_in_place(matrix.edit(), result)) {
    return;
  }
  matrix.store(evaluate(std::move(result), matrix.type()));
}

}  // namespace

void check_output(const Output& output, const Type& result_type, Index nrows, Index ncols) {
  const Matrix& matrix = *output.matrix;
  require_writable(matrix.type(), output.accum, result_type);
  require_mask(output.mask, shape_of(matrix), "the output");
  require_shape(shape_of(matrix), "the output", {nrows, ncols}, "the result");
}

PatternRef mask_pattern(const Mask& mask, bool by_col) {
  if (mask.matrix == nullptr) return nullptr;
  const Content content = mask.matrix->read();
  PatternRef pattern = mask.structural ? content.pattern : true_pattern(content);
  if (content.by_col == by_col) return pattern;
  return reoriented({content.type, std::move(pattern), {}, true, content.by_col}, by_col).pattern;
}

PatternMask allowed_cells(const Mask& mask, bool by_col) {
  return {mask_pattern(mask, by_col), mask.complement};
}

PatternMask allowed_cells(const Output& output) {
  const Matrix& c = *output.matrix;
  if (output.mask.matrix != nullptr) return allowed_cells(output.mask, c.by_col());
  if (!output.mask.complement) return {};
  return {Content::empty(c.type(), c.nrows(), c.ncols(), c.by_col()).pattern};
}

Content read_for(const Output& output, Input input) {
  return reoriented(input.read(), output.matrix->by_col());
}

void update_matrix(Matrix& matrix, const PatternMask& kept, Update update) {
  if (!kept && !matrix.held().pattern->is_sparse() && update_in_place(matrix.edit(), update)) {
    return matrix.settle();
  }
  matrix.store(updated(with_mask(matrix.held(), kept), std::move(update)));
}

void write_back(const Output& output, Expression result, const PatternMask& allowed,
                Masked masked) {
  Matrix& matrix = *output.matrix;
  if (masked == Masked::No) apply_mask(result, allowed);
  if (output.accum != nullptr) {
    return update_matrix(matrix, output.replace ? allowed : PatternMask{},
                         {nullptr, std::move(result), output.accum});
  }
  if (output.replace || !allowed || matrix.nvals() == 0) {
    return overwrite(matrix, std::move(result));
  }
  if (allowed.complement) {
    return update_matrix(matrix, {allowed.pattern}, {nullptr, std::move(result)});
  }
  const bool fills_mask = result.entries() == allowed.pattern->entries();
  update_matrix(matrix, {}, {fills_mask ? nullptr : allowed.pattern, std::move(result)});
}

void write_back(const Output& output, Expression result) {
  write_back(output, std::move(result), allowed_cells(output));
}

void write_back(const Output& output, Content result, Masked masked) {
  Matrix& matrix = *output.matrix;
  Expression entries = Expression::copy(reoriented(std::move(result), matrix.by_col()));
  // A result that is within the mask already needs it only to know which old entries stay.
  const bool is_within =
      is_unmasked(output.mask) || (masked == Masked::Yes && output.mask.matrix != nullptr);
  if (is_within && output.replace == (output.accum == nullptr)) {
    return write_back(output, std::move(entries), {}, Masked::Yes);
  }
  write_back(output, std::move(entries), allowed_cells(output),
             is_within ? Masked::Yes : Masked::No);
}

}  // namespace bitgb
