#include "plan/valued_plan.hpp"

#include <cmath>

#include "cpu/primitives/lines.hpp"
#include "cpu/spmm/kernels.hpp"
#include "plan/costs.hpp"
#include "plan/samples.hpp"
#include "plan/view_costs.hpp"
#include "storage/convert.hpp"
#include "storage/value_views.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

using spgemm::ValuedProduct;

bool is_iso_full(const Content& content) { return content.iso && content.pattern->is_full(); }

bool is_uniform(const Product& product) {
  return product.left.pattern->is_full() && product.right.pattern->is_full() &&
         !product.multiply->reads_indices && is_structure(product, Side::Left) &&
         is_structure(product, Side::Right);
}

Index as_work(double terms) { return static_cast<Index>(std::min(terms, 1e18)); }

// How many threads can share each row of a push.
Index parts_per_row(const Product& product, Index terms) {
  const Index parts = threads_for(terms) / product.rows();
  // A part has the wrong row index, and the rows of an iso full operand may be too long to list.
  if (parts < 2 || product.multiply->reads_indices || is_iso_full(product.left)) return 1;
  return std::clamp<Index>(terms / product.rows() / product.cols() / cost::kTermsPerMergedColumn, 1,
                           parts);
}

// Holds the matrix in the other orientation, if the other direction is faster and has paid for
// that.
void choose_valued_direction(Product& product) {
  const Pattern& x = *product.left.pattern;
  const Pattern& matrix = *product.right.pattern;
  const bool pulls = product.right.by_col;
  const bool has_few_edges =
      !pulls && !product.mask.is_positive() && x.entries() < x.cols() / cost::kDenseFrontierSpacing;
  if (has_few_edges || product.right.iso || product.right.values.is_callers() ||
      !matrix.is_sparse() || !can_tile(matrix) || matrix.entries() < cost::kTrivial)
    return;

  const bool is_held = has_other_orientation(product.right);
  const PatternRef by_source = !pulls    ? product.right.pattern
                               : is_held ? other_orientation(product.right).pattern
                                         : nullptr;
  const Index edges = edges_of_frontier(matrix, by_source.get(), x);
  const double push = (cost::kValuedPushEdge * edges + cost::kPushRow * x.entries()) /
                      parts_per_row(product, edges);
  const double per_entry =
      x.entries() == x.cols() ? cost::kValuedPullEntry : cost::kValuedPullEntryOfBitmap;
  const double share = product.mask.allowed_share();
  const double pull = (x.is_sparse() ? cost::kPushEdge * x.entries() : 0) +
                      share * (per_entry * matrix.entries() + cost::kPullRow * product.cols()) /
                          threads_for(as_work(share * matrix.entries()));
  const double saving = pulls ? pull - push : push - pull;
  if (saving <= 0) return;
  // Changing a value drops the view, so each that is built doubles the price of the next.
  PatternViews& views = matrix.views();
  if (!is_held) {
    if (!has_paid_for_transpose(views.forgone_by_transposed_values, saving, matrix,
                                std::ldexp(2, views.value_transposes)))
      return;
    ++views.value_transposes;
  }
  if_memory_allows([&] { product.right = other_orientation(product.right); });
}

// The places that unmasked dot products would visit.
Index stored_pairs(const Product& product) {
  const Index columns =
      product.right.by_col ? Lines(*product.right.pattern).stored_rows() : product.cols();
  return saturated_area(Lines(*product.left.pattern).stored_rows(), columns);
}

bool chooses_dots(Product& product) {
  const Pattern& left = *product.left.pattern;
  const Pattern& right = *product.right.pattern;
  const PatternMask& mask = product.mask;
  // Walking the rows of an iso full operand would take time that no stored entry accounts for.
  const int iso_full = int{is_iso_full(product.left)} + int{is_iso_full(product.right)};
  if (iso_full >= (mask.is_positive() ? 1 : 2)) return true;
  if (const Kernel forced = forced_kernel(); takes_values(forced)) {
    const Method method = traits_of(forced).method;
    return (method == Method::Dot || method == Method::Pull) &&
           (mask.is_positive() || suits_dense_array(stored_pairs(product), right));
  }
  if (product.rows() == 1) {
    choose_valued_direction(product);
    return product.right.by_col;
  }
  const double flip_cost = cost::kFlipEntry * right.entries();
  if (mask.is_positive())
    return prefers_dot(left, right, product.right.by_col, *mask.pattern, flip_cost);
  // Without a mask to follow, each row of the left reads all of the right.
  const double rows = static_cast<double>(std::min(left.rows(), left.entries()));
  return product.right.by_col &&
         (!left.is_sparse() || (Lines(left).stored_rows() <= cost::kMostUnmaskedDotRows &&
                                cost::kDotTerm * rows * right.entries() < flip_cost));
}

// Fuses the product if its semiring allows that, and its terms repay converting the operands.
void fuse_if_repaid(ValuedProduct& product, FunctionRef<Index()> terms) {
  if (!spgemm::can_fuse(product)) return;
  for (const Side side : {Side::Left, Side::Right}) {
    const Pattern& pattern = *factor_of(product, side).content->pattern;
    // A user's function must not see the absent places of a bitmap.
    if (fusing_converts(product, side) &&
        ((pattern.is_bitmap() && product.multiply->is_user()) ||
         pattern.value_slots() > cost::kConversionsPerTerm * (terms() + 1)))
      return;
  }
  fuse(product);
}

Kernel plan_dots(ValuedProduct& product) {
  const Pattern& left = *product.left.pattern;
  const PatternRef right = product.right.pattern;
  const PatternMask& mask = product.mask;
  const Index area = saturated_area(product.rows(), product.cols());
  bool is_listed = mask.is_positive() ? mask.is_listed() : left.is_hyper() || right->is_hyper();
  if (forced_kernel() == Kernel::SpgemmDot) is_listed = true;
  if (forced_kernel() == Kernel::SpmvValued && suits_dense_array(area, *right)) is_listed = false;
  const Index dots = mask.is_positive() ? mask.pattern->entries()
                     : is_listed        ? stored_pairs(product)
                                        : as_work(mask.allowed_share() * area);
  // An iso full operand is never walked beyond the entries of the other.
  const Pattern& walked = is_iso_full(product.right) ? left : *right;
  const Index terms = saturated_area(
      dots, walked.is_sparse() ? 1 + walked.entries() / walked.compressed().stored_rows
                               : product.inner());
  product.threads = threads_for(terms);

  const bool is_left_sparse = left.is_sparse();
  if (!right->is_sparse() && !is_left_sparse && !product.right.iso &&
      terms >= right->value_slots() && spgemm::can_fuse(product))
    product.right = as_sparse(product.right);
  if (product.right.pattern->is_sparse() &&
      (!is_left_sparse || suits_dense_array(product.inner(), *right)))
    fuse_if_repaid(product, [=] { return terms; });
  // A bitmap saves the search for each term.
  if (product.fused == nullptr && is_left_sparse &&
      saturated_area(product.rows(), product.inner()) <= terms)
    product.left = as_bitmap(product.left);
  return is_listed ? Kernel::SpgemmDot : Kernel::SpmvValued;
}

Kernel plan_saxpy(ValuedProduct& product, spgemm::MakeAccumulator& accumulator) {
  // With so many entries on the left, the bitmap would be scanned in full anyway.
  if (product.right.pattern->is_bitmap() && product.left.nvals() >= product.inner())
    product.right = as_sparse(std::move(product.right));
  const PatternRef right = product.right.pattern;
  const auto terms = [&] { return as_work(estimate_terms(*product.left.pattern, *right)); };
  const Kernel forced = forced_kernel();
  if (forced == Kernel::SpgemmSaxpyHash || !suits_dense_array(product.cols(), *right)) {
    accumulator = spgemm::general_hash;
    return Kernel::SpgemmSaxpyHash;
  }
  const bool is_dense =
      right->is_full() && !is_structure(product, Side::Right) && forced != Kernel::SpgemmSaxpySpa;
  if (right->is_sparse() || is_dense) fuse_if_repaid(product, terms);
  accumulator = product.fused == nullptr ? spgemm::general_spa
                : is_dense               ? spmm::dense
                                         : spgemm::fused_spa;
  const Kernel by_rows = accumulator == spmm::dense ? Kernel::SpmmDense : Kernel::SpgemmSaxpySpa;
  if (forced == by_rows) return by_rows;
  if (2 * product.rows() <= static_cast<Index>(threads_for(right->entries())))
    product.parts = parts_per_row(product, terms());
  return product.rows() == 1 || product.parts > 1 || forced == Kernel::SpmspvValued
             ? Kernel::SpmspvValued
             : by_rows;
}

}  // namespace

bool prefers_dot(const Pattern& left, const Pattern& right, bool right_by_col, const Pattern& mask,
                 double flip_cost) {
  // A dot product probes the shorter of its two rows, so it reads no more than saxpy would.
  if (right_by_col && mask.entries() <= left.entries()) return true;
  const double by_mean = static_cast<double>(right.entries()) / right.cols();
  const double dot_terms = right_by_col ? estimate_terms(mask, right) : by_mean * mask.entries();
  const double row_terms = right_by_col ? by_mean * left.entries() : estimate_terms(left, right);
  const double dot = cost::kDotTerm * dot_terms + cost::kDrivingEntry * mask.entries();
  const double saxpy = cost::kCountingTerm * row_terms + cost::kDrivingEntry * left.entries();
  return right_by_col ? dot < saxpy + flip_cost : dot + flip_cost < saxpy;
}

ValuedPlan plan_valued_product(const Product& product, const char* reason) {
  ValuedPlan plan{{Kernel::SpgemmUniform, "general", reason}, {product}};
  ValuedProduct& operands = plan.operands;
  if (operands.mask.complement && operands.mask.pattern->entries() == 0) operands.mask = {};
  if (is_uniform(operands)) return plan;
  const bool dots = chooses_dots(operands);
  operands.right = reoriented(std::move(operands.right), dots);
  plan.route.kernel = dots ? plan_dots(operands) : plan_saxpy(operands, plan.accumulator);
  if (operands.fused != nullptr) plan.route.scheme = "fused";
  if (plan.route.kernel == forced_kernel()) plan.route.reason = "forced";
  return plan;
}

}  // namespace bitgb
