#include "plan/planner.hpp"

#include <cmath>

#include "plan/costs.hpp"
#include "plan/device_plan.hpp"
#include "plan/samples.hpp"
#include "plan/shapes.hpp"
#include "plan/view_costs.hpp"
#include "storage/convert.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/value_views.hpp"
#include "support/parallel.hpp"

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

bool should_repeat_line(const Product& product, Side side) {
  const bool is_left = side == Side::Left;
  const Content& operand = is_left ? product.left : product.right;
  const Content& other = is_left ? product.right : product.left;
  // Under a small mask most of the copies would be thrown away.
  const bool wants_little =
      product.mask.is_listed() &&
      product.mask.pattern->entries() <
          saturated_area(product.rows(), product.cols()) / cost::kDenseFrontierSpacing;
  return operand.pattern->is_full() && (is_left ? product.rows() : product.cols()) > 1 &&
         is_structure(product, side) && !wants_little &&
         term_index(product) != (is_left ? TermIndex::Row : TermIndex::Col) &&
         !(other.pattern->is_full() && has_equal_terms(product)) &&
         forced_kernel() == Kernel::None && !tiles_are_forced();
}

// Whether the forced kernel is one for values, and may be able to run the product.
bool is_forced_to_values(const Product& product) {
  const Kernel forced = forced_kernel();
  const bool is_right_full = product.right.pattern->is_full();
  if (forced == Kernel::SpgemmUniform) return is_right_full && product.left.pattern->is_full();
  if (forced == Kernel::SpmmDense) return is_right_full && !is_structure(product, Side::Right);
  if (forced == Kernel::SpgemmDiagonal) return diagonal_side(product).has_value();
  return takes_values(forced);
}

// The structure-only kernels multiply all of the vector first. Whether the matrix on this side, or
// the mask, leaves so few terms that those with values had better look them up.
bool reads_little_of_vector(const Product& product, Side side, bool pulls) {
  const Pattern& matrix = *factor_of(product, side).content->pattern;
  const Content& vector = side == Side::Left ? product.right : product.left;
  if (!matrix.is_sparse() || matrix.is_tiles_only() || vector.nvals() < cost::kTrivial ||
      is_pattern_product(product))
    return false;
  double terms = matrix.is_hyper() ? static_cast<double>(matrix.entries()) : HUGE_VAL;
  if (pulls && product.mask.is_listed())
    terms = (1 + static_cast<double>(matrix.entries()) / matrix.rows()) *
            product.mask.pattern->entries();
  return cost::kEntriesPerLookedUpTerm * terms < static_cast<double>(vector.nvals());
}

// Whether the structure-only vector kernels should take this operand as their matrix.
bool suits_vector_kernels(const Product& product, Side side) {
  const Content& operand = side == Side::Left ? product.left : product.right;
  const Pattern& pattern = *operand.pattern;
  if (!is_structure(product, side) || !can_tile(pattern)) return false;
  // The other operand is listed entry by entry, which a huge full one does not allow.
  if ((side == Side::Left ? product.right : product.left).nvals() > kNarrowLimit) return false;
  if (takes_patterns(forced_kernel()) && is_pattern_product(product)) return false;
  const Index vectors = side == Side::Right ? product.rows() : product.cols();
  if (takes_vector(forced_kernel()))
    return forced_kernel() == Kernel::SpmmByVector || vectors <= cost::kFewVectors;
  if (tiles_are_forced()) return true;
  // The columns of a dense right operand would all be transposed, for the few rows that are read.
  if (side == Side::Left && !product.right.by_col && !product.right.pattern->is_sparse() &&
      pattern.entries() < product.inner() / cost::kDenseFrontierSpacing)
    return false;
  // They pull from every row, in use or not.
  const bool pulls = operand.by_col == (side == Side::Right);
  return !pattern.is_full() && !(pulls && pattern.is_hyper()) && vectors <= cost::kFewVectors &&
         !reads_little_of_vector(product, side, pulls);
}

Product with_left_by_row(Product product) {
  // Values that no one reads need not be moved, and the pattern's transpose is kept as a view.
  product.left.iso = product.left.iso || factor_of(product, Side::Left).type == nullptr;
  product.left = reoriented(std::move(product.left), false);
  return product;
}

ThinPlan plan_thin_product(Product product, bool is_transposed) {
  Content terms = left_terms(product);
  List<Index> rows = rows_in_use(*terms.pattern);
  const int threads =
      threads_for(4 * terms.nvals() * (1 + 2 * product.right.nvals() / product.inner()));
  return {std::move(product), is_transposed, std::move(terms),
          std::move(rows),    threads,       std::max<size_t>(cost::kFewVectors, threads)};
}

// Whether a product of patterns only picks some rows or columns of one that is held as CSR.
bool selects_lines(const Product& product) {
  return !tiles_are_forced() && !product.left.pattern->is_tiles_only() &&
         !product.right.pattern->is_tiles_only() && diagonal_side(product).has_value();
}

// Whether a thin product is too small to repay taking its rows apart.
bool has_few_terms_a_row(const Product& product) {
  const Pattern& left = *product.left.pattern;
  const Pattern& right = *product.right.pattern;
  if (forced_kernel() != Kernel::None || tiles_are_forced() || product.right.by_col ||
      !left.is_sparse() || right.is_tiles_only())
    return false;
  const double most = cost::kLeastTermsAVector * std::min(left.rows(), left.entries());
  const double by_mean = static_cast<double>(left.entries()) * right.entries() / right.rows();
  return by_mean < most && estimate_terms(left, right) < most;
}

// Whether the kernels for two patterns should take the product, though the operand on this side is
// a few vectors. They have no fast way to count the terms of a bitmap without a sparse mask.
bool prefers_patterns(const Product& product, Side vectors) {
  return is_pattern_product(product) &&
         (tally_for(*product.add) == Tally::Exists || product.mask.is_listed() ||
          tiles_are_forced() || forced_kernel() != Kernel::None ||
          factor_of(product, vectors).content->pattern->is_sparse());
}

// For a left operand held by row.
Plan plan_on_cpu(const Product& product, bool by_vectors, bool may_add_in_place) {
  const Kernel forced = forced_kernel();
  if (is_forced_to_values(product))
    return plan_valued_product(product, "the kernel that is forced cannot run this",
                               may_add_in_place);
  if (by_vectors && product.rows() == 1 && forced != Kernel::SpmmByVector) {
    return plan_vector_product(
        product, {sparse_pattern(product.right.pattern),
                  gives_first_index(product) ? std::nullopt : std::optional(left_terms(product)), 0,
                  may_add_in_place, threads_for(kMostEntries)});
  }
  if (by_vectors ? prefers_patterns(product, Side::Left) && !takes_vector(forced)
                 : is_pattern_product(product)) {
    if (selects_lines(product)) return plan_valued_product(product, nullptr, false);
    return plan_pattern_product(product);
  }
  if (by_vectors) {
    if (has_few_terms_a_row(product)) return plan_valued_product(product, "a small product", false);
    return plan_thin_product(product, false);
  }
  const bool has_structure = is_structure(product, Side::Right) ||
                             (product.rows() != 1 && is_structure(product, Side::Left));
  return plan_valued_product(product,
                             has_structure ? "the operands' shapes do not suit tiles"
                                           : "the multiply reads the matrix's values",
                             may_add_in_place);
}

}  // namespace

Plan plan_product(const Product& product, Request request) {
  const bool nothing_allowed = product.mask.is_positive() && product.mask.pattern->entries() == 0;
  if (product.left.nvals() == 0 || product.right.nvals() == 0 || nothing_allowed)
    return ValuedPlan{{Kernel::None, "empty", "an operand has no entries"}, {product}};
  for (const Side side : {Side::Right, Side::Left}) {
    if (should_repeat_line(product, side)) return RepeatPlan{side};
  }
  for (const Side side : {Side::Right, Side::Left}) {
    if (should_split(product, side)) return SplitPlan{side};
  }
  if (auto plan = plan_bits_product(product)) return std::move(*plan);
  if (auto plan = plan_feature_product(product)) return std::move(*plan);
  if (request.may_use_device && gpu::takes_matrix_product(product)) return DevicePlan{};

  const bool by_vectors = suits_vector_kernels(product, Side::Right);
  if (!by_vectors && product.rows() != 1 && !prefers_patterns(product, Side::Right) &&
      !is_forced_to_values(product) && suits_vector_kernels(product, Side::Left)) {
    Product flipped = with_left_by_row(transposed(product));
    if (product.mask)
      flipped.mask = {transposed_pattern(product.mask.pattern), product.mask.complement};
    return plan_thin_product(std::move(flipped), true);
  }
  if (product.left.by_col) return plan_on_cpu(with_left_by_row(product), by_vectors, false);
  return plan_on_cpu(product, by_vectors, request.may_add_in_place);
}

// Reading a dense mask's values costs O(n), which a small product leaves to the write-back.
bool should_pass_mask(const Mask& mask, const Product& product) {
  if (mask.matrix == nullptr) return false;
  const Content& content = mask.matrix->held();
  return mask.structural || content.iso || content.pattern->is_sparse() || product.right.by_col ||
         product.left.nvals() >=
             saturated_area(product.rows(), product.inner()) / cost::kDenseFrontierSpacing ||
         product.rows() > cost::kFewVectors;
}

}  // namespace bitgb
