#include "cpu/ewise/union.hpp"

#include <cstring>

#include "cpu/primitives/bitmaps.hpp"
#include "cpu/primitives/mask.hpp"
#include "storage/csr/sparse_union.hpp"
#include "storage/kept_tiles.hpp"

namespace bitgb {
namespace {

bool are_sparse(const Expression& a, const Expression& b) {
  return a.pattern->is_sparse() && b.pattern->is_sparse();
}

PatternRef union_pattern(const Expression& a, const Expression& b) {
  if (are_sparse(a, b)) return sparse_union(*a.pattern, *b.pattern);
  if (a.pattern->is_full() || b.pattern->is_full()) return (a.pattern->is_full() ? a : b).pattern;
  const Pattern& bitmap = *(a.pattern->is_bitmap() ? a : b).pattern;
  const Pattern& other = *(a.pattern->is_bitmap() ? b : a).pattern;
  Array<Word> bits = bitmap.bit_array();
  const Index entries = bitmap.entries() + set_cells(bits.edit(), other);
  return Pattern::bitmap(bitmap.rows(), bitmap.cols(), std::move(bits), entries);
}

// The one value of all these expressions, or an empty buffer.
Buffer common_value(std::span<const Expression* const> expressions, const Type& type) {
  Buffer common;
  for (const Expression* expression : expressions) {
    if (!expression->is_constant()) return {};
    Buffer value = constant_value(*expression, type);
    if (common.size() != 0 && !same_value(common, value, type)) return {};
    common = std::move(value);
  }
  return common;
}

// The union of the first two expressions, if one is kept as tiles and all give one value.
std::optional<Content> union_on_tiles(std::span<const Expression* const> all, const Type& type) {
  const PatternRef& a = all[0]->pattern;
  const PatternRef& b = all[1]->pattern;
  if (!(a->is_kept_as_tiles() || b->is_kept_as_tiles()) || a->is_full() || b->is_full())
    return std::nullopt;
  Buffer value = common_value(all, type);
  if (value.size() == 0) return std::nullopt;
  return Content{&type, kept_union(a, b), std::move(value), true, all[0]->by_col};
}

void prepare_unless_iso(Expression& a, Expression& b, std::span<const Expression* const> all,
                        const Type& type) {
  if (are_sparse(a, b) || common_value(all, type).size() != 0) return;
  prepare_for_values(a);
  prepare_for_values(b);
}

// Writes the layers over each other, into a bitmap or full result.
Content layered(PatternRef pattern, std::span<const Expression* const> layers, const Type& type) {
  Buffer values = common_value(layers, type);
  const bool iso = values.size() != 0;
  if (!iso) {
    values = Buffer(array_bytes(pattern->value_slots(), type.size));
    for (const Expression* layer : layers) evaluate_into_cells(*layer, values.edit(), type);
  }
  return {&type, std::move(pattern), std::move(values), iso, layers[0]->by_col};
}

bool contains(const Expression& a, const Expression& b, const Expression& both) {
  return a.pattern->is_full() || both.entries() == b.entries();
}

Content dense_union(const Expression& a, const Expression& b, Expression both, const Type& type) {
  apply_mask(both, {b.pattern});
  const Expression* layers[3];
  size_t count = 0;
  if (!contains(b, a, both)) layers[count++] = &a;
  if (!contains(a, b, both)) layers[count++] = &b;
  if (both.entries() != 0) layers[count++] = &both;
  return layered(union_pattern(a, b), {layers, count}, type);
}

// The operator of `both`, if it is quick, and takes the values of a and b as they are. Else null.
const BinaryOp* pairwise_operator(const Expression& a, const Expression& b, const Expression& both,
                                  const Type& type) {
  const auto* op = static_cast<const BinaryOp*>(both.op);
  const auto is_given = [&](const Expression& side, const Content& operand, const Type* domain) {
    return side.op == nullptr && side.type == &type && operand.type == &type && domain == &type &&
           side.x.pattern == operand.pattern && side.pattern == operand.pattern &&
           side.x.values.same_as(operand.values);
  };
  const Opcode code = op->opcode;
  const bool is_quick = code == Opcode::Plus || code == Opcode::Minus || code == Opcode::Times ||
                        code == Opcode::Min || code == Opcode::Max;
  return is_quick && op->z_type == &type && is_given(a, both.x, op->x_type) &&
                 is_given(b, both.y, op->y_type)
             ? op
             : nullptr;
}

}  // namespace

bool same_value(const Buffer& a, const Buffer& b, const Type& type) {
  return std::memcmp(a.data(), b.data(), type.size) == 0;
}

Content overlay(Expression a, Expression b, const Type& type) {
  const Expression* layers[] = {&a, &b};
  if (auto tiled = union_on_tiles(layers, type)) return std::move(*tiled);
  prepare_unless_iso(a, b, layers, type);
  if (!are_sparse(a, b)) return layered(union_pattern(a, b), layers, type);
  if (Buffer value = common_value(layers, type); value.size() != 0) {
    return {&type, union_pattern(a, b), std::move(value), true, a.by_col};
  }
  return sparse_union(evaluate(std::move(a), type), evaluate(std::move(b), type));
}

Content matrix_union(Expression a, Expression b, Expression both, const Type& type) {
  const Expression* all[] = {&a, &b, &both};
  if (auto tiled = union_on_tiles(all, type)) return std::move(*tiled);
  prepare_unless_iso(a, b, all, type);
  if (!are_sparse(a, b)) return dense_union(a, b, std::move(both), type);
  if (Buffer value = common_value(all, type); value.size() != 0) {
    return {&type, union_pattern(a, b), std::move(value), true, a.by_col};
  }
  if (both.op != nullptr && !both.op->reads_indices) {
    const auto combine = [&](const Matches& at, size_t count, std::byte* values) {
      Combiner combiner(*static_cast<const BinaryOp*>(both.op), values_of(both.x),
                        values_of(both.y), values, type);
      for (size_t k = 0; k < count; k += combiner.capacity()) {
        combiner.run(Places::listed(at.a + k), Places::listed(at.b + k),
                     Places::listed(at.result + k), std::min(combiner.capacity(), count - k));
      }
    };
    const BinaryOp* pairwise = pairwise_operator(a, b, both, type);
    return sparse_union(evaluate(std::move(a), type), evaluate(std::move(b), type), combine,
                        pairwise);
  }
  // FIRST and SECOND without a cast are what one side would give alone.
  const auto gives_same = [&](const Expression& side) {
    return both.op == nullptr && side.op == nullptr && both.type == side.type &&
           both.x.pattern == side.pattern && both.x.values.same_as(side.x.values);
  };
  if (gives_same(b)) return overlay(std::move(a), std::move(b), type);
  if (gives_same(a)) return overlay(std::move(b), std::move(a), type);
  apply_mask(both, {b.pattern});
  Content either = overlay(std::move(a), std::move(b), type);
  if (both.entries() == 0) return either;
  return overlay(Expression::copy(std::move(either)), std::move(both), type);
}

}  // namespace bitgb
