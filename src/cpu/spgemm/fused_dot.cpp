// Dot products of the fused semirings: a column's entries look up their partners in a dense left
// row.
#include "cpu/primitives/lines.hpp"
#include "cpu/spgemm/fused_semirings.hpp"
#include "storage/values.hpp"
#include "support/index_set.hpp"

namespace bitgb::spgemm {
namespace {

// Reads a bitmap or full row where it is, and spreads a sparse one over a dense array.
class FusedDotRow final : public DotRow {
 public:
  explicit FusedDotRow(const ValuedProduct& product)
      : kernels_(*product.fused), operands_(product), left_(product.left), lines_(*left_.pattern) {
    if (!lines_.is_sparse()) {
      row_.bits = lines_.is_full() ? nullptr : left_.pattern->bits();
      return;
    }
    row_.bits = present_.emplace(left_.ncols()).words();
    if (left_.iso) return;
    spread_ = Workspace(array_bytes(left_.ncols(), left_.type->size), Workspace::Fill::Anything);
    operands_.left.data = spread_.as<void>();
  }

  void select(Index row) override {
    if (std::exchange(selected_, row) == row) return;
    const Extent line = lines_.find_row(row);
    if (!present_) {
      row_.first = line.begin;
      return;
    }
    present_->clear();
    with_value_mover(left_.type->size, [&](auto move) {
      lines_.for_each(line, [&](Index position, Index col) {
        present_->insert(col);
        if (!left_.iso) move(spread_.as<void>(), col, left_.values.data(), position);
      });
    });
  }

  Word compute(const Targets& targets, std::byte* sums) override {
    if (present_ && present_->used_words().empty()) return 0;
    return kernels_.dots(operands_, row_, targets, sums);
  }

 private:
  const FusedKernels& kernels_;
  FusedOperands operands_;
  const Content& left_;
  Lines lines_;
  std::optional<Index> selected_;
  DenseRow row_{};
  std::optional<IndexSet> present_;
  Workspace spread_;
};

}  // namespace

Owned<DotRow> fused_dot_row(const ValuedProduct& product) {
  return make_owned<FusedDotRow>(product);
}

}  // namespace bitgb::spgemm
