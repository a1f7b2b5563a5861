// Push on a pattern held as CSR.
#include "cpu/push.hpp"

namespace bitgb::csr {
namespace {

// A frontier's rows lie all over the matrix; this many ahead, their columns are asked for.
constexpr size_t kPrefetchDistance = 8;

}  // namespace

void push_pattern(const Rows& matrix, std::span<const uint32_t> frontier, EdgeSink& sink) {
  matrix.visit([&](auto rows) {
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
}

}  // namespace bitgb::csr
