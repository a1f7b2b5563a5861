// Under the built-in LT or GT, each value becomes an unsigned key of the same order. A short row is
// then sorted by the ranks of its keys, and a long one by their digits. Any other comparison takes
// a merge sort, which stays in bounds whatever the comparison answers.
#include "cpu/index/value_sorter.hpp"

#include <cmath>
#include <cstring>
#include <numeric>

#include "algebra/builtin.hpp"
#include "cpu/index/row_sorter.hpp"
#include "storage/values.hpp"

namespace bitgb {
namespace {

// Up to here, comparing all pairs with no branch beats a radix sort.
constexpr Index kMostRankedKeys = 24;
constexpr uint64_t kSignBit = uint64_t{1} << 63;

void sort_by_ranks(const uint64_t* keys, Extent row, Index* positions) {
  for (Index k = 0; k < row.size(); ++k) {
    Index rank = 0;
    for (Index other = 0; other < row.size(); ++other)
      rank += Index{keys[other] < keys[k]} + (Index{keys[other] == keys[k]} & Index{other < k});
    positions[rank] = row.begin + k;
  }
}

// Only the digits in which the keys differ are sorted.
void sort_by_digits(std::span<uint64_t> keys, Index* positions) {
  const auto [least, most] = std::ranges::minmax(keys);
  if (least == most) return;
  uint64_t differing = 0;
  for (const uint64_t key : keys) differing |= key - least;
  const int shift = std::countr_zero(differing);
  for (uint64_t& key : keys) key = (key - least) >> shift;
  RowSorter(keys.size(), (most - least) >> shift).sort(keys.data(), positions, keys.size());
}

}  // namespace

ValueSorter::ValueSorter(const Content& values, const BinaryOp& less)
    : values_(values),
      less_(less),
      rises_(&less == builtin::kBinaryOps.find(builtin::Binary::LT, values.type->code)),
      falls_(&less == builtin::kBinaryOps.find(builtin::Binary::GT, values.type->code)) {}

void ValueSorter::sort(Extent row, Index* positions, Index* scratch) const {
  std::iota(positions, positions + row.size(), row.begin);
  if (values_.iso || row.size() < 2) return;
  if (!rises_ && !falls_) return merge_sort(positions, scratch, row.size());
  write_keys(row, scratch);
  if (row.size() <= kMostRankedKeys) return sort_by_ranks(scratch, row, positions);
  sort_by_digits({scratch, row.size()}, positions);
}

// The two zeros get one key, and NaN comes last in either direction.
void ValueSorter::write_keys(Extent row, uint64_t* keys) const {
  const Type& type = *values_.type;
  const bool is_float = type.code == TypeCode::FP32 || type.code == TypeCode::FP64;
  const bool is_unsigned = type.code == TypeCode::UInt64;  // the other integers fit in INT64
  const TypeCode wide = is_float      ? TypeCode::FP64
                        : is_unsigned ? TypeCode::UInt64
                                      : TypeCode::Int64;
  cast(keys, builtin_type(wide), values_.value(row.begin), type, row.size());
  const uint64_t flipped = (is_unsigned ? 0 : kSignBit) ^ (falls_ ? UINT64_MAX : 0);
  for (Index k = 0; k < row.size(); ++k) {
    uint64_t bits = 0;
    std::memcpy(&bits, keys + k, sizeof bits);
    const bool is_nan = is_float && std::isnan(std::bit_cast<double>(bits));
    if (is_float && bits >= kSignBit) bits = kSignBit - bits;  // to two's complement
    keys[k] = is_nan ? UINT64_MAX : bits ^ flipped;
  }
}

void ValueSorter::merge_sort(Index* positions, Index* spare, Index count) const {
  if (count < 2) return;
  const Index half = count / 2;
  merge_sort(positions, spare, half);
  merge_sort(positions + half, spare + half, count - half);
  std::merge(positions, positions + half, positions + half, positions + count, spare,
             [&](Index x, Index y) {
               bool before = false;
               less_(&before, values_.value(x), values_.value(y), 1);
               return before;
             });
  std::copy_n(spare, count, positions);
}

}  // namespace bitgb
