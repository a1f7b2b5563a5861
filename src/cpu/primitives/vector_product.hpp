// The structure-only product of a vector and a matrix, as SpMV and SpMSpV take it: y(j) is the sum
// of x(k) over the neighbours k of j. The multiply has been applied to x, so only the monoid is
// left.
#pragma once

#include "cpu/primitives/lane_monoid.hpp"
#include "storage/b2sr/b2sr.hpp"
#include "storage/csr/sell.hpp"
#include "storage/values.hpp"

namespace bitgb {

// The paper's three kinds of matrix-vector kernel, named for matrix, input and output.
enum class Scheme : uint8_t {
  BinBinBin,    // which entries of y exist
  BinBinFull,   // and how many terms each has, as UINT32
  BinFullFull,  // and their fold
};

// One row of a bitmap, as a mask.
struct RowMask {
  const Word* bits = nullptr;  // null allows everything
  Index first = 0;
  bool complement = false;

  // Which of the indices from 64 * word are allowed, in a vector of this length.
  Word allowed(Index word, Index length) const {
    const Index count = std::min<Index>(64, length - 64 * word);
    if (bits == nullptr) return low_bits(count);
    return load_bits(bits, first + 64 * word, count) ^ (complement ? low_bits(count) : 0);
  }
};

// A lane for each index of y, to which terms are added.
struct Sums {
  std::byte* values = nullptr;
  const void* initial = nullptr;  // if not null, stands for what each lane holds so far

  // To be called once for each range of indices, before terms are added there.
  void start(Extent range, size_t lane_size) const {
    if (initial != nullptr)
      fill_values(values + range.begin * lane_size, initial, range.size(), lane_size);
  }
};

// For a loop over listed rows, which lie all over the matrix: asks for those after place `at`.
template <class I, class Row>
void fetch_rows_ahead(const CsrView<I>& rows, std::span<const Row> listed, size_t at) {
  constexpr size_t kDistance = 8;
  if (rows.ids != nullptr || at + 2 * kDistance >= listed.size()) return;
  __builtin_prefetch(rows.offsets + listed[at + 2 * kDistance]);
  __builtin_prefetch(rows.columns + rows.offsets[listed[at + kDistance]]);
}

// A kernel gives y as one row, without type or values for BinBinBin.
struct VectorProduct {
  // Sparse, with no dimension above kNarrowLimit. For SpMV row j lists the k that y(j) comes from,
  // and for SpMSpV row k lists the j that x(k) goes to.
  PatternRef matrix;
  const Tiles* tiles = nullptr;  // views of it, for the kernels that read one
  const Sell* sell = nullptr;

  Content x;  // one row; for BinFullFull its values are lanes
  // For SpMV with `takes_first`: x has no values, and x(k) is k plus this.
  std::optional<Index> index_offset{};
  Scheme scheme = Scheme::BinBinBin;
  LaneMonoid add{};
  bool takes_first = false;  // the term with the lowest k will do for the sum
  bool fills_gaps = false;   // SpMV on CSR reads x as if it were full: see gaps.hpp
  RowMask mask{};
  // In its place, for spmv::csr_listed: one sparse row, of the outputs that are allowed.
  PatternRef listed{};

  int threads = 1;
  bool bitmap_output = false;  // for the SpMSpV kernels that can also give a sparse y
  // If it has values, the terms are added to this full vector and the kernel gives nothing. That
  // takes BinFullFull with no mask, and a monoid neither generic nor ANY. On failure it is as it
  // was.
  Sums sums{};
  // If not null, an SpMV kernel for short rows adds the blocks of 64 rows that suited it.
  std::atomic<Index>* blocks_taken = nullptr;

  bool x_is_full() const { return x.nvals() == x.pattern->cols(); }
};

}  // namespace bitgb
