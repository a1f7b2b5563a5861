// SpMSpV on pattern-only CSR with a sparse accumulator: the top-down step of BFS.
#include "cpu/spmspv/kernels.hpp"
#include "cpu/spmspv/spa.hpp"

namespace bitgb::spmspv {
namespace {

// A frontier's rows lie all over the matrix; this many ahead, their columns are asked for.
constexpr size_t kPrefetchDistance = 8;

void push_rows(const VectorProduct& product, Frontier x, const LaneMonoid* monoid, Spa y) {
  EdgeSink sink(x, product.mask, monoid, y);
  product.matrix->compressed().visit([&, frontier = x.indices](auto rows) {
    const Index entries = rows.entries();
    for (uint32_t at = 0; at < frontier.size(); ++at) {
      if (rows.ids == nullptr && at + 2 * kPrefetchDistance < frontier.size()) {
        __builtin_prefetch(rows.offsets + frontier[at + 2 * kPrefetchDistance]);
        __builtin_prefetch(rows.columns + rows.offsets[frontier[at + kPrefetchDistance]]);
      }
      const Extent row = rows.find_row(frontier[at]);
      if (row.end + EdgeSink::kPadding <= entries) {
        sink.add_padded(rows.columns_of(row), at);
      } else {
        sink.add(rows.columns_of(row), at);
      }
    }
  });
  sink.flush();
}

}  // namespace

Content csr(const VectorProduct& product) { return run_with_spa(push_rows, product); }

}  // namespace bitgb::spmspv
