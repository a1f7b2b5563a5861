// Which route a product takes.
#include "ops/product/multiply.hpp"

#include "cpu/csr/products.hpp"
#include "ops/device.hpp"
#include "ops/ewise.hpp"
#include "ops/product/boolean_split.hpp"
#include "ops/product/structure.hpp"
#include "plan/costs.hpp"
#include "plan/matrix_plan.hpp"
#include "plan/trace.hpp"
#include "plan/view_costs.hpp"
#include "storage/convert.hpp"

namespace bitgb {
namespace {

// Whether the operand is boolean, and worth turning into two structures.
bool should_split(const Product& product, Side side) {
  const Content& operand = side == Side::Left ? product.left : product.right;
  if (operand.type->code != TypeCode::Bool || is_structure(product, side)) return false;
  if (product.multiply->reads_indices || !can_tile(*operand.pattern) || tiles_are_off())
    return false;
  if (side == Side::Left && product.rows() == 1) return false;
  if (tiles_are_forced() || has_boolean_split(operand)) return true;
  // Splitting reads the whole operand, so the product must be about to do that anyway.
  const Content& other = side == Side::Left ? product.right : product.left;
  return other.nvals() >= product.inner() / cost::kDenseFrontierSpacing &&
         operand.nvals() > cost::kTrivial;
}

ProductResult multiply_split(const Product& product, Side side, const char* operation) {
  const auto multiply_part = [&](const Content& part) {
    Product piece = product;
    (side == Side::Left ? piece.left : piece.right) = part;
    return multiply(piece, operation);
  };
  const auto [truthy, falsy] = boolean_split(side == Side::Left ? product.left : product.right);
  if (truthy.nvals() == 0 || falsy.nvals() == 0)
    return multiply_part(truthy.nvals() != 0 ? truthy : falsy);
  const ProductResult first = multiply_part(truthy);
  const ProductResult second = multiply_part(falsy);
  const Matrix a(first.content, {});
  const Matrix b(second.content, {});
  Matrix sum(Content::empty(product.add->type(), product.rows(), product.cols(), false), {});
  ewise_add({&sum}, *product.add->op, {&a}, {&b});
  return {sum.read(), first.masked == Masked::Yes ? second.masked : Masked::No};
}

// Whether the structure-only vector kernels should take this operand as their matrix.
bool suits_vector_kernels(const Product& product, Side side) {
  const Content& operand = side == Side::Left ? product.left : product.right;
  const Pattern& pattern = *operand.pattern;
  if (!is_structure(product, side) || !can_tile(pattern)) return false;
  // The other operand is listed entry by entry, which a huge full one does not allow.
  if ((side == Side::Left ? product.right : product.left).nvals() > kNarrowLimit) return false;
  if (tiles_are_forced()) return true;
  // They pull from every row, in use or not.
  const bool pulls = operand.by_col == (side == Side::Right);
  const Index vectors = side == Side::Right ? product.rows() : product.cols();
  return !pattern.is_full() && !(pulls && pattern.is_hyper()) && vectors <= cost::kFewVectors;
}

Product with_left_by_row(Product product) {
  // Values that no one reads need not be moved, and the pattern's transpose is kept as a view.
  product.left.iso = product.left.iso || !reads_values(product, Side::Left);
  product.left = reoriented(std::move(product.left), false);
  return product;
}

// A structure times few columns is the transpose of few rows times a structure.
ProductResult multiply_columns(const Product& product, const char* operation) {
  Product flipped = with_left_by_row(transposed(product));
  if (product.mask)
    flipped.mask = {transposed_pattern(product.mask.pattern), product.mask.complement};
  const ProductResult result = multiply_vectors(flipped, operation);
  return {reoriented(result.content.transposed(), false), result.masked};
}

ProductResult multiply_on_csr(Product product, const char* operation) {
  const bool is_vector = product.rows() == 1;
  const bool dot = is_vector ? product.right.by_col : method_for_values(product) == Method::Dot;
  product.right = reoriented(std::move(product.right), dot);
  if (is_tracing()) {
    const bool has_structure =
        is_structure(product, Side::Right) || (!is_vector && is_structure(product, Side::Left));
    trace({operation, 0, csr::is_fused(product) ? "fused" : "general",
           is_vector ? (dot ? "pull" : "push") : (dot ? "dot" : "gustavson"),
           static_cast<bool>(product.mask),
           has_structure ? "the operands' shapes do not suit tiles"
                         : "the multiply reads the matrix's values"},
          product);
  }
  if (is_vector) return {dot ? csr::pull(product) : csr::push(product), Masked::Yes};
  return {dot ? csr::dot(product) : csr::gustavson(product), Masked::Yes};
}

}  // namespace

ProductResult multiply(const Product& product, const char* operation, bool may_defer,
                       Matrix* sums) {
  const bool nothing_allowed = product.mask.is_positive() && product.mask.pattern->entries() == 0;
  if (product.left.nvals() == 0 || product.right.nvals() == 0 || nothing_allowed) {
    trace({operation, 0, "empty", "none", static_cast<bool>(product.mask),
           "an operand has no entries"},
          product);
    return {Content::empty(product.add->type(), product.rows(), product.cols(), false),
            Masked::Yes};
  }
  for (const Side side : {Side::Right, Side::Left}) {
    if (should_split(product, side)) return multiply_split(product, side, operation);
  }
  if (may_use_device()) {
    if (auto result = gpu::try_multiply(product, may_defer)) return std::move(*result);
  }
  const bool by_rows = suits_vector_kernels(product, Side::Right);
  if (!by_rows && product.rows() != 1 && !is_pattern_product(product) &&
      suits_vector_kernels(product, Side::Left)) {
    return multiply_columns(product, operation);
  }
  if (product.left.by_col) return multiply(with_left_by_row(product), operation, may_defer);
  if (by_rows && product.rows() == 1) return multiply_vector(product, operation, sums);
  if (is_pattern_product(product)) return multiply_patterns(product, operation, may_defer);
  return by_rows ? multiply_vectors(product, operation) : multiply_on_csr(product, operation);
}

}  // namespace bitgb
