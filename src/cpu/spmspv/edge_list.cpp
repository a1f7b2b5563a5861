#include "cpu/spmspv/edge_list.hpp"

namespace bitgb::spmspv {
namespace {

// Looking up a row misses the cache, and so costs several entries of a simple loop.
constexpr Index kWorkPerVertex = 8;

}  // namespace

EdgeList::EdgeList(const Product& product, bool is_counted)
    : left_(*product.left.pattern),
      right_(*product.right.pattern),
      line_(left_.find_row(0)),
      values_(is_structure(product, Side::Right) ? nullptr : product.right.values.data()),
      value_size_(product.right.type->size) {
  if (!is_counted) return;
  counts_.emplace(line_.end, kWorkPerVertex * product.left.nvals(), [&](Extent block) {
    Index edges = 0;
    left_.for_each(line_, block, [&](Index, Index k) { edges += right_.find_row(k).size(); });
    return edges;
  });
}

void EdgeList::for_sources(Extent edges, spgemm::MaskFilter::Consume consume) const {
  if (edges.size() == 0) return;
  Index first = counts_ ? counts_->block_at(edges.begin) : 0;
  Index passed = counts_ ? counts_->before(first) : 0;
  std::array<spgemm::Source, BlockSums::kBlock> sources;
  right_.compressed().visit([&](auto rows) {
    for (; first < line_.end && passed < edges.end; first += sources.size()) {
      size_t count = 0;
      const Extent block{first, std::min(first + sources.size(), line_.end)};
      left_.for_each(line_, block, [&](Index position, Index inner) {
        const Extent line = rows.find_row(inner);
        __builtin_prefetch(rows.columns + line.begin);
        if (values_ != nullptr) __builtin_prefetch(values_ + line.begin * value_size_);
        const auto clip = [&](Index edge) {
          return line.begin + std::min(edge - std::min(edge, passed), line.size());
        };
        const Extent part{clip(edges.begin), clip(edges.end)};
        sources[count] = {position, inner, part};
        count += part.size() != 0;
        passed += line.size();
      });
      consume({sources.data(), count});
    }
  });
}

}  // namespace bitgb::spmspv
