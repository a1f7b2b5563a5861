// A short row is sorted by the ranks of its columns. A long one goes through a radix sort.
#include "cpu/elementwise/row_sorter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>

#include "support/bits.hpp"

namespace bitgb {
namespace {

constexpr size_t kLongestRankedRow = 128;
constexpr unsigned kWidestDigit = 11;

void sort_by_rank(RankKernel rank, uint32_t* columns, Index* positions, size_t count) {
  uint32_t keys[kLongestRankedRow + kRankSlack];
  uint32_t ranks[kLongestRankedRow + kRankSlack];
  std::memcpy(keys, columns, count * sizeof(uint32_t));
  rank(keys, count, ranks);
  for (size_t k = 0; k < count; ++k) columns[ranks[k]] = keys[k];
  if (positions == nullptr) return;
  Index moved[kLongestRankedRow];
  for (size_t k = 0; k < count; ++k) moved[ranks[k]] = positions[k];
  std::copy_n(moved, count, positions);
}

template <class I>
struct Entries {
  I* columns;
  Index* positions;
};

template <class I>
void sort_by_digit(Entries<I> from, Entries<I> to, size_t count, unsigned shift, unsigned width) {
  std::array<Index, 1 << kWidestDigit> starts;
  const Index digits = Index{1} << width;
  std::fill_n(starts.begin(), digits, 0);
  for (size_t k = 0; k < count; ++k) ++starts[from.columns[k] >> shift & (digits - 1)];
  std::exclusive_scan(starts.begin(), starts.begin() + digits, starts.begin(), Index{0});
  for (size_t k = 0; k < count; ++k) {
    const Index at = starts[from.columns[k] >> shift & (digits - 1)]++;
    to.columns[at] = from.columns[k];
    if (from.positions != nullptr) to.positions[at] = from.positions[k];
  }
}

template <class I>
void radix_sort(Entries<I> row, size_t count, unsigned bits, Index* spare) {
  const unsigned passes = ceil_div(bits, std::min<unsigned>(std::bit_width(count), kWidestDigit));
  const unsigned width = ceil_div(bits, passes);
  Entries<I> from = row;
  Entries<I> to{reinterpret_cast<I*>(spare), row.positions != nullptr ? spare + count : nullptr};
  for (unsigned shift = 0; shift < bits; shift += width) {
    sort_by_digit(from, to, count, shift, width);
    std::swap(from, to);
  }
  if (from.columns == row.columns) return;
  std::copy_n(from.columns, count, row.columns);
  if (row.positions != nullptr) std::copy_n(from.positions, count, row.positions);
}

}  // namespace

RowSorter::RowSorter(Index longest, Index width)
    : column_bits_(std::bit_width(width)), spare_(2 * longest) {}

void RowSorter::sort(uint32_t* columns, Index* positions, size_t count) {
  if (count < 2) return;
  if (count <= kLongestRankedRow) return sort_by_rank(rank_, columns, positions, count);
  radix_sort<uint32_t>({columns, positions}, count, column_bits_, spare_.edit());
}

void RowSorter::sort(uint64_t* columns, Index* positions, size_t count) {
  if (std::is_sorted(columns, columns + count)) return;
  radix_sort<uint64_t>({columns, positions}, count, column_bits_, spare_.edit());
}

}  // namespace bitgb
