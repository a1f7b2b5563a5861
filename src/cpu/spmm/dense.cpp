// SpMM by rows: each entry of the left adds a multiple of a dense row of the right, in a loop that
// the compiler vectorises.
#include <cstring>
#include <numeric>

#include "cpu/primitives/batch_multiply.hpp"
#include "cpu/spgemm/fused_semirings.hpp"
#include "cpu/spmm/kernels.hpp"
#include "storage/values.hpp"
#include "support/workspace.hpp"

namespace bitgb::spmm {
namespace {

using namespace spgemm;

void append_full_row(EntryBuffer& piece, const void* sums, Index cols) {
  piece.make_room(cols);
  const Index first = piece.size();
  std::iota(piece.columns<uint32_t>(first), piece.columns<uint32_t>(first + cols), 0U);
  std::memcpy(piece.values(first), sums, cols * piece.layout().value_size);
  piece.resize(first + cols);
}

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
    append_full_row(piece, sums_.as<void>(), cols_);
    fill_values(sums_.as<void>(), &kernels_.neutral, cols_, size_);
  }

 private:
  const FusedKernels& kernels_;
  FusedOperands operands_;
  Index cols_;
  size_t size_;
  Workspace sums_;
};

// Without a fused loop: multiplies several rows as one batch, and adds its halves until one is
// left.
class BatchedFullRow final : public RowAccumulator {
 public:
  explicit BatchedFullRow(const Product& product)
      : add_(*product.add->op),
        cols_(product.cols()),
        row_bytes_(array_bytes(cols_, add_.z_type->size)),
        rows_at_once_(ceil_div(BatchMultiply::cached_terms(product) / 2, cols_)),
        batch_(product, rows_at_once_ * cols_),
        sums_(row_bytes_, Workspace::Fill::Anything) {}

  void add(Index /*row*/, std::span<const Source> sources) override {
    for (size_t first = 0; first < sources.size(); first += rows_at_once_) {
      size_t rows = std::min(rows_at_once_, sources.size() - first);
      std::byte* terms = multiply(sources.subspan(first, rows));
      for (; rows > 1; rows -= rows / 2)
        add_(terms, terms, terms + (rows - rows / 2) * row_bytes_, rows / 2 * cols_);
      if (std::exchange(has_sums_, true)) {
        add_(sums_.as<void>(), sums_.as<void>(), terms, cols_);
      } else {
        std::memcpy(sums_.as<void>(), terms, row_bytes_);
      }
    }
  }

  void drain(EntryBuffer& piece) override {
    if (std::exchange(has_sums_, false)) append_full_row(piece, sums_.as<void>(), cols_);
  }

 private:
  std::byte* multiply(std::span<const Source> sources) {
    const BatchMultiply::Staging left = batch_.staging(Side::Left);
    const BatchMultiply::Staging right = batch_.staging(Side::Right);
    Index count = 0;
    for (const Source& source : sources) {
      if (left.stored != nullptr) {
        fill_values(left.staged + count * left.size, left.stored + source.position * left.size,
                    cols_, left.size);
      }
      std::memcpy(right.staged + count * right.size, right.stored + source.line.begin * right.size,
                  cols_ * right.size);
      count += cols_;
    }
    batch_.take_staged(Side::Left, count);
    batch_.take_staged(Side::Right, count);
    return batch_.multiply(count);
  }

  const BinaryOp& add_;
  Index cols_;
  size_t row_bytes_;
  size_t rows_at_once_;
  BatchMultiply batch_;
  Workspace sums_;
  bool has_sums_ = false;
};

}  // namespace

Owned<RowAccumulator> dense(const ValuedProduct& product) {
  if (product.fused == nullptr) return make_owned<BatchedFullRow>(product);
  return make_owned<FullRowAccumulator>(product);
}

}  // namespace bitgb::spmm
