// A result that has not been computed yet: a pattern, and a formula for the value of each entry.
//
// Operations hand one to the write-back step, which first applies the mask to the pattern and then
// computes the values that are left, straight into the output where it can.
#pragma once

#include "cpu/primitives/walk.hpp"

namespace bitgb {

struct Expression {
  enum class Kind : uint8_t { Copy, Unary, Binary, Indexed };

  // Each takes the pattern of its first operand that has one.
  static Expression copy(Content x);
  static Expression cast(Content x, const Type& type);
  static Expression constant(PatternRef pattern, ScalarRef value, bool by_col);
  static Expression unary(const UnaryOp& op, Content x);
  static Expression binary(const BinaryOp& op, Content x, Content y);
  static Expression indexed(const IndexUnaryOp& op, Content x, ScalarRef y);

  // By the time it is evaluated, the operands have all of its entries.
  PatternRef pattern;
  bool by_col = false;
  Kind kind = Kind::Copy;
  const Operator* op = nullptr;
  const Type* type = nullptr;
  // An operand that is not read has no type, and a scalar has no pattern.
  Content x;
  Content y;

  Index entries() const { return pattern->entries(); }
  // Whether all entries have one value, whatever the operands' values are.
  bool is_constant() const;
};

Content scalar_operand(ScalarRef value);

// Computes an expression for batches of its entries. Each task has its own.
class Evaluator {
 public:
  explicit Evaluator(const Expression& expression);

  // Of a walk that feeds an evaluator, with room in a batch for values of another type too.
  static Needs needs(const Expression& expression, const Type& other);
  // The batch's values: in `target`, or else where they already stand.
  const void* operator()(const Batch& batch, void* target);

 private:
  Places places_in(const Content& operand, const Batch& batch);

  const Expression& expression_;
  Reader x_;
  Reader y_;
  Index found_[kBatchEntries];
};

// The one value of a constant expression.
Buffer constant_value(const Expression& expression, const Type& type);

// Iso where the expression is constant. Shares or reuses an operand's values where it can.
Content evaluate(Expression expression, const Type& type);
inline Content evaluate(Expression expression) {
  const Type& type = *expression.type;
  return evaluate(std::move(expression), type);
}

// Lists the entries of a mostly empty bitmap, unless an operand has a value for each cell already.
void prepare_for_values(Expression& expression);

// Makes every allocation that a walk over the expression and its operands could need.
void prepare_evaluation(const Expression& expression);

// A value for each cell of a matrix.
struct CellArray {
  void* values;
  const Type& type;
};

// Walks a range of the expression's entries for a visitor that writes their cells of `cells`. A
// nearly full bitmap is streamed over, and its absent cells get their old values back, if
// `any_bits` says that the visitor, like a built-in operator, can bear whatever they hold.
void walk_writing(const Expression& expression, Extent range, Needs needs, CellArray cells,
                  bool any_bits, FunctionRef<void(const Batch&)> visit);
// Writes the values into an array that has a slot for each cell of the matrix.
void evaluate_into_cells(const Expression& expression, void* cells, const Type& type);

// A bit for each position of the pattern: whether there is an entry whose value is true.
Array<Word> true_entries(const Expression& expression);

}  // namespace bitgb
