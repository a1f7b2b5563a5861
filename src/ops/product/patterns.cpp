// A structure times a structure: the paper's bit matrix products, now or when first needed.
#include "cpu/b2sr/products.hpp"
#include "cpu/csr/products.hpp"
#include "ops/product/multiply.hpp"
#include "ops/product/structure.hpp"
#include "ops/products.hpp"
#include "plan/matrix_plan.hpp"
#include "plan/trace.hpp"
#include "plan/view_costs.hpp"
#include "storage/convert.hpp"

namespace bitgb {
namespace {

// The planned product, with its tiles packed if it is to use them.
class PlannedProduct {
 public:
  PlannedProduct(const Product& product, const char* operation) : tally_(tally_for(*product.add)) {
    const auto usable = [](const PatternRef& pattern) {
      return tiles_are_forced() && can_tile(*pattern) ? sparse_pattern(pattern) : pattern;
    };
    operands_.left = usable(product.left.pattern);
    operands_.right = usable(product.right.pattern);
    if (product.mask) operands_.mask = {usable(product.mask.pattern), product.mask.complement};
    operands_.method =
        method_for_patterns(*operands_.left, operands_.right, product.right.by_col, operands_.mask);
    if (is_dot() != product.right.by_col) operands_.right = transposed_pattern(operands_.right);

    const bool exists = tally_ == Tally::Exists;
    const char* reason = choose_format(exists ? Outcome::Pattern : Outcome::Counts);
    trace(route(operation, exists ? "bin-bin-bin" : "bin-bin-full", reason), product);
  }

  // Tiles that would not repay writing the counts out may still repay summing them.
  PlannedProduct for_summing() const {
    PlannedProduct summed = *this;
    if (!is_on_tiles()) summed.choose_format(Outcome::Sum);
    return summed;
  }

  bool is_on_tiles() const { return tiles_.left != nullptr; }

  Route route(const char* operation, const char* scheme, const char* reason) const {
    return {operation,
            is_on_tiles() ? tiles_.left->size : 0,
            scheme,
            is_dot() ? "dot" : "gustavson",
            static_cast<bool>(operands_.mask),
            reason};
  }

  // The pattern, with unsigned counts if those are wanted.
  Content tally() const {
    const auto& [left, right, mask, method] = operands_;
    PatternProduct result;
    if (is_on_tiles()) {
      result = is_dot() ? b2sr::dot(tiles_, tally_) : b2sr::gustavson(tiles_, tally_);
    } else {
      result = is_dot() ? csr::dot(left, right, mask.pattern, tally_)
                        : csr::gustavson(left, right, mask, tally_);
    }
    return {&builtin_type(result.count_type), std::move(result.pattern), std::move(result.counts)};
  }

  // Whether a fused kernel gives the total of the counts.
  bool can_sum() const { return is_dot() || (is_on_tiles() && !operands_.mask); }
  Index sum() const {
    if (!is_on_tiles())
      return csr::sum_of_dots(operands_.left, operands_.right, operands_.mask.pattern);
    return is_dot() ? b2sr::sum_of_dots(tiles_) : b2sr::sum_of_product(*tiles_.left, *tiles_.right);
  }

 private:
  bool is_dot() const { return operands_.method == Method::Dot; }

  // Returns the reason.
  const char* choose_format(Outcome outcome) {
    const MatrixPlan plan = plan_pattern_product(operands_, outcome);
    if (plan.tile_size == 0 || if_memory_allows([&] { pack(plan); })) return plan.reason;
    return "no memory for tiles";
  }

  void pack(const MatrixPlan& plan) {
    const auto tiles = [&](const PatternRef& pattern) {
      return pattern != nullptr ? tiles_of(*pattern, plan.tile_size).get() : nullptr;
    };
    tiles_ = {tiles(operands_.left), tiles(operands_.right), tiles(operands_.mask.pattern),
              operands_.mask.complement, plan.tile_pairs};
  }

  Tally tally_;
  PatternOperands operands_{};  // keeps the tiles alive
  b2sr::TileProduct tiles_{};
};

// Refers to no operator or type of the caller's, who may free those before it is evaluated.
class DeferredCounts : public Deferred {
 public:
  DeferredCounts(const Product& product, PlannedProduct planned, Content one)
      : planned_(std::move(planned)),
        one_(std::move(one)),
        product_{{one_.type, product.left.pattern, one_.values, true, product.left.by_col},
                 {one_.type, product.right.pattern, one_.values, true, product.right.by_col},
                 product.mask,
                 builtin_monoid(Opcode::Plus, one_.type->code),
                 builtin_binary_op(Opcode::Pair, one_.type->code),
                 product.swapped} {}

  Content evaluate() const override {
    const Content result = from_tally(product_, one_, planned_.tally());
    return product_.swapped ? result.transposed() : result;
  }

  std::optional<Content> sum(const Monoid& monoid) const {
    if (monoid.opcode() != Opcode::Plus || &monoid.type() != one_.type) return std::nullopt;
    const PlannedProduct summed = planned_.for_summing();
    trace(summed.route("reduce", "bin-bin-sum", "the product is only summed"), product_);
    const Index total = summed.sum();
    if (total == 0) return Content::empty(monoid.type(), 1, 1, true);
    return as_type(
        Content::iso_on(Pattern::full(1, 1), {&builtin_type(TypeCode::UInt64), &total}, true),
        monoid.type());
  }

 private:
  PlannedProduct planned_;
  Content one_;
  Product product_;
};

}  // namespace

bool is_pattern_product(const Product& product) {
  const TermIndex index = term_index(product);
  return is_structure(product, Side::Left) && is_structure(product, Side::Right) &&
         (index == TermIndex::None || index == TermIndex::Col) &&
         // The CSR path has shortcuts for dense operands, which may be too large to list.
         (tiles_are_forced()
              ? can_tile(*product.left.pattern) && can_tile(*product.right.pattern)
              : !product.left.pattern->is_full() && !product.right.pattern->is_full());
}

ProductResult multiply_patterns(const Product& product, const char* operation, bool may_defer) {
  PlannedProduct planned(product, operation);
  Content term = left_terms(product);
  if (may_defer && planned.can_sum() && counts_terms(product, term)) {
    return {{},
            Masked::Yes,
            bitgb::make_shared<DeferredCounts>(product, std::move(planned), std::move(term))};
  }
  return {from_tally(product, term, planned.tally()), Masked::Yes};
}

std::optional<Content> reduce_deferred_product(const Matrix& matrix, const Monoid& monoid) {
  const std::shared_ptr<const Deferred> work = matrix.deferred();
  const auto* product = dynamic_cast<const DeferredCounts*>(work.get());
  return product != nullptr ? product->sum(monoid) : std::nullopt;
}

}  // namespace bitgb
