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
    while (!sources.empty()) {
      Index room = sums_.room();
      size_t count = 0;
      while (count < sources.size() && sources[count].line.size() <= room)
        room -= sources[count++].line.size();
      scatter(sources.first(count));
      if (count == sources.size()) break;
      add_in_parts(sources[count]);
      sources = sources.subspan(count + 1);
    }
  }

  void drain(EntryBuffer& piece) override { sums_.drain(piece); }

 private:
  void scatter(std::span<const Source> sources) {
    sums_.add_with([&](SumArray sums, uint32_t* list) {
      return kernels_.scatter(operands_, sources, sums, list);
    });
  }

  void add_in_parts(Source source) {
    constexpr Index kPart = SparseAccumulator::kListedColumns;
    const Extent whole = source.line;
    for (Index begin = whole.begin; begin < whole.end; begin += kPart) {
      sums_.make_room();
      source.line = {begin, std::min(begin + kPart, whole.end)};
      scatter({&source, 1});
    }
  }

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
