// A row summed in a sparse accumulator, by a fused loop or a batch of lines at a time.
#include "cpu/spgemm/fused_semirings.hpp"
#include "cpu/spgemm/line_batch.hpp"
#include "cpu/spgemm/sparse_accumulator.hpp"

namespace bitgb::spgemm {
namespace {

class FusedSpaRow final : public RowAccumulator {
 public:
  explicit FusedSpaRow(const ValuedProduct& product)
      : kernels_(*product.fused), operands_(product), sums_(*product.add, product.cols()) {}

  void add(Index /*row*/, std::span<const Source> sources) override {
    constexpr Index kGroupTerms = SparseAccumulator::kListedColumns / 2;
    for_groups(sources, kGroupTerms, [&](std::span<const Source> group) {
      if (sums_.room() < kGroupTerms) sums_.make_room();
      sums_.add_with([&](SumArray sums, uint32_t* list) {
        return kernels_.scatter(operands_, group, sums, list);
      });
    });
  }

  void drain(EntryBuffer& piece) override { sums_.drain(piece); }

 private:
  const FusedKernels& kernels_;
  FusedOperands operands_;
  SparseAccumulator sums_;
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
