#include "cpu/primitives/expression.hpp"

#include <cstring>

#include "storage/format_policy.hpp"
#include "storage/reformat.hpp"
#include "storage/values.hpp"

namespace bitgb {
namespace {

// From this share of present slots on, streaming over a whole bitmap beats picking its entries.
constexpr Index kStreamedBitmapShare = 4;
// The same where absent slots must be saved and restored: up to this share may be absent.
constexpr Index kRestoredBitmapShare = 3;

bool varies(const Content& operand) { return operand.type != nullptr && !operand.iso; }

bool varies_by_cell(const Content& operand) {
  return varies(operand) && !operand.pattern->is_sparse();
}

// Whether the operand's values must be searched for.
bool needs_search(const Expression& e, const Content& operand) {
  return varies(operand) && operand.pattern != e.pattern && operand.pattern->is_sparse();
}

// Whether each entry's value has the same position in the operand as in the result.
bool is_aligned(const Expression& e, const Content& operand) {
  return varies(operand) && (operand.pattern == e.pattern ||
                             (!e.pattern->is_sparse() && !operand.pattern->is_sparse()));
}

Expression applying(Expression::Kind kind, const Operator& op, Content x, Content y) {
  const Content& shaped = x.pattern != nullptr ? x : y;
  Expression e{shaped.pattern, shaped.by_col, kind, &op, op.z_type, {}, {}};
  if (op.opcode == Opcode::Identity || op.opcode == Opcode::First || op.opcode == Opcode::Second) {
    e.kind = Expression::Kind::Copy;
    e.op = nullptr;
    e.x = op.opcode == Opcode::Second ? std::move(y) : std::move(x);
    return e;
  }
  if (op.reads_x) e.x = std::move(x);
  if (op.reads_y || kind == Expression::Kind::Indexed) e.y = std::move(y);
  return e;
}

const Type* x_domain(const Expression& e) {
  if (e.x.type == nullptr) return nullptr;
  return e.op != nullptr ? e.op->x_type : e.type;
}

const Type* y_domain(const Expression& e) { return e.y.type != nullptr ? e.op->y_type : nullptr; }

// Whether the formula may run over the absent slots of its bitmap.
bool can_stream(const Expression& e) {
  return e.pattern->is_bitmap() && (e.op == nullptr || !e.op->is_user()) && !needs_search(e, e.x) &&
         !needs_search(e, e.y);
}

PatternRef streamed_pattern(const Expression& e) {
  const Pattern& pattern = *e.pattern;
  const bool streams =
      can_stream(e) && pattern.entries() >= pattern.value_slots() / kStreamedBitmapShare;
  return streams ? Pattern::full(pattern.rows(), pattern.cols()) : e.pattern;
}

// Into an array in which the absent slots of a bitmap may be overwritten.
void compute(const Expression& e, void* values, const Type& type) {
  const PatternRef walked = streamed_pattern(e);
  const Needs needs = Evaluator::needs(e, type);
  prepare_evaluation(e);
  for_each_range(*walked, needs, [&](Extent range) {
    Evaluator evaluator(e);
    Writer writer(values, type, *e.type);
    walk(*walked, range, needs, [&](const Batch& batch) {
      writer.write(batch.positions, evaluator(batch, writer.target(batch.positions)), batch.count);
    });
  });
}

size_t list_absent(const Word* bits, Index first, size_t count, Index* cells) {
  size_t absent = 0;
  for (size_t k = 0; k < count; k += 64) {
    const size_t span = std::min<size_t>(64, count - k);
    for_each_bit(~load_bits(bits, first + k, span) & low_bits(span), first + k,
                 [&](Index cell) { cells[absent++] = cell; });
  }
  return absent;
}

// A bit for each of eight bytes that is not zero.
uint8_t pack_truths(const uint8_t* bytes) {
  constexpr Word kLow = 0x7f7f7f7f7f7f7f7f;
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return (((((word & kLow) + kLow) | word) & ~kLow) * 0x0002040810204081) >> 56;
}

void mark_truths(Word* marks, Places places, const uint8_t* truths, size_t count) {
  size_t k = 0;
  if (places.list == nullptr && places.first % 8 == 0) {
    uint8_t* bytes = reinterpret_cast<uint8_t*>(marks) + places.first / 8;
    for (; k + 8 <= count; k += 8) bytes[k / 8] = pack_truths(truths + k);
  }
  for (; k < count; ++k) marks[places[k] / 64] |= Word{truths[k] != 0} << places[k] % 64;
}

}  // namespace

Content scalar_operand(ScalarRef value) {
  return {value.type, nullptr, cast_value(*value.type, value), true};
}

Expression Expression::copy(Content x) {
  const Type& x_type = *x.type;
  return cast(std::move(x), x_type);
}

Expression Expression::cast(Content x, const Type& type) {
  return {x.pattern, x.by_col, Kind::Copy, nullptr, &type, std::move(x), {}};
}

Expression Expression::constant(PatternRef pattern, ScalarRef value, bool by_col) {
  return {std::move(pattern), by_col, Kind::Copy, nullptr, value.type, scalar_operand(value), {}};
}

Expression Expression::unary(const UnaryOp& op, Content x) {
  return applying(Kind::Unary, op, std::move(x), {});
}

Expression Expression::binary(const BinaryOp& op, Content x, Content y) {
  return applying(Kind::Binary, op, std::move(x), std::move(y));
}

Expression Expression::indexed(const IndexUnaryOp& op, Content x, ScalarRef y) {
  Content bound = op.y_type != nullptr
                      ? Content{op.y_type, nullptr, cast_value(*op.y_type, y), true}
                      : Content{};
  return applying(Kind::Indexed, op, std::move(x), std::move(bound));
}

bool Expression::is_constant() const {
  return !varies(x) && !varies(y) && (op == nullptr || !op->reads_indices);
}

Evaluator::Evaluator(const Expression& expression)
    : expression_(expression),
      x_(values_of(expression.x), x_domain(expression)),
      y_(values_of(expression.y), y_domain(expression)) {}

Needs Evaluator::needs(const Expression& e, const Type& other) {
  return {batch_capacity({e.x.type, e.y.type, x_domain(e), y_domain(e), e.type, &other}),
          varies_by_cell(e.x) || varies_by_cell(e.y),
          (e.op != nullptr && e.op->reads_indices) || needs_search(e, e.x) || needs_search(e, e.y)};
}

Places Evaluator::places_in(const Content& operand, const Batch& batch) {
  if (!varies(operand) || operand.pattern == expression_.pattern) return batch.positions;
  if (!operand.pattern->is_sparse()) return batch.cells;
  find_entries(*operand.pattern, batch, found_);
  return Places::listed(found_);
}

const void* Evaluator::operator()(const Batch& batch, void* target) {
  const Expression& e = expression_;
  const size_t n = batch.count;
  if (e.kind == Expression::Kind::Copy) return x_.read(places_in(e.x, batch), n, target);
  const void* x = x_.read(places_in(e.x, batch), n);
  const Coordinates at = batch.coordinates(e.by_col);
  if (e.kind == Expression::Kind::Unary) {
    static_cast<const UnaryOp&> (*e.op)(target, x, n, at);
  } else if (e.kind == Expression::Kind::Indexed) {
    static_cast<const IndexUnaryOp&> (*e.op)(target, x, e.y.values.data(), n, at);
  } else {
    const BinaryCoordinates both{at, at};
    static_cast<const BinaryOp&> (*e.op)(target, x, y_.read(places_in(e.y, batch), n), n, &both);
  }
  return target;
}

Buffer constant_value(const Expression& expression, const Type& type) {
  if (expression.kind == Expression::Kind::Copy && expression.x.type == expression.type) {
    if (expression.type == &type) return expression.x.values;
    return cast_value(type, {expression.type, expression.x.values.data()});
  }
  Scratch target(expression.type);
  Batch one;
  one.count = 1;
  Evaluator evaluator(expression);
  return cast_value(type, {expression.type, evaluator(one, target.data())});
}

Content evaluate(Expression expression, const Type& type) {
  Expression& e = expression;
  if (e.entries() == 0) {
    const Pattern& shape = *e.pattern;
    if (e.by_col) return Content::empty(type, shape.cols(), shape.rows(), true);
    return Content::empty(type, shape.rows(), shape.cols(), false);
  }
  if (e.is_constant()) return {&type, e.pattern, constant_value(e, type), true, e.by_col};
  if (e.kind == Expression::Kind::Copy && e.x.type == &type && e.type == &type &&
      is_aligned(e, e.x)) {
    return {&type, std::move(e.pattern), std::move(e.x.values), false, e.by_col};
  }
  prepare_for_values(e);
  Buffer fresh;
  Buffer* values = &fresh;
  for (Content* operand : {&e.x, &e.y}) {
    if (operand->type == &type && is_aligned(e, *operand) && operand->values.is_exclusive()) {
      values = &operand->values;
    }
  }
  if (values == &fresh) fresh = Buffer(array_bytes(e.pattern->value_slots(), type.size));
  compute(e, values->edit(), type);
  return {&type, std::move(e.pattern), std::move(*values), false, e.by_col};
}

void prepare_for_values(Expression& expression) {
  if (is_mostly_empty_bitmap(*expression.pattern) && !varies_by_cell(expression.x) &&
      !varies_by_cell(expression.y))
    expression.pattern = compress_pattern(*expression.pattern);
}

void prepare_evaluation(const Expression& expression) {
  for (const Content* operand : {&expression.x, &expression.y}) {
    if (needs_search(expression, *operand)) operand->pattern->compressed();
  }
}

void walk_writing(const Expression& expression, Extent range, Needs needs, CellArray cells,
                  bool any_bits, FunctionRef<void(const Batch&)> visit) {
  const Pattern& pattern = *expression.pattern;
  const Index slots = pattern.value_slots();
  if (!any_bits || !can_stream(expression) ||
      slots - pattern.entries() > slots / kRestoredBitmapShare) {
    return walk(pattern, range, needs, visit);
  }
  needs.capacity = std::min(needs.capacity, kBatchEntries);
  Scratch saved(&cells.type);
  Index absent[kBatchEntries];
  walk(Pattern(Format::Full, pattern.rows(), pattern.cols(), slots), range, needs,
       [&](const Batch& batch) {
         const size_t count = list_absent(pattern.bits(), batch.cells.first, batch.count, absent);
         gather_values(saved.data(), cells.values, absent, count, cells.type.size);
         visit(batch);
         scatter_values(cells.values, saved.data(), absent, count, cells.type.size);
       });
}

void evaluate_into_cells(const Expression& expression, void* cells, const Type& type) {
  Needs needs = Evaluator::needs(expression, type);
  needs.cells = true;
  prepare_evaluation(expression);
  for_each_range(*expression.pattern, needs, [&](Extent range) {
    Evaluator evaluator(expression);
    Writer writer(cells, type, *expression.type);
    walk_writing(expression, range, needs, {cells, type}, true, [&](const Batch& batch) {
      writer.write(batch.cells, evaluator(batch, writer.target(batch.cells)), batch.count);
    });
  });
}

Array<Word> true_entries(const Expression& expression) {
  const Type& boolean = builtin_type(TypeCode::Bool);
  const Pattern& pattern = *expression.pattern;
  auto marks = Array<Word>::zeroed(words_for(pattern.value_slots()));
  Word* words = marks.edit();
  const PatternRef walked = streamed_pattern(expression);
  const Needs needs = Evaluator::needs(expression, boolean);
  prepare_evaluation(expression);
  for_each_range(*walked, needs, [&](Extent range) {
    Evaluator evaluator(expression);
    Scratch computed(expression.type);
    Reader truths({nullptr, expression.type}, &boolean);
    walk(*walked, range, needs, [&](const Batch& batch) {
      truths.point_at(evaluator(batch, computed.data()));
      const void* bytes = truths.read({}, batch.count);
      mark_truths(words, batch.positions, static_cast<const uint8_t*>(bytes), batch.count);
    });
  });
  if (walked != expression.pattern) {
    for (Index word = 0; word < marks.size(); ++word) words[word] &= pattern.bits()[word];
  }
  return marks;
}

}  // namespace bitgb
