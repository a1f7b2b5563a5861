// With T the result within the mask M, the output C becomes
//
//                    no accumulator      accumulator
//   replace, or no M       T             (C within M) + T
//   otherwise        (C without M) or T        C + T
#include "ops/write_back.hpp"

#include "cpu/ewise/union.hpp"
#include "cpu/index/probe.hpp"
#include "ops/checks.hpp"
#include "plan/probing.hpp"
#include "storage/convert.hpp"

namespace bitgb {
namespace {

bool is_unmasked(const Mask& mask) { return mask.matrix == nullptr && !mask.complement; }

// Whether a matrix that is kept as tiles would need its rows to take these values. There may be no
// room for those, and in the log the values would then fail every later read.
bool needs_rows(const Matrix& matrix, const Content& written) {
  const Content base = matrix.base().first;
  if (!base.pattern->is_kept_as_tiles() || written.nvals() == 0) return false;
  const Content values = with_iso_detected(written);
  return !base.iso || !values.iso || !same_value(base.values, values.values, matrix.type());
}

// Makes a small update of a large sparse matrix entry by entry. False if it is not that.
bool log_update(Matrix& matrix, Update& update) {
  const PatternRef cells = update.entries.pattern;
  const PatternRef& erased = update.erased;
  if (!cells->is_sparse() || (erased != nullptr && !erased->is_sparse()) ||
      !should_log(matrix, cells->entries() + (erased != nullptr ? erased->entries() : 0)))
    return false;
  const auto old_entries = [&](const PatternRef& at) {
    return read_at({&matrix}, at, matrix.by_col());
  };
  const PatternRef removed =
      erased != nullptr ? old_entries(with_mask(erased, {cells, true})).pattern : nullptr;
  const Content written =
      update.accum == nullptr
          ? evaluate(update.entries, matrix.type())
          : updated(old_entries(cells), {nullptr, update.entries, update.accum});
  // Reading the old entries may have merged the log, and left the matrix in another format.
  if (!matrix.has_changes() && !matrix.held().pattern->is_sparse()) return false;
  if (needs_rows(matrix, written)) return false;
  matrix.change_entries(removed.get(), written);
  return true;
}

// Whether the update only adds entries to an iso matrix, with the value that it has.
bool only_adds_entries(const Content& content, const Update& update) {
  const BinaryOp* accum = update.accum;
  return update.erased == nullptr && update.entries.is_constant() &&
         (accum == nullptr || accum->opcode == Opcode::Lor || accum->opcode == Opcode::Any) &&
         same_value(content.values, constant_value(update.entries, *content.type), *content.type);
}

// Spares a set that keeps growing, such as the vertices that searches have seen, a merge each time.
void prepare_to_grow(Matrix& matrix, const Update& update) {
  if (matrix.is_unfinished() || update.entries.entries() == 0) return;
  const Content& content = matrix.held();
  if (grows_as_bitmap(content, matrix.policy()) && only_adds_entries(content, update))
    if_memory_allows([&] { matrix.store(as_bitmap(content)); });
}

// Masks sparse entries in one pass, if the mask has a value to test at each. False if it is not
// that.
bool mask_by_values(Expression& entries, const Mask& mask) {
  if (mask.matrix == nullptr || mask.structural || mask.matrix->has_changes()) return false;
  const Content& values = mask.matrix->held();
  if (values.iso || values.pattern->is_sparse() || values.by_col != entries.by_col ||
      !entries.pattern->is_sparse() || entries.pattern->is_tiles_only())
    return false;
  apply_valued_mask(entries, mask.matrix->read(), mask.complement);
  return true;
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

void update_matrix(Matrix& matrix, const PatternMask& kept, Update update) {
  // Only an iso batch can go straight into tiles.
  if (Content& batch = update.entries.x; matrix.policy().tiles_only && batch.pattern != nullptr)
    batch = with_iso_detected(std::move(batch));
  if (!kept) prepare_to_grow(matrix, update);
  if (!kept && log_update(matrix, update)) return;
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
  const PatternMask allowed = allowed_cells(output, {result.pattern});
  write_back(output, std::move(result), allowed);
}

void write_back(const Output& output, Content result, Masked masked) {
  Matrix& matrix = *output.matrix;
  if (result.by_col != matrix.by_col() && masked == Masked::No) {
    const PatternMask few = small_mask(output, result.nvals());
    if (few && should_probe(result, matrix.by_col(), Reading::Entries, few.pattern->entries()))
      result = entries_at(result, few.pattern, matrix.by_col());
  }
  Expression entries = Expression::copy(reoriented(std::move(result), matrix.by_col()));
  // A result that is within the mask already needs it only to know which old entries stay.
  const bool is_within =
      is_unmasked(output.mask) || (masked == Masked::Yes && output.mask.matrix != nullptr);
  if (output.replace == (output.accum == nullptr) &&
      (is_within || mask_by_values(entries, output.mask))) {
    return write_back(output, std::move(entries), {}, Masked::Yes);
  }
  const PatternMask allowed = allowed_cells(output, {entries.pattern});
  write_back(output, std::move(entries), allowed, is_within ? Masked::Yes : Masked::No);
}

}  // namespace bitgb
