#include "plan/vector_plan.hpp"

#include "cpu/primitives/structure.hpp"
#include "plan/costs.hpp"
#include "plan/direction.hpp"
#include "storage/convert.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/reformat.hpp"
#include "storage/views.hpp"
#include "support/isa.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// The paper's scheme follows from the terms: equal ones need only be found, or counted.
void choose_scheme(const Product& product, std::optional<Content> terms, VectorPlan& plan) {
  const Monoid& add = *product.add;
  VectorProduct& operands = plan.operands;
  plan.terms =
      terms ? with_iso_detected(std::move(*terms)) : Content{&add.type(), product.left.pattern, {}};
  operands.x = plan.terms;
  if (plan.terms.iso) {
    operands.scheme = tally_for(add) == Tally::Exists ? Scheme::BinBinBin : Scheme::BinBinFull;
  } else {
    operands.scheme = Scheme::BinFullFull;
    operands.add = lane_monoid(add);
    if (terms) operands.x = to_lanes(plan.terms, operands.add);
  }
  operands.takes_first = operands.scheme == Scheme::BinBinBin || add.opcode() == Opcode::Any ||
                         gives_first_index(product);
}

bool sums_lanes(const VectorProduct& operands) {
  return operands.scheme == Scheme::BinFullFull && !operands.add.is_generic();
}

// Whether the operands' monoid has a segmented reduce in vector instructions.
bool reduces_in_lanes(const VectorProduct& operands) {
  return sums_lanes(operands) && !operands.takes_first && isa_in_use() != Isa::Scalar;
}

// Whether the kernel can run these operands, given that the matrix is held for its direction.
bool can_run(Kernel kernel, const VectorProduct& operands, bool in_place) {
  const LaneMonoid& add = operands.add;
  const bool has_lanes = sums_lanes(operands);
  const bool sums_whole_rows =
      has_lanes && (operands.x_is_full() || operands.fills_gaps) && !operands.takes_first;
  const bool is_hyper = operands.matrix->is_hyper();
  switch (kernel) {
    case Kernel::SpmvCsrGather: return sums_whole_rows && reduces_in_lanes(operands);
    case Kernel::SpmvCsrListed: return operands.listed != nullptr;
    case Kernel::SpmvCsrRegular: return sums_whole_rows;
    case Kernel::SpmvSell: return sums_whole_rows && !is_hyper && !operands.fills_gaps;
    case Kernel::SpmspvCsrDense:
      return !is_hyper && (has_lanes || operands.scheme != Scheme::BinFullFull);
    case Kernel::SpmspvCsrMap:
      return in_place && !is_hyper && operands.x_is_full() &&
             (add.opcode == Opcode::Min || add.opcode == Opcode::Max);
    default: return takes_vector(kernel) && kernel != Kernel::SpmmByVector;
  }
}

Kernel choose_csr_spmv(const VectorProduct& operands) {
  const Pattern& matrix = *operands.matrix;
  if (can_run(Kernel::SpmvCsrRegular, operands, false) && matrix.rows() >= 64 &&
      matrix.entries() <= cost::kLongestRegularRow * matrix.rows() &&
      row_profile_of(matrix).irregular_share <= cost::kMostIrregularShare)
    return Kernel::SpmvCsrRegular;
  return can_run(Kernel::SpmvCsrGather, operands, false) ? Kernel::SpmvCsrGather : Kernel::SpmvCsr;
}

// Each further thread brings outputs of its own to fill and to merge.
int dense_push_threads(const Pattern& matrix, Index edges) {
  return static_cast<int>(std::min<Index>(threads_for(2 * edges), 1 + edges / matrix.cols()));
}

Kernel choose_csr_spmspv(const VectorProduct& operands, Index edges, bool in_place, int threads) {
  const Pattern& matrix = *operands.matrix;
  if (matrix.entries() == matrix.rows() && can_run(Kernel::SpmspvCsrMap, operands, in_place))
    return Kernel::SpmspvCsrMap;
  const bool starves_threads = dense_push_threads(matrix, edges) * cost::kSparseAccumulatorFactor <
                               std::min(threads, threads_for(2 * edges));
  const bool dense =
      in_place || (edges > matrix.cols() / cost::kDenseAccumulatorSpacing && !starves_threads);
  return dense && can_run(Kernel::SpmspvCsrDense, operands, in_place) ? Kernel::SpmspvCsrDense
                                                                      : Kernel::SpmspvCsr;
}

// Without memory for the view that the course names, the product runs on CSR.
void choose_kernel(Course course, int threads, VectorPlan& plan) {
  VectorProduct& operands = plan.operands;
  const Kernel forced = forced_kernel();
  const bool obeys = can_run(forced, operands, plan.in_place);
  if (obeys) course.on_sell = forced == Kernel::SpmvSell;
  const bool has_view = if_memory_allows([&] {
    if (course.on_sell) operands.sell = &sell_of(*operands.matrix);
    if (course.tile_size != 0) operands.tiles = tiles_of(*operands.matrix, course.tile_size).get();
  });
  const bool pulls = course.direction == Method::Pull;
  Route& route = plan.route = {Kernel::None, name_of(operands.scheme), course.reason};
  if (!has_view) route.reason = course.on_sell ? "no memory for slices" : "no memory for tiles";
  if (operands.tiles != nullptr) route.tile_size = course.tile_size;
  if (obeys && has_view) {
    route.kernel = forced;
    route.reason = "forced";
  } else if (operands.tiles != nullptr) {
    route.kernel = pulls ? Kernel::SpmvB2sr : Kernel::SpmspvB2sr;
  } else if (operands.sell != nullptr) {
    route.kernel = Kernel::SpmvSell;
  } else if (pulls && course.listed_edges != 0) {
    route.kernel = Kernel::SpmvCsrListed;
  } else {
    route.kernel = pulls ? choose_csr_spmv(operands)
                         : choose_csr_spmspv(operands, course.edges, plan.in_place, threads);
  }
  plan.in_place &= route.kernel != Kernel::SpmspvCsr && route.kernel != Kernel::SpmspvB2sr;
}

// Where edges cluster into tiles, those of a frontier share their targets.
bool suits_bitmap_output(const Pattern& matrix, Index edges) {
  const Index least = matrix.cols() / cost::kBitmapOutputSpacing;
  if (edges <= least) return false;
  const Tiles* tiles = held_tiles(matrix);
  return tiles == nullptr || static_cast<double>(edges) * tiles->count() / matrix.entries() > least;
}

int threads_for_kernel(Kernel kernel, const VectorProduct& operands, const Course& course) {
  const Pattern& matrix = *operands.matrix;
  const Index edges = course.edges;
  switch (kernel) {
    case Kernel::SpmvCsrListed:
      return threads_for(8 * operands.listed->entries() + 2 * course.listed_edges);
    case Kernel::SpmvSell: return threads_for(matrix.rows() + matrix.entries());
    case Kernel::SpmvB2sr: return threads_for(2 * matrix.rows() + 4 * operands.tiles->count());
    case Kernel::SpmspvCsr:
    case Kernel::SpmspvB2sr: return threads_for(2 * edges);
    case Kernel::SpmspvCsrDense: return dense_push_threads(matrix, edges);
    case Kernel::SpmspvCsrMap: return threads_for(2 * matrix.rows());
    default: return threads_for(2 * (matrix.rows() + matrix.entries()));
  }
}

}  // namespace

bool gives_first_index(const Product& product) {
  const Opcode add = product.add->opcode();
  return term_index(product) == TermIndex::Inner && !lane_monoid(*product.add).is_generic() &&
         (add == Opcode::Any || add == Opcode::Min);
}

VectorPlan plan_vector_product(const Product& product, VectorRequest request) {
  VectorPlan plan{};
  VectorProduct& operands = plan.operands;
  const bool has_terms = request.terms.has_value();
  choose_scheme(product, std::move(request.terms), plan);
  plan.in_place = request.may_add_in_place && operands.add.lane == &product.add->type() &&
                  !operands.add.is_generic() && operands.add.opcode != Opcode::Any;

  const Pattern* mask = product.mask.pattern.get();
  if (mask != nullptr && mask->is_bitmap())
    operands.mask = {mask->bits(), request.row * mask->cols(), product.mask.complement};
  const auto row_of_mask = [&] {
    return row_of({nullptr, product.mask.pattern, {}, true}, request.row).pattern;
  };
  if (product.mask.is_listed() && !mask->is_tiles_only() && reduces_in_lanes(operands))
    operands.listed = row_of_mask();
  const Method as_stored = product.right.by_col ? Method::Pull : Method::Push;
  const VectorProblem problem{request.matrix,
                              as_stored,
                              *plan.terms.pattern,
                              operands.mask,
                              product.mask.allowed_share(),
                              operands.scheme,
                              operands.add,
                              operands.takes_first,
                              request.threads,
                              operands.listed.get()};
  const Course course = choose_course(problem);
  operands.fills_gaps =
      course.direction == Method::Pull && course.tile_size == 0 && should_fill_gaps(problem);
  operands.matrix = course.direction == as_stored ? request.matrix : held_transpose(request.matrix);
  choose_kernel(course, request.threads, plan);
  operands.threads =
      std::min(request.threads, threads_for_kernel(plan.route.kernel, operands, course));
  operands.bitmap_output = suits_bitmap_output(*operands.matrix, course.edges);

  if (plan.route.kernel == Kernel::SpmvCsrListed) return plan;
  operands.listed = nullptr;
  // Spreading a sparse mask costs O(n), so a push leaves it to the write-back.
  if (course.direction == Method::Pull && mask != nullptr && !mask->is_bitmap()) {
    plan.spread_mask = bitmap_pattern(*row_of_mask());
    operands.mask = {plan.spread_mask->bits(), 0, product.mask.complement};
  }
  if (!has_terms && course.direction == Method::Pull)
    operands.index_offset = product.multiply->offset;
  if (!has_terms && course.direction == Method::Push) operands.x = left_terms(product);
  return plan;
}

}  // namespace bitgb
