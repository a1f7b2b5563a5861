// SpMM by rows: each entry of the left adds a multiple of a dense row of the right, in a loop that
// the compiler vectorises.
#include <cstring>
#include <numeric>

#include "cpu/spgemm/fused_semirings.hpp"
#include "cpu/spmm/kernels.hpp"
#include "storage/values.hpp"
#include "support/workspace.hpp"

namespace bitgb::spmm {
namespace {

using namespace spgemm;

class FullRowAccumulator final : public RowAccumulator {
 public:
  explicit FullRowAccumulator(const ValuedProduct& product)
      : kernels_(*product.fused),
        operands_(product),
        cols_(product.cols()),
        size_(product.add->type().size),
        sums_(array_bytes(cols_, size_), Workspace::Fill::Anything) {
    fill_values(sums_.as<void>(), &kernels_.neutral, cols_, size_);
  }

  void add(Index /*row*/, std::span<const Source> sources) override {
    kernels_.add_full_rows(operands_, sources, sums_.as<void>());
  }

  void drain(EntryBuffer& piece) override {
    piece.make_room(cols_);
    const Index first = piece.size();
    std::iota(piece.columns<uint32_t>(first), piece.columns<uint32_t>(first + cols_), 0U);
    std::memcpy(piece.values(first), sums_.as<void>(), cols_ * size_);
    piece.resize(first + cols_);
    fill_values(sums_.as<void>(), &kernels_.neutral, cols_, size_);
  }

 private:
  const FusedKernels& kernels_;
  FusedOperands operands_;
  Index cols_;
  size_t size_;
  Workspace sums_;
};

}  // namespace

Owned<RowAccumulator> dense(const ValuedProduct& product) {
  return make_owned<FullRowAccumulator>(product);
}

}  // namespace bitgb::spmm
