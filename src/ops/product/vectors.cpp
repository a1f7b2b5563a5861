// Vectors times a structure: one for GrB_mxv and GrB_vxm, or the rows of a thin matrix in turn.
#include "ops/product/multiply.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"

namespace bitgb {

ProductResult multiply_vector(const Product& product, VectorPlan& plan, Matrix* sums) {
  VectorProduct& operands = plan.operands;
  const auto run = [&] {
    std::atomic<Index> blocks = 0;
    if (is_tracing()) operands.blocks_taken = &blocks;
    Content y = run_kernel(plan.route.kernel, operands);
    operands.blocks_taken = nullptr;
    plan.route.blocks = blocks;
    return y;
  };
  if (!plan.in_place) {
    return {
        plan.terms.iso ? from_tally(product, plan.terms, run()) : from_lanes(run(), operands.add),
        Masked{!product.mask || operands.mask.bits != nullptr || operands.listed != nullptr}};
  }
  // An input that shares the values of `sums` keeps the old ones, since edit() then copies.
  Content& content = sums->edit();
  Buffer spread = content.iso ? Buffer(array_bytes(content.nvals(), content.type->size)) : Buffer();
  operands.sums =
      content.iso ? Sums{spread.edit(), content.values.data()} : Sums{content.values.edit()};
  run();
  if (std::exchange(content.iso, false)) content.values = std::move(spread);
  sums->settle();
  return {.content = {}, .masked = Masked::Yes, .accumulated = true};
}

ProductResult multiply_by_vectors(const ThinPlan& plan, Route& route) {
  const Product& product = plan.product;
  const PatternRef matrix = sparse_pattern(product.right.pattern);
  List<Content> pieces(plan.rows.size());
  std::atomic<Masked> masked = Masked::Yes;
  // Rows are planned in order and ahead, since a plan builds views and books savings for the next:
  // left to a race, the kernels and so the rounding would differ from run to run.
  for (size_t first = 0; first < plan.rows.size(); first += plan.rows_at_once) {
    const size_t count = std::min(plan.rows_at_once, plan.rows.size() - first);
    const int sharing = count >= static_cast<size_t>(plan.threads) ? plan.threads : 1;
    List<VectorPlan> rows;
    rows.reserve(count);
    for (const Index row : std::span(plan.rows).subspan(first, count)) {
      rows.push_back(plan_vector_product(product, {matrix, row_of(plan.terms, row), row, false,
                                                   sharing > 1 ? 1 : threads_for(kMostEntries)}));
      if (route.scheme == nullptr || rows.back().route.tile_size > route.tile_size)
        route = rows.back().route;
    }
    run_tasks(count, sharing, [&](size_t at, int /*thread*/) {
      ProductResult row = multiply_vector(product, rows[at], nullptr);
      pieces[first + at] = std::move(row.content);
      if (row.masked == Masked::No) masked = Masked::No;
    });
  }
  route.of_rows = std::exchange(route.kernel, Kernel::SpmmByVector);
  return {stack_rows(pieces, plan.rows, product.rows()), masked};
}

}  // namespace bitgb
