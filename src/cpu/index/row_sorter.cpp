// A short row is sorted by the ranks of its columns. A long one goes through a radix sort.
#include "cpu/index/row_sorter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "support/bits.hpp"

namespace bitgb {
namespace {

constexpr unsigned kWidestDigit = 11;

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
  if (count > RankSorter::kMostKeys)
    return radix_sort<uint32_t>({columns, positions}, count, column_bits_, spare_.edit());
  uint32_t keys[RankSorter::kMostKeys + RankSorter::kSlack];
  std::copy_n(columns, count, keys);
  ranks_.sort(keys, count, columns);
  if (positions == nullptr) return;
  Index moved[RankSorter::kMostKeys];
  for (size_t k = 0; k < count; ++k) moved[ranks_.place_of(k)] = positions[k];
  std::copy_n(moved, count, positions);
}

void RowSorter::sort(uint64_t* columns, Index* positions, size_t count) {
  if (std::is_sorted(columns, columns + count)) return;
  radix_sort<uint64_t>({columns, positions}, count, column_bits_, spare_.edit());
}

}  // namespace bitgb
