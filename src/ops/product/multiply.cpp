#include "ops/product/multiply.hpp"

#include "cpu/spmspv/kernels.hpp"
#include "cpu/spmv/kernels.hpp"
#include "ops/ewise.hpp"
#include "ops/gpu/offload.hpp"
#include "storage/convert.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/value_views.hpp"

namespace bitgb {
namespace {

// `sums` are the output's values, for a plan that adds in place.
Content run_kernel(const ValuedPlan& plan, std::byte* sums = nullptr) {
  const spgemm::ValuedProduct& operands = plan.operands;
  switch (plan.route.kernel) {
    case Kernel::SpmvValued:
    case Kernel::SpmvValuedSegmented: return spmv::valued(operands);
    case Kernel::SpmspvValuedDense: return spmspv::valued_dense(operands, sums);
    case Kernel::SpmspvValuedBuckets: return spmspv::valued_buckets(operands, sums);
    case Kernel::SpmspvValued: return spmspv::valued(operands, plan.accumulator);
    case Kernel::SpmmDense:
    case Kernel::SpgemmSaxpySpa:
    case Kernel::SpgemmSaxpyHash: return spgemm::saxpy(operands, plan.accumulator);
    case Kernel::SpgemmDot: return spgemm::dot(operands);
    case Kernel::SpgemmDiagonal: return spgemm::diagonal(operands, plan.diagonal);
    case Kernel::SpgemmUniform: return spgemm::uniform(operands);
    default: return Content::empty(operands.add->type(), operands.rows(), operands.cols(), false);
  }
}

// Carries out each kind of plan.
struct Call {
  const Product& product;
  const char* operation;
  bool may_defer;
  Matrix* sums;

  ProductResult run(bool may_use_device) const {
    Plan plan = plan_product(product, {sums != nullptr, may_use_device});
    const auto carry_out = [&] { return std::visit(*this, plan); };
    return may_use_device ? gpu::place_product(product, plan, may_defer, carry_out) : carry_out();
  }

  ProductResult operator()(const ValuedPlan& plan) const {
    trace(operation, plan.route, product);
    if (!plan.in_place) return {run_kernel(plan), Masked::Yes};
    // An input that shares the values of `sums` keeps the old ones, since edit() then copies.
    Content& content = sums->edit();
    if (content.iso) content = without_iso(content);
    run_kernel(plan, content.values.edit());
    sums->settle();
    return {.content = {}, .masked = Masked::Yes, .accumulated = true};
  }

  ProductResult operator()(VectorPlan& plan) const {
    ProductResult result = multiply_vector(product, plan, sums);
    trace(operation, plan.route, product);
    return result;
  }

  ProductResult operator()(const ThinPlan& plan) const {
    Route route{};
    ProductResult result = multiply_by_vectors(plan, route);
    trace(operation, route, plan.product);
    if (plan.is_transposed) result.content = reoriented(result.content.transposed(), false);
    return result;
  }

  ProductResult operator()(const BitsPlan& plan) const {
    trace(operation, plan.route, product);
    const auto kernel =
        plan.route.kernel == Kernel::SpmmBitsPull ? spmm::bits_pull : spmm::bits_push;
    const Content reached{nullptr, kernel(plan.operands).to_pattern(plan.by_vertex), {}, true};
    return {from_tally(product, left_terms(product), reached), Masked::Yes};
  }

  ProductResult operator()(const FeaturePlan& plan) const {
    trace(operation, plan.route, product);
    const Content y = from_lanes(spmm::features(plan.operands), plan.operands.add);
    return {plan.by_vertex ? y : reoriented(y.transposed(), false), Masked::Yes};
  }

  ProductResult operator()(PatternPlan& plan) const {
    trace(operation, plan.route, product);
    Content term = left_terms(product);
    if (may_defer && can_sum(plan) && counts_terms(product, term))
      return {{}, Masked::Yes, defer_counts(product, std::move(term), std::move(plan))};
    return {from_tally(product, term, run_kernel(plan)), Masked::Yes};
  }

  ProductResult operator()(DevicePlan /*plan*/) const {
    std::optional<ProductResult> result = gpu::try_multiply(product, may_defer);
    return result ? std::move(*result) : run(false);
  }

  ProductResult operator()(RepeatPlan plan) const {
    const bool is_left = plan.side == Side::Left;
    Product line = is_left ? product : transposed(product);
    const Index count = line.rows();
    line.left = {line.left.type, Pattern::full(1, line.inner()), line.left.values, true};
    line.mask = {};
    const Content rows = repeated_row(multiply(line, operation).content, count);
    return {is_left ? rows : reoriented(rows.transposed(), false), Masked{!product.mask}};
  }

  ProductResult operator()(SplitPlan plan) const {
    const auto multiply_part = [&](const Content& part) {
      Product piece = product;
      (plan.side == Side::Left ? piece.left : piece.right) = part;
      return multiply(piece, operation);
    };
    const auto [truthy, falsy] =
        boolean_split(plan.side == Side::Left ? product.left : product.right);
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
};

}  // namespace

Content run_kernel(Kernel kernel, const VectorProduct& operands) {
  switch (kernel) {
    case Kernel::SpmvCsr: return spmv::csr(operands);
    case Kernel::SpmvCsrGather: return spmv::csr_gather(operands);
    case Kernel::SpmvCsrRegular: return spmv::csr_regular(operands);
    case Kernel::SpmvCsrListed: return spmv::csr_listed(operands);
    case Kernel::SpmvSell: return spmv::sell(operands);
    case Kernel::SpmvB2sr: return spmv::b2sr(operands);
    case Kernel::SpmspvCsrDense: return spmspv::csr_dense(operands);
    case Kernel::SpmspvCsrMap: return spmspv::csr_map(operands);
    case Kernel::SpmspvB2sr: return spmspv::b2sr(operands);
    default: return spmspv::csr(operands);
  }
}

Content run_kernel(const PatternPlan& plan) {
  const spgemm::PatternProduct& operands = plan.operands;
  if (plan.ones) {
    Content result = as_sparse(run_kernel(*plan.ones));
    return operands.tally == Tally::Count ? without_iso(std::move(result)) : result;
  }
  switch (plan.route.kernel) {
    case Kernel::SpgemmMaskedDot: return spgemm::masked_dot(operands);
    case Kernel::SpgemmMaskedSaxpy: return spgemm::masked_saxpy(operands);
    case Kernel::SpgemmSymbolicWords: return spgemm::symbolic_words(operands);
    case Kernel::SpgemmB2srDot: return spgemm::b2sr_dot(plan.tiles, operands.tally);
    case Kernel::SpgemmB2srSaxpy: return spgemm::b2sr_saxpy(plan.tiles, operands.tally);
    default: return spgemm::symbolic(operands);
  }
}

ProductResult multiply(const Product& product, const char* operation, bool may_defer,
                       Matrix* sums) {
  return Call{product, operation, may_defer, sums}.run(may_use_device());
}

}  // namespace bitgb
