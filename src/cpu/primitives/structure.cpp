#include "cpu/primitives/structure.hpp"

#include <cstring>

#include "cpu/primitives/lines.hpp"
#include "storage/convert.hpp"
#include "storage/format_policy.hpp"
#include "storage/reformat.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

constexpr Index kBatch = 512;

// Each entry's row or column, as the positional multiply gives it.
Content indices_on(PatternRef pattern, const BinaryOp& op, bool of_rows) {
  if (is_mostly_empty_bitmap(*pattern)) pattern = compress_pattern(*pattern);
  Buffer values(array_bytes(pattern->value_slots(), op.z_type->size));
  with_index_type(op.z_type->size == 8, [&]<class I>(I /*index*/) {
    I* to = values.edit_as<I>();
    const Lines lines(*pattern);
    for (Index stored = 0, offset = op.offset; stored < lines.stored_rows(); ++stored) {
      lines.for_each(lines.extent(stored), [=, row = lines.row_of(stored)](Index at, Index col) {
        to[at] = static_cast<I>((of_rows ? row : col) + offset);
      });
    }
  });
  return {op.z_type, pattern, std::move(values)};
}

// `count` copies of an operand's one value, as the multiply takes it; nothing if it is unread.
Buffer repeated_operand(const Product& product, Side side, Index count) {
  const auto [operand, type] = factor_of(product, side);
  if (type == nullptr) return {};
  Buffer copies(array_bytes(count, type->size));
  std::byte* first = copies.edit();
  cast(first, *type, operand->value(0), *operand->type);
  fill_values(first + type->size, first, count - 1, type->size);
  return copies;
}

void multiply_batch(const Product& product, void* terms, const void* left, const void* right,
                    Index count) {
  (*product.multiply)(terms, product.swapped ? right : left, product.swapped ? left : right, count);
}

Content single_term(const Product& product) {
  const Type& type = *product.multiply->z_type;
  Buffer term = Buffer::zeroed(type.size);
  if (!product.multiply->reads_indices) {
    multiply_batch(product, term.edit(), repeated_operand(product, Side::Left, 1).data(),
                   repeated_operand(product, Side::Right, 1).data(), 1);
  }
  return {&type, product.left.pattern, std::move(term), true, product.left.by_col};
}

bool is_one(const Content& term) {
  const Index one = 1;
  alignas(16) std::byte value[16];
  cast(value, *term.type, &one, builtin_type(TypeCode::UInt64));
  return std::memcmp(value, term.value(0), term.type->size) == 0;
}

}  // namespace

Factor factor_of(const Product& product, Side side) {
  const Content* content = side == Side::Left ? &product.left : &product.right;
  const BinaryOp& op = *product.multiply;
  if ((side == Side::Left) != product.swapped) return {content, op.reads_x ? op.x_type : nullptr};
  return {content, op.reads_y ? op.y_type : nullptr};
}

bool is_structure(const Product& product, Side side) {
  // A user's index operator may depend on all three indices.
  if (product.multiply->reads_indices && product.multiply->position == Position::None) return false;
  return factor_of(product, side).is_constant();
}

TermIndex term_index(const Product& product) {
  switch (product.multiply->position) {
    case Position::None: return TermIndex::None;
    case Position::FirstRow: return product.swapped ? TermIndex::Col : TermIndex::Row;
    case Position::SecondCol: return product.swapped ? TermIndex::Row : TermIndex::Col;
    default: return TermIndex::Inner;
  }
}

Content left_terms(const Product& product) {
  const BinaryOp& op = *product.multiply;
  const TermIndex index = term_index(product);
  if (index == TermIndex::Row || index == TermIndex::Inner)
    return indices_on(product.left.pattern, op, index == TermIndex::Row);
  if (is_structure(product, Side::Left)) return single_term(product);

  // A user's function must not see the absent slots of a bitmap.
  Content terms = as_type(op.is_user() ? as_sparse(product.left) : product.left,
                          product.swapped ? *op.y_type : *op.x_type);
  if (op.opcode == (product.swapped ? Opcode::Second : Opcode::First)) return terms;
  const Index slots = terms.pattern->value_slots();
  const Buffer right = repeated_operand(product, Side::Right, std::min(slots, kBatch));
  Buffer values(array_bytes(slots, op.z_type->size));
  parallel_ranges(slots, slots, [&, to = values.edit()](Index begin, Index end) {
    for (Index at = begin; at < end; at += kBatch) {
      multiply_batch(product, to + at * op.z_type->size, terms.value(at), right.data(),
                     std::min(kBatch, end - at));
    }
  });
  return {op.z_type, terms.pattern, std::move(values), false, terms.by_col};
}

bool counts_terms(const Product& product, const Content& term) {
  return term_index(product) == TermIndex::None && product.add->opcode() == Opcode::Plus &&
         is_one(term);
}

Content from_tally(const Product& product, const Content& term, Content tally) {
  const Monoid& add = *product.add;
  const Type& type = add.type();
  const bool by_column = term_index(product) == TermIndex::Col;
  if (tally_for(add) == Tally::Exists) {
    if (by_column) return indices_on(tally.pattern, *product.multiply, false);
    return {&type, std::move(tally.pattern), term.values, true};
  }
  if (counts_terms(product, term)) {
    const bool same_bits = type.size == tally.type->size && type.code <= TypeCode::UInt64;
    if (same_bits) tally.type = &type;
    return as_type(std::move(tally), type);
  }
  const Content counts = as_type(as_sparse(std::move(tally)), builtin_type(TypeCode::UInt64));
  Content result = by_column ? indices_on(counts.pattern, *product.multiply, false)
                             : without_iso({&type, counts.pattern, term.values, true});
  parallel_ranges(counts.nvals(), 4 * counts.nvals(),
                  [&, values = result.values.edit()](Index begin, Index end) {
                    std::byte* part = values + begin * type.size;
                    repeat(add, part, part, counts.values.as<Index>() + begin, end - begin);
                  });
  return result;
}

Product transposed(const Product& product) {
  return {product.right.transposed(), product.left.transposed(), {}, product.add,
          product.multiply,           !product.swapped};
}

}  // namespace bitgb
