// A counting product of two structures that is put off in non-blocking mode, in case it is only
// summed, as in triangle counting. Then the paper's fused product-and-sum never stores the counts.
#include "ops/gpu/offload.hpp"
#include "ops/product/multiply.hpp"
#include "ops/products.hpp"
#include "storage/convert.hpp"

namespace bitgb {
namespace {

// Refers to no operator or type of the caller's, who may free those before it is evaluated.
class DeferredCounts final : public Deferred {
 public:
  DeferredCounts(Product product, Content one, std::optional<PatternPlan> plan)
      : one_(std::move(one)), product_(std::move(product)), plan_(std::move(plan)) {
    for (Content* operand : {&product_.left, &product_.right})
      *operand = {one_.type, operand->pattern, one_.values, true, operand->by_col};
    product_.add = builtin_monoid(Opcode::Plus, one_.type->code);
    product_.multiply = builtin_binary_op(Opcode::Pair, one_.type->code);
  }

  Content evaluate() const override {
    std::optional<Content> counts = plan_ ? run_kernel(*plan_) : gpu::try_tally(product_);
    const Content result =
        counts ? from_tally(product_, one_, std::move(*counts)) : multiply(product_, "mxm").content;
    return product_.swapped ? result.transposed() : result;
  }

  std::optional<Content> sum(const Monoid& monoid) const {
    if (monoid.opcode() != Opcode::Plus || &monoid.type() != one_.type) return std::nullopt;
    const std::optional<Index> total =
        plan_ ? sum_on_cpu(plan_sum(*plan_)) : gpu::try_sum(product_);
    if (!total) return std::nullopt;
    if (*total == 0) return Content::empty(monoid.type(), 1, 1, true);
    const ScalarRef value{&builtin_type(TypeCode::UInt64), &*total};
    return as_type(Content::iso_on(Pattern::full(1, 1), value, true), monoid.type());
  }

  std::optional<Product> device_product() const {
    return plan_ ? std::nullopt : std::optional(product_);
  }

 private:
  Index sum_on_cpu(const PatternPlan& plan) const {
    trace("reduce", plan.route, product_);
    switch (plan.route.kernel) {
      case Kernel::SpgemmB2srDot: return spgemm::b2sr_dot_sum(plan.tiles);
      case Kernel::SpgemmB2srSum: return spgemm::b2sr_sum(plan.tiles);
      default: return spgemm::masked_dot_sum(plan.operands);
    }
  }

  Content one_;
  Product product_;
  std::optional<PatternPlan> plan_;
};

}  // namespace

std::shared_ptr<const Deferred> defer_counts(const Product& product, Content one,
                                             std::optional<PatternPlan> plan) {
  return bitgb::make_shared<DeferredCounts>(product, std::move(one), std::move(plan));
}

std::optional<Product> product_put_off_for_device(const Matrix& matrix) {
  const auto work = std::dynamic_pointer_cast<const DeferredCounts>(matrix.deferred());
  return work != nullptr ? work->device_product() : std::nullopt;
}

std::optional<Content> reduce_deferred_product(const Matrix& matrix, const Monoid& monoid) {
  const std::shared_ptr<const Deferred> work = matrix.deferred();
  const auto* product = dynamic_cast<const DeferredCounts*>(work.get());
  return product != nullptr ? product->sum(monoid) : std::nullopt;
}

}  // namespace bitgb
