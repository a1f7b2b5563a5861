#include "plan/matrix_plan.hpp"

#include "plan/costs.hpp"
#include "plan/view_costs.hpp"
#include "support/isa.hpp"

namespace bitgb {
namespace {

constexpr Index kTermSamples = 64;
// An 8x8 tile is one word, and the product of two is a few vector instructions.
constexpr unsigned kNaturalTileSize = 8;

// A pattern may have any format here, so transposing it is priced without a sample.
constexpr double kFlipEntry = cost::kTransposeEntry + cost::kTransposeMiss / 2;

bool has_rows(const Pattern& pattern) { return pattern.is_sparse() && !pattern.is_tiles_only(); }

// The sum, over the entries (i, k) of `driver`, of the length of row k of `target`. Sampled where
// it can be, since on a skewed graph the mean length says little.
double terms_between(const Pattern& driver, const Pattern& target) {
  const auto entries = static_cast<double>(driver.entries());
  if (!has_rows(driver) || !has_rows(target) || driver.entries() < kTermSamples) {
    return entries * target.entries() / target.rows();
  }
  return entries / kTermSamples * driver.compressed().visit([&](auto from) {
    return target.compressed().visit([&](auto to) {
      Index terms = 0;
      for (Index sample = 0; sample < kTermSamples; ++sample) {
        terms += to.find_row(from.columns[(2 * sample + 1) * from.entries() / (2 * kTermSamples)])
                     .size();
      }
      return terms;
    });
  });
}

// Whether dot products under a positive mask beat Gustavson's method. `flip_cost` is what the
// right operand's other orientation would take.
bool prefers_dot(const Pattern& left, const Pattern& right, bool right_by_col, const Pattern& mask,
                 double flip_cost) {
  // A dot product probes the shorter of its two rows, so it reads no more than Gustavson would.
  if (right_by_col && mask.entries() <= left.entries()) return true;
  const double by_mean = static_cast<double>(right.entries()) / right.cols();
  const double dot_terms = right_by_col ? terms_between(mask, right) : by_mean * mask.entries();
  const double row_terms = right_by_col ? by_mean * left.entries() : terms_between(left, right);
  const double dot = cost::kDotTerm * dot_terms + cost::kDrivingEntry * mask.entries();
  const double gustavson = cost::kCountingTerm * row_terms + cost::kDrivingEntry * left.entries();
  return right_by_col ? dot < gustavson + flip_cost : dot + flip_cost < gustavson;
}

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

}  // namespace

Method method_for_values(const Product& product) {
  const Pattern& left = *product.left.pattern;
  const Pattern& right = *product.right.pattern;
  const double flip_cost = kFlipEntry * right.entries();
  if (product.mask.is_positive()) {
    return prefers_dot(left, right, product.right.by_col, *product.mask.pattern, flip_cost)
               ? Method::Dot
               : Method::Gustavson;
  }
  if (!product.right.by_col) return Method::Gustavson;
  // Without a mask to follow, each row of the left reads all of the right.
  const double rows = static_cast<double>(std::min(left.rows(), left.entries()));
  return cost::kDotTerm * rows * right.entries() < flip_cost || !left.is_sparse()
             ? Method::Dot
             : Method::Gustavson;
}

Method method_for_patterns(const Pattern& left, const PatternRef& right, bool right_by_col,
                           const PatternMask& mask) {
  if (!mask.is_positive()) return Method::Gustavson;
  const double flip_cost = held_transpose(right) != nullptr ? 0 : kFlipEntry * right->entries();
  return prefers_dot(left, *right, right_by_col, *mask.pattern, flip_cost) ? Method::Dot
                                                                           : Method::Gustavson;
}

MatrixPlan plan_pattern_product(const PatternOperands& operands, Outcome outcome) {
  if (tiles_are_off()) return {0, 0, "BITGB_TILES is off"};
  const auto untileable = [](const Pattern& pattern) {
    return pattern.is_sparse() && can_tile(pattern) ? 0.0 : 1.0;
  };
  if (over_operands(operands, untileable) != 0)
    return {0, 0, "an operand is dense, or too large for its entries"};

  const double terms = terms_between(driver_of(operands), *operands.right);
  const unsigned size = forced_tile_size() != 0 ? forced_tile_size() : natural_tile_size(operands);
  const double unpacking = over_operands(operands, unpacking_cost);
  if (!tiles_are_forced() && unpacking == 0 && cost::kCountingTerm * terms < cost::kTrivial)
    return {0, 0, "a small product"};

  const double on_csr = cost_on_csr(operands, outcome, terms) + unpacking;
  if (!tiles_are_forced() && !may_repay_packing(operands, size, on_csr))
    return {0, 0, "too little work to repay packing"};

  const TileCost on_tiles = cost_on_tiles(operands, outcome, size, terms);
  const auto pairs = static_cast<Index>(on_tiles.pairs);
  if (tiles_are_forced()) return {size, pairs, "forced by BITGB_TILES"};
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

unsigned tile_size_for_squaring(const PatternRef& matrix) {
  const PatternRef right = matrix->rows() == matrix->cols() ? matrix : transposed_pattern(matrix);
  const PatternOperands operands{matrix, right, {}, Method::Gustavson};
  const double terms = terms_between(*matrix, *right);
  const double on_csr = cost_on_csr(operands, Outcome::Pattern, terms);
  const double on_tiles = cost_on_tiles(operands, Outcome::Pattern, kNaturalTileSize, terms).time;
  const bool trivial = cost::kCountingTerm * terms < cost::kTrivial;
  return !trivial && on_tiles <= cost::kTileAdvantage * on_csr ? kNaturalTileSize : 0;
}

}  // namespace bitgb
