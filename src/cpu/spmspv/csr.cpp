// SpMSpV on pattern-only CSR with a sparse accumulator: the top-down step of BFS.
#include "cpu/spmspv/kernels.hpp"
#include "cpu/spmspv/spa.hpp"

namespace bitgb::spmspv {
namespace {

void push_rows(const VectorProduct& product, Frontier x, const LaneMonoid* monoid, Spa y) {
  EdgeSink sink(x, product.mask, monoid, y);
  product.matrix->compressed().visit([&, frontier = x.indices](auto rows) {
    const Index entries = rows.entries();
    for (uint32_t at = 0; at < frontier.size(); ++at) {
      fetch_rows_ahead(rows, frontier, at);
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
