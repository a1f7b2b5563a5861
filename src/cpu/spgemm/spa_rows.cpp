// A row summed in a sparse accumulator, by a fused loop or a batch of lines at a time.
#include "cpu/spgemm/dense_accumulator.hpp"
#include "cpu/spgemm/fused_semirings.hpp"
#include "cpu/spgemm/line_batch.hpp"
#include "cpu/spgemm/sparse_accumulator.hpp"

namespace bitgb::spgemm {
namespace {

// Calls visit(group) for runs of sources, or parts of one, that have at most `room` terms.
template <class Visit>
void for_groups(std::span<const Source> sources, Index room, const Visit& visit) {
  while (!sources.empty()) {
    size_t count = 0;
    for (Index left = room; count < sources.size() && sources[count].line.size() <= left; ++count)
      left -= sources[count].line.size();
    if (count != 0) visit(sources.first(count));
    for (Source part = sources[0]; count == 0 && part.line.begin < sources[0].line.end;
         part.line.begin += room) {
      part.line.end = std::min(part.line.begin + room, sources[0].line.end);
      visit(std::span<const Source>(&part, 1));
    }
    sources = sources.subspan(std::max<size_t>(count, 1));
  }
}

class FusedSpaRow final : public RowAccumulator {
 public:
  explicit FusedSpaRow(const ValuedProduct& product)
      : product_(product),
        kernels_(*product.fused),
        operands_(product),
        sums_(*product.add, product.cols()) {}

  void expect(Index terms) override {
    constexpr Index kLeastDenseTerms = 256;
    constexpr Index kColumnsPerDenseTerm = 24;
    is_dense_ = terms >= kLeastDenseTerms && terms >= product_.cols() / kColumnsPerDenseTerm;
    if (!is_dense_ || dense_) return;
    // Setting it up takes a pass over the columns, which such rows must first have repaid.
    dense_terms_ += terms;
    is_dense_ = dense_terms_ >= product_.cols();
    if (is_dense_) dense_.emplace(product_);
  }

  void add(Index /*row*/, std::span<const Source> sources) override {
    if (is_dense_) return dense_->add(sources);
    constexpr Index kGroupTerms = SparseAccumulator::kListedColumns / 2;
    for_groups(sources, kGroupTerms, [&](std::span<const Source> group) {
      if (sums_.room() < kGroupTerms) sums_.make_room();
      sums_.add_with([&](SumArray sums, uint32_t* list) {
        return kernels_.scatter(operands_, group, sums, list);
      });
    });
  }

  void drain(EntryBuffer& piece) override { is_dense_ ? dense_->drain(piece) : sums_.drain(piece); }

 private:
  const ValuedProduct& product_;
  const FusedKernels& kernels_;
  FusedOperands operands_;
  SparseAccumulator sums_;
  std::optional<DenseAccumulator> dense_;
  Index dense_terms_ = 0;  // of the rows that would have used it, while there was none
  bool is_dense_ = false;  // of the present row
};

class BatchedSpaRow final : public RowAccumulator {
 public:
  explicit BatchedSpaRow(const Product& product)
      : batch_(product, BatchMultiply::cached_terms(product) / 2),
        sums_(*product.add, product.cols()) {}

  void add(Index /*row*/, std::span<const Source> sources) override {
    batch_.add(sources, [&](ScatteredTerms terms) { sums_.add(terms); });
  }

  void drain(EntryBuffer& piece) override {
    sums_.add(batch_.multiply());
    sums_.drain(piece);
  }

 private:
  LineBatch batch_;
  SparseAccumulator sums_;
};

}  // namespace

Owned<RowAccumulator> fused_spa(const ValuedProduct& product) {
  return make_owned<FusedSpaRow>(product);
}

Owned<RowAccumulator> batched_spa(const ValuedProduct& product) {
  return make_owned<BatchedSpaRow>(product);
}

}  // namespace bitgb::spgemm
