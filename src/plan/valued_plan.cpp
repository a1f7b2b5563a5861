#include "plan/valued_plan.hpp"

#include "cpu/primitives/batch_multiply.hpp"
#include "cpu/primitives/lines.hpp"
#include "cpu/spmm/kernels.hpp"
#include "plan/costs.hpp"
#include "plan/samples.hpp"
#include "plan/shapes.hpp"
#include "plan/view_costs.hpp"
#include "storage/convert.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/value_views.hpp"
#include "storage/views.hpp"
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

// Whether whole lines can be multiplied as batches.
bool suits_batches(const Product& product) {
  return !product.multiply->reads_indices && widest_value(product) <= cost::kLargestBatchedValue;
}

// Whether the push kernels for one row can take the product, once its matrix is held by row.
bool suits_vector_push(const Product& product) {
  const Pattern& matrix = *product.right.pattern;
  // They visit each place of a bitmap or full vector, which a hypersparse matrix does not repay.
  return product.rows() == 1 && suits_batches(product) && matrix.is_sparse() &&
         suits_dense_array(product.cols(), matrix) &&
         (!product.left.pattern->is_full() || suits_dense_array(product.inner(), matrix));
}

struct VectorPush {
  Kernel kernel;
  int threads;
  Index parts;
  double speed_up;
};

VectorPush choose_vector_push(const Product& product, Index terms, bool in_place) {
  const int threads = threads_for(saturated_area(terms, cost::kWorkPerPushedTerm));
  const Index parts =
      std::clamp<Index>(terms / ceil_div(product.cols(), cost::kOutputsPerTermOfPart), 1, threads);
  const bool is_dense = in_place || terms >= product.cols() / cost::kBitmapOutputSpacing;
  const double by_buckets = threads / cost::kBucketFactor;
  // A sparse result has to be put in order, which buckets share out too.
  if (is_dense ? by_buckets > static_cast<double>(parts) : threads > 1)
    return {Kernel::SpmspvValuedBuckets, threads, parts, std::max(by_buckets, 1.0)};
  return {is_dense ? Kernel::SpmspvValuedDense : Kernel::SpmspvValued, threads, parts,
          static_cast<double>(parts)};
}

// How many threads can share each row of a push.
Index parts_per_row(const Product& product, Index terms) {
  const Index parts = threads_for(terms) / product.rows();
  // A part is a row of its own, so an index operator would see the wrong row. The rows of an iso
  // full operand may be too long to list.
  if (parts < 2 || product.multiply->reads_indices || is_iso_full(product.left)) return 1;
  return std::clamp<Index>(terms / product.rows() / product.cols() / cost::kTermsPerMergedColumn, 1,
                           parts);
}

// Numbers rarely reach their terminal value. ANY, booleans and a user's monoid are meant to.
bool stops_early(const Monoid& add) {
  return add.opcode() == Opcode::Any ||
         (add.terminal != nullptr && (add.type().code == TypeCode::Bool || add.op->is_user()));
}

// The entries that an unmasked pull reads. Only ANY is sure to stop at its first term, so a
// terminal value is reason to keep pulling, but not to start.
double entries_pulled(const Product& product) {
  const auto entries = static_cast<double>(product.right.nvals());
  if (product.right.by_col ? !stops_early(*product.add) : product.add->opcode() != Opcode::Any)
    return entries;
  return std::min(entries,
                  static_cast<double>(product.cols()) * product.inner() / product.left.nvals());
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
  const double push =
      (cost::kValuedPushEdge * edges + cost::kPushRow * x.entries()) /
      (suits_vector_push(product) ? choose_vector_push(product, edges, false).speed_up
                                  : static_cast<double>(parts_per_row(product, edges)));
  const double per_entry = x.entries() == x.cols() || spgemm::can_fill_gaps(product)
                               ? cost::kValuedPullEntry
                               : cost::kValuedPullEntryOfBitmap;
  const double share = product.mask.allowed_share();
  const double pull = (x.is_sparse() ? cost::kPushEdge * x.entries() : 0) +
                      share *
                          (per_entry * entries_pulled(product) + cost::kPullRow * product.cols()) /
                          threads_for(as_work(share * matrix.entries()));
  const double saving = pulls ? pull - push : push - pull;
  if (saving <= 0) return;
  if (!is_held && !has_paid_for_transposed_values(matrix, saving)) return;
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
  if (const Kernel forced = forced_kernel();
      takes_values(forced) && forced != Kernel::SpgemmDiagonal) {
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
                                cost::kValuedPullEntry * rows * right.entries() < flip_cost));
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

bool fills_gaps(const Product& product, Index terms) {
  return !product.left.pattern->is_full() && spgemm::can_fill_gaps(product) &&
         terms >= product.inner();
}

// Whether dot products are to be multiplied and reduced 64 at a time.
bool chooses_segments(const ValuedProduct& product, Index terms) {
  const Pattern& left = *product.left.pattern;
  const Pattern& right = *product.right.pattern;
  const Kernel forced = forced_kernel();
  if (!suits_batches(product) || !right.is_sparse() || forced == Kernel::SpmvValued) return false;
  const Index area = saturated_area(product.rows(), product.inner());
  if (forced == Kernel::SpmvValuedSegmented)
    return !left.is_sparse() || suits_dense_array(area, right);
  if (left.is_sparse() && area > terms) return false;
  const Index length = right.entries() / right.compressed().stored_rows;
  if (stops_early(*product.add))
    return length <= cost::kLongestRowWithoutStop && !spgemm::can_fuse(product);
  if (!spgemm::can_fuse(product)) return true;
  if (product.mask) return false;
  if (!left.is_full()) return !fills_gaps(product, terms);
  // On its own, the minimum of two integers takes two instructions, and of eight in a vector one.
  const Type& type = product.add->type();
  const Opcode add = product.add->opcode();
  if ((add == Opcode::Min || add == Opcode::Max) && type.size == 4 && type.code != TypeCode::FP32)
    return length < cost::kShortestFusedIntegerRow && !right.is_hyper();
  // A batch waits for its scattered reads and for the matrix in turn, and a fused loop for both at
  // once.
  if (spgemm::is_streamed(right, type.size) &&
      expected_tiles(right, 4) > cost::kScatteredTileShare * right.entries())
    return false;
  return length < cost::kShortestFusedRow && right.rows() > cost::kMostPredictedRows &&
         !right.is_hyper() && row_profile_of(right).irregular_share > cost::kMostIrregularShare;
}

Kernel plan_dots(ValuedProduct& product) {
  const Pattern& left = *product.left.pattern;
  const PatternRef right = product.right.pattern;
  const PatternMask& mask = product.mask;
  const Index area = saturated_area(product.rows(), product.cols());
  bool is_listed = mask.is_positive() ? mask.is_listed() : left.is_hyper() || right->is_hyper();
  if (forced_kernel() == Kernel::SpgemmDot) is_listed = true;
  if (traits_of(forced_kernel()).method == Method::Pull && takes_values(forced_kernel()) &&
      suits_dense_array(area, *right))
    is_listed = false;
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
  if (chooses_segments(product, terms)) {
    product.segmented = true;
    if (is_left_sparse) product.left = as_bitmap(product.left);
    return is_listed ? Kernel::SpgemmDot : Kernel::SpmvValuedSegmented;
  }
  if (!right->is_sparse() && !is_left_sparse && !product.right.iso &&
      terms >= right->value_slots() && spgemm::can_fuse(product))
    product.right = as_sparse(product.right);
  // A fused loop spreads a sparse row over an array first.
  const bool repays_spreading =
      suits_dense_array(product.inner(), *right) &&
      cost::kEntriesPerLookedUpTerm * terms >= static_cast<double>(left.entries()) / left.rows();
  if (product.right.pattern->is_sparse() && (!is_left_sparse || repays_spreading))
    fuse_if_repaid(product, [=] { return terms; });
  if (product.fused != nullptr && !is_listed && fills_gaps(product, terms)) fill_gaps(product);
  // A bitmap saves the search for each term.
  if (product.fused == nullptr && is_left_sparse &&
      saturated_area(product.rows(), product.inner()) <= terms)
    product.left = as_bitmap(product.left);
  return is_listed ? Kernel::SpgemmDot : Kernel::SpmvValued;
}

// One of the two kernels for one row, or None.
Kernel plan_vector_push(ValuedProduct& product, Index terms, bool in_place) {
  const VectorPush push = choose_vector_push(product, terms, in_place);
  const Kernel kernel = takes_values(forced_kernel()) ? forced_kernel() : push.kernel;
  if (kernel != Kernel::SpmspvValuedDense && kernel != Kernel::SpmspvValuedBuckets)
    return Kernel::None;
  product.threads = push.threads;
  product.parts = push.parts;
  if (kernel == Kernel::SpmspvValuedDense) fuse_if_repaid(product, [=] { return terms; });
  return kernel;
}

Kernel plan_saxpy(ValuedPlan& plan, bool may_add_in_place) {
  ValuedProduct& product = plan.operands;
  spgemm::MakeAccumulator& accumulator = plan.accumulator;
  // With so many entries on the left, much of a bitmap would be scanned anyway, and searching for
  // hypersparse rows would take longer than listing them all.
  const Pattern& given = *product.right.pattern;
  if (product.left.nvals() >= product.inner() / cost::kRowsPerListingEntry &&
      (given.is_bitmap() || (given.is_hyper() && product.left.pattern->is_sparse())))
    product.right = as_sparse(std::move(product.right), false);
  const PatternRef right = product.right.pattern;
  const auto terms = [&] { return as_work(estimate_terms(*product.left.pattern, *right)); };
  const Kernel forced = forced_kernel();
  if (forced == Kernel::SpgemmSaxpyHash || !suits_dense_array(product.cols(), *right)) {
    accumulator = spgemm::general_hash;
    return Kernel::SpgemmSaxpyHash;
  }
  product.skips_forbidden =
      product.mask && right->is_sparse() &&
      (product.mask.is_positive() || product.mask.allowed_share() <= cost::kMostShareToSkip);
  if (suits_vector_push(product)) {
    const Kernel kernel = plan_vector_push(product, terms(), may_add_in_place);
    plan.in_place = may_add_in_place && kernel != Kernel::None;
    if (kernel != Kernel::None) return kernel;
  }
  const bool is_dense =
      right->is_full() && !is_structure(product, Side::Right) && forced != Kernel::SpgemmSaxpySpa;
  if (right->is_sparse() || is_dense) fuse_if_repaid(product, terms);
  const bool is_fused = product.fused != nullptr;
  if (is_dense && (is_fused || suits_batches(product))) {
    accumulator = spmm::dense;
  } else if (right->is_sparse() && (is_fused || suits_batches(product))) {
    accumulator = is_fused ? spgemm::fused_spa : spgemm::batched_spa;
  } else {
    accumulator = spgemm::general_spa;
  }
  const Kernel by_rows = accumulator == spmm::dense ? Kernel::SpmmDense : Kernel::SpgemmSaxpySpa;
  if (forced == by_rows) return by_rows;
  if (2 * product.rows() <= static_cast<Index>(threads_for(right->entries())))
    product.parts = parts_per_row(product, terms());
  return product.rows() == 1 || product.parts > 1 || forced == Kernel::SpmspvValued
             ? Kernel::SpmspvValued
             : by_rows;
}

// The mask is applied to the other operand first, so that only what it allows is multiplied.
Kernel plan_diagonal(ValuedProduct& product, Side side) {
  Content& other = side == Side::Left ? product.right : product.left;
  other = reoriented(std::move(other), false);
  if (product.mask) other = as_sparse(with_mask(std::move(other), std::exchange(product.mask, {})));
  return other.nvals() == 0 ? Kernel::None : Kernel::SpgemmDiagonal;
}

// Where the left operand stores many rows that are empty, or that the mask has no entry in.
void drop_unused_rows(Product& product) {
  Content& left = product.left;
  const PatternMask& mask = product.mask;
  if (mask.is_listed() && left.pattern->is_sparse() && !left.pattern->is_tiles_only() &&
      mask.pattern->entries() < left.pattern->compressed().stored_rows / cost::kIdleRowsPerEntry)
    left = only_rows(left, rows_in_use(*mask.pattern), left.nrows(), left.ncols());
  left.pattern = without_idle_rows(left.pattern);
}

// These kernels may take batches where a fused loop exists. The trace still says "fused".
bool only_batches(const ValuedPlan& plan) {
  const Kernel kernel = plan.route.kernel;
  return plan.operands.segmented || kernel == Kernel::SpmspvValuedDense ||
         kernel == Kernel::SpmspvValuedBuckets || kernel == Kernel::SpgemmDiagonal;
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

ValuedPlan plan_valued_product(const Product& product, const char* reason, bool may_add_in_place) {
  ValuedPlan plan{{Kernel::SpgemmUniform, "general", reason}, {product}};
  ValuedProduct& operands = plan.operands;
  if (operands.mask.complement && operands.mask.pattern->entries() == 0) operands.mask = {};
  if (is_uniform(operands)) return plan;
  drop_unused_rows(operands);
  if (operands.left.nvals() == 0) {
    plan.route.kernel = Kernel::None;
  } else if (const std::optional<Side> side = diagonal_side(operands)) {
    plan.diagonal = *side;
    plan.route.kernel = plan_diagonal(operands, *side);
    plan.route.reason = "an operand is diagonal";
  } else {
    const bool dots = chooses_dots(operands);
    if (operands.right.by_col != product.right.by_col)
      plan.route.reason = "the other direction is faster, and has repaid the transposed values";
    operands.right = reoriented(std::move(operands.right), dots);
    plan.route.kernel = dots ? plan_dots(operands) : plan_saxpy(plan, may_add_in_place);
  }
  if (operands.fused != nullptr || (only_batches(plan) && spgemm::can_fuse(operands)))
    plan.route.scheme = "fused";
  if (plan.route.kernel == forced_kernel()) plan.route.reason = "forced";
  return plan;
}

}  // namespace bitgb
