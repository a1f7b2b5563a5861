#include "plan/pattern_plan.hpp"

#include <cmath>

#include "plan/costs.hpp"
#include "plan/samples.hpp"
#include "plan/shapes.hpp"
#include "plan/view_costs.hpp"
#include "support/isa.hpp"

namespace bitgb {
namespace {

// An 8x8 tile is one word, and the product of two is a few vector instructions.
constexpr unsigned kNaturalTileSize = 8;

// What is wanted of the product.
enum class Outcome : uint8_t { Pattern, Counts, Sum };

struct PatternOperands : spgemm::PatternProduct {
  Method method;
};

struct TileFormat {
  unsigned size;  // 0 for CSR
  Index pairs;    // about how many pairs of tiles meet
  const char* reason;
};

// The operand whose entries the kernel walks, each of which names a row of the right one.
const Pattern& driver_of(const PatternOperands& operands) {
  return operands.method == Method::Dot ? *operands.mask.pattern : *operands.left;
}

double cost_on_csr(const PatternOperands& operands, Outcome outcome, double terms) {
  const auto entries = static_cast<double>(driver_of(operands).entries());
  if (operands.method == Method::Dot) {
    const double per_entry = cost::kDotEntry + (outcome == Outcome::Sum ? 0 : cost::kKeptEntry);
    return cost::kDotTerm * terms + per_entry * entries;
  }
  const double per_term = outcome == Outcome::Pattern ? cost::kBooleanTerm : cost::kCountingTerm;
  return per_term * terms + cost::kDrivingEntry * entries;
}

struct TileCost {
  double pairs;
  double time;
};

TileCost cost_on_tiles(const PatternOperands& operands, Outcome outcome, unsigned size,
                       double terms) {
  const Pattern& driver = driver_of(operands);
  const Pattern& right = *operands.right;
  const double driver_tiles = expected_tiles(driver, size);
  // A tile row holds `size` rows' entries, in so many fewer tiles as a tile has entries.
  const double pairs = driver_tiles + terms * size * (driver_tiles / driver.entries()) *
                                          (expected_tiles(right, size) / right.entries());
  double per_pair = outcome == Outcome::Pattern ? cost::kBooleanPair : cost::kCountingPair;
  double per_tile = cost::kDrivingTile;
  const double words = std::max(size * size / 64.0, 1.0);
  if (operands.method == Method::Dot) {
    per_pair = cost::kDotPair;
    if (outcome != Outcome::Sum) per_tile += words * cost::kKeptTile;
  }
  per_pair *= words * (isa_in_use() == Isa::Scalar ? cost::kScalarPairFactor : 1);
  return {pairs, per_pair * pairs + per_tile * driver_tiles};
}

// The sum of a cost over the operands, each counted once.
template <class Cost>
double over_operands(const PatternOperands& operands, const Cost& cost_of) {
  const Pattern* mask = operands.mask.pattern.get();
  const bool mask_is_new =
      mask != nullptr && mask != operands.left.get() && mask != operands.right.get();
  return cost_of(*operands.left) +
         (operands.right != operands.left ? cost_of(*operands.right) : 0) +
         (mask_is_new ? cost_of(*mask) : 0);
}

// Whether tiles could be repaid if they were as few as can be, which takes no sample to tell.
bool may_repay_packing(const PatternOperands& operands, unsigned size, double on_csr) {
  const auto cheapest = [=](const Pattern& pattern) {
    if (held_tiles(pattern, size) != nullptr) return 0.0;
    return cost::kPackEntry * pattern.entries() + cost::kPackRow * pattern.rows();
  };
  const double lasting = cheapest(*operands.right);
  const double saving = on_csr - (over_operands(operands, cheapest) - lasting);
  return saving > 0 && (lasting == 0 || is_worth_sampling(*operands.right, saving));
}

// Operands that are held as tiles alone decide, so that they need not be packed again.
unsigned natural_tile_size(const PatternOperands& operands) {
  for (const PatternRef& pattern : {operands.right, operands.left}) {
    if (pattern->is_tiles_only())
      return held_tiles(*pattern, kNaturalTileSize) != nullptr ? kNaturalTileSize
                                                               : held_tiles(*pattern)->size;
  }
  return kNaturalTileSize;
}

// Books the savings of tiles that are not yet repaid.
TileFormat choose_tiles(const PatternOperands& operands, Outcome outcome) {
  if (tiles_are_off()) return {0, 0, "tiles are off"};
  const auto untileable = [](const Pattern& pattern) {
    return pattern.is_sparse() && can_tile(pattern) ? 0.0 : 1.0;
  };
  if (over_operands(operands, untileable) != 0)
    return {0, 0, "an operand is dense, or too large for its entries"};

  const double unpacking = over_operands(operands, unpacking_cost);
  const bool is_free = !tiles_are_forced() && unpacking == 0;
  if (is_free && driver_of(operands).entries() < cost::kFewestEntriesOnTiles)
    return {0, 0, "a small product"};
  const double terms = estimate_terms(driver_of(operands), *operands.right);
  if (is_free && cost::kCountingTerm * terms < cost::kTrivial) return {0, 0, "a small product"};

  const unsigned size = forced_tile_size() != 0 ? forced_tile_size() : natural_tile_size(operands);

  const double on_csr = cost_on_csr(operands, outcome, terms) + unpacking;
  if (!tiles_are_forced() && !may_repay_packing(operands, size, on_csr))
    return {0, 0, "too little work to repay packing"};

  const TileCost on_tiles = cost_on_tiles(operands, outcome, size, terms);
  const auto pairs = static_cast<Index>(on_tiles.pairs);
  if (tiles_are_forced()) return {size, pairs, "tiles are forced"};
  if (on_tiles.time > cost::kTileAdvantage * on_csr) return {0, 0, "too scattered for tiles"};

  // Only the right operand is taken to live on, and to gather savings from product to product.
  const double packing =
      over_operands(operands, [=](const Pattern& pattern) { return packing_cost(pattern, size); });
  const double lasting = packing_cost(*operands.right, size);
  std::atomic<float>& forgone = operands.right->views().forgone_by_tiles[tile_size_rank(size)];
  if (!is_repaid(forgone, on_csr - on_tiles.time - (packing - lasting), lasting))
    return {0, 0, "packing is not yet repaid"};
  return {size, pairs, packing == 0 ? "tiles are packed" : "packing is repaid"};
}

// Puts the plan on tiles if they are repaid and there is memory for them.
void try_tiles(const PatternOperands& operands, Outcome outcome, PatternPlan& plan) {
  const TileFormat format = choose_tiles(operands, outcome);
  plan.route.reason = format.reason;
  if (format.size == 0) return;
  const auto tiles = [&](const PatternRef& pattern) {
    return pattern != nullptr ? tiles_of(*pattern, format.size).get() : nullptr;
  };
  const bool packed = if_memory_allows([&] {
    plan.tiles = {tiles(operands.left), tiles(operands.right), tiles(operands.mask.pattern),
                  operands.mask.complement, format.pairs};
    plan.route.tile_size = format.size;
    plan.route.kernel =
        operands.method == Method::Dot ? Kernel::SpgemmB2srDot : Kernel::SpgemmB2srSaxpy;
  });
  if (!packed) plan.route.reason = "no memory for tiles";
}

Method choose_method(const spgemm::PatternProduct& operands, bool right_by_col) {
  if (!operands.mask.is_positive()) return Method::Saxpy;
  if (takes_patterns(forced_kernel())) return traits_of(forced_kernel()).method;
  const Pattern& right = *operands.right;
  const double flip_cost =
      held_transpose(operands.right) != nullptr ? 0 : cost::kFlipEntry * right.entries();
  return prefers_dot(*operands.left, right, right_by_col, *operands.mask.pattern, flip_cost)
             ? Method::Dot
             : Method::Saxpy;
}

// The indices that a kernel would rewrite to get plain 32-bit CSR, or infinity if it cannot take
// them.
double indices_to_convert(const Pattern& pattern) {
  if (pattern.is_full() || pattern.entries() == 0 || pattern.entries() > kNarrowLimit ||
      !suits_dense_array(pattern.rows(), pattern) || !suits_dense_array(pattern.cols(), pattern))
    return HUGE_VAL;
  if (!pattern.is_sparse() || pattern.is_tiles_only())
    return 0;  // the rows are made once, and kept
  const CsrArrays& rows = pattern.compressed();
  return static_cast<double>((rows.hyper ? pattern.rows() : 0) +
                             (rows.wide ? pattern.entries() + rows.stored_rows : 0));
}

// None if no kernel for patterns suits the operands.
Kernel choose_csr_spgemm(const PatternOperands& operands) {
  const Pattern& right = *operands.right;
  const Kernel forced = forced_kernel();
  const bool masked = operands.mask.is_positive();
  if (!masked && (operands.tally == Tally::Count || operands.left->is_full())) return Kernel::None;
  const auto terms = [&] { return estimate_terms(driver_of(operands), right); };
  // These kernels list whole rows of the left operand and of the mask, where others test bits.
  const auto bits_listed = [](const Pattern& pattern) {
    return pattern.is_bitmap() ? static_cast<double>(pattern.entries()) : 0;
  };
  const double converted =
      masked ? over_operands(operands, indices_to_convert) +
                   bits_listed(operands.method == Method::Dot ? *operands.left
                                                              : *operands.mask.pattern)
             : indices_to_convert(right);
  if (converted > cost::kTrivial &&
      (takes_patterns(forced)
           ? converted == HUGE_VAL
           : converted > cost::kConversionsPerTerm * (terms() + driver_of(operands).entries())))
    return Kernel::None;
  if (masked)
    return operands.method == Method::Dot ? Kernel::SpgemmMaskedDot : Kernel::SpgemmMaskedSaxpy;
  if (forced == Kernel::SpgemmSymbolic || forced == Kernel::SpgemmSymbolicWords) return forced;
  // Each row on the left reads an entry at most once.
  const bool packs =
      operands.left->rows() >= cost::kReadsToRepayWords &&
      terms() >= cost::kReadsToRepayWords * right.entries() &&
      cost::kEntriesToRepayWord * share_leading_a_tile_row(*sparse_pattern(operands.right), 64) <=
          1;
  return packs ? Kernel::SpgemmSymbolicWords : Kernel::SpgemmSymbolic;
}

ValuedPlan plan_product_of_ones(const PatternOperands& operands) {
  const Index one = 1;
  const ScalarRef value{&builtin_type(TypeCode::UInt64), &one};
  return plan_valued_product(
      {Content::iso_on(operands.left, value, false),
       Content::iso_on(operands.right, value, operands.method == Method::Dot), operands.mask,
       builtin_monoid(operands.tally == Tally::Count ? Opcode::Plus : Opcode::Any,
                      TypeCode::UInt64),
       builtin_binary_op(Opcode::Pair, TypeCode::UInt64)},
      nullptr);
}

}  // namespace

bool has_equal_terms(const Product& product) {
  const TermIndex index = term_index(product);
  return is_structure(product, Side::Left) && is_structure(product, Side::Right) &&
         (index == TermIndex::None || index == TermIndex::Col);
}

bool is_pattern_product(const Product& product) {
  return has_equal_terms(product) &&
         // The kernels for values have shortcuts for full operands, which may be too large to list.
         (tiles_are_forced()
              ? can_tile(*product.left.pattern) && can_tile(*product.right.pattern)
              : !product.left.pattern->is_full() && !product.right.pattern->is_full());
}

PatternPlan plan_pattern_product(const Product& product) {
  const auto usable = [](const PatternRef& pattern) {
    return pattern != nullptr && tiles_are_forced() && can_tile(*pattern) ? sparse_pattern(pattern)
                                                                          : pattern;
  };
  PatternOperands operands{{usable(product.left.pattern),
                            usable(product.right.pattern),
                            {usable(product.mask.pattern), product.mask.complement},
                            tally_for(*product.add)},
                           {}};
  const bool is_free = !tiles_are_forced() && forced_kernel() == Kernel::None;
  if (is_free) operands.left = without_idle_rows(operands.left);
  const bool has_diagonal = is_free && diagonal_side(product);
  operands.method = has_diagonal ? Method::Saxpy : choose_method(operands, product.right.by_col);
  if ((operands.method == Method::Dot) != product.right.by_col)
    operands.right = transposed_pattern(operands.right);

  const bool exists = operands.tally == Tally::Exists;
  PatternPlan plan{
      {Kernel::None, name_of(exists ? Scheme::BinBinBin : Scheme::BinBinFull), nullptr}, operands};
  if (has_diagonal) {
    plan.route.reason = "an operand is diagonal";
  } else {
    try_tiles(operands, exists ? Outcome::Pattern : Outcome::Counts, plan);
    if (plan.route.kernel == Kernel::None) plan.route.kernel = choose_csr_spgemm(operands);
  }
  if (plan.route.kernel == Kernel::None)
    plan.route.kernel = plan.ones.emplace(plan_product_of_ones(operands)).route.kernel;
  if (plan.route.kernel == forced_kernel()) plan.route.reason = "forced";
  return plan;
}

bool can_sum(const PatternPlan& plan) {
  const Kernel kernel = plan.route.kernel;
  return kernel == Kernel::SpgemmMaskedDot || kernel == Kernel::SpgemmB2srDot ||
         (kernel == Kernel::SpgemmB2srSaxpy && !plan.operands.mask);
}

PatternPlan plan_sum(PatternPlan plan) {
  if (plan.route.kernel == Kernel::SpgemmMaskedDot)
    try_tiles({plan.operands, Method::Dot}, Outcome::Sum, plan);
  if (plan.route.kernel == Kernel::SpgemmB2srSaxpy) plan.route.kernel = Kernel::SpgemmB2srSum;
  plan.route.scheme = "bin-bin-sum";
  plan.route.reason = "the product is only summed";
  return plan;
}

unsigned tile_size_for_squaring(const PatternRef& matrix) {
  const PatternRef right = matrix->rows() == matrix->cols() ? matrix : transposed_pattern(matrix);
  const PatternOperands operands{{matrix, right, {}, Tally::Exists}, Method::Saxpy};
  const double terms = estimate_terms(*matrix, *right);
  const double on_csr = cost_on_csr(operands, Outcome::Pattern, terms);
  const double on_tiles = cost_on_tiles(operands, Outcome::Pattern, kNaturalTileSize, terms).time;
  const bool trivial = cost::kCountingTerm * terms < cost::kTrivial;
  return !trivial && on_tiles <= cost::kTileAdvantage * on_csr ? kNaturalTileSize : 0;
}

}  // namespace bitgb
