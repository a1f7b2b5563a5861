// The structure-only product of a vector and a matrix: y(j) folds x(k) over the neighbours k of j.
// The multiply has been applied to x already, so only the monoid is left.
#pragma once

#include "cpu/folding.hpp"
#include "storage/slices.hpp"
#include "storage/tiles.hpp"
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

struct NeighbourFold {
  Content x;  // one row; for BinFullFull its values are lanes
  Scheme scheme = Scheme::BinBinBin;
  Folding folding{};
  RowMask mask{};
  Index edges = 0;  // about how many entries of the matrix a push reads
  // For a pull with ANY: x has no values, and x(k) is k plus this.
  std::optional<Index> index_offset{};
};

// A sparse pattern with no dimension above kNarrowLimit, and the view that is to be used.
struct Adjacency {
  const Pattern* pattern;
  const Tiles* tiles = nullptr;
  const Slices* slices = nullptr;  // only to pull a full x, with a folding that is not opaque
};

// A lane for each index of y, which terms are folded into.
struct Sums {
  std::byte* values;
  const void* initial = nullptr;  // if not null, stands for what each lane holds so far

  // To be called once for each range of indices, before it is folded into.
  void start(Extent range, size_t lane_size) const {
    if (initial != nullptr)
      fill_values(values + range.begin * lane_size, initial, range.size(), lane_size);
  }
};

// Both give one row, without type or values for BinBinBin.

// Row k of the matrix lists the j that x(k) goes to. Costs the edges of x's entries.
Content push_to_neighbours(Adjacency matrix, const NeighbourFold& fold);
// Row j of the matrix lists the k that y(j) comes from. ANY takes the lowest, and stops there.
Content pull_from_neighbours(Adjacency matrix, const NeighbourFold& fold);

// The same, folded into a full y by `folding`, which is neither opaque nor ANY. They take
// BinFullFull with no mask, and a push takes rows that are not hypersparse. On failure y is as it
// was.
void push_into(Sums y, const Folding& folding, const Pattern& matrix, const NeighbourFold& fold);
void pull_into(Sums y, const Folding& folding, Adjacency matrix, const NeighbourFold& fold);

}  // namespace bitgb
