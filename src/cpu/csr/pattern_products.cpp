// Products of patterns. Their own kernels take 32-bit rows and dense arrays; whatever does not
// suit them is a product of ones.
#include <numeric>

#include "cpu/csr/lines.hpp"
#include "cpu/csr/pattern_counts.hpp"
#include "cpu/csr/products.hpp"
#include "cpu/csr/row_union.hpp"
#include "cpu/elementwise/filter.hpp"
#include "storage/convert.hpp"
#include "storage/views.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"

namespace bitgb::csr {
namespace {

// Testing a count is so much cheaper than a term of a product.
constexpr Index kCountsPerUnitOfWork = 8;

PatternProduct product_of_ones(const PatternRef& left, const PatternRef& right, bool right_by_col,
                               const PatternMask& mask, Tally tally) {
  const Index one = 1;
  const ScalarRef value{&builtin_type(TypeCode::UInt64), &one};
  const Product product{
      Content::iso_on(left, value, false), Content::iso_on(right, value, right_by_col), mask,
      builtin_monoid(tally == Tally::Count ? Opcode::Plus : Opcode::Any, TypeCode::UInt64),
      builtin_binary_op(Opcode::Pair, TypeCode::UInt64)};
  Content result = as_sparse(right_by_col ? dot(product) : gustavson(product));
  if (tally == Tally::Exists) return {result.pattern, {}};
  result = without_iso(std::move(result));
  return {result.pattern, result.values, TypeCode::UInt64};
}

bool suits_narrow_rows(const Pattern& pattern) {
  return !pattern.is_full() && pattern.entries() != 0 && pattern.entries() <= kNarrowLimit &&
         suits_dense_array(pattern.rows(), pattern) && suits_dense_array(pattern.cols(), pattern);
}

Rows narrow_rows(const PatternRef& pattern) {
  return sparse_pattern(pattern)->compressed().with_width(false).with_hyper(false, pattern->rows());
}

// A bit for each count that is not zero.
Array<Word> nonzero_bits(const uint32_t* counts, Index size) {
  Array<Word> nonzero(words_for(size));
  Word* bits = nonzero.edit();
  parallel_ranges(size, size / kCountsPerUnitOfWork, [&](Index begin, Index end) {
    for (Index first = begin; first < end; first += 64) {
      uint8_t flags[64] = {};
      const Index length = std::min<Index>(64, end - first);
      for (Index at = 0; at < length; ++at) flags[at] = counts[first + at] != 0 ? 1 : 0;
      bits[first / 64] = word_of_flags(flags);
    }
  });
  return nonzero;
}

bool all_suit_narrow_rows(const Pattern& left, const Pattern& right, const Pattern& mask) {
  return suits_narrow_rows(left) && suits_narrow_rows(right) && suits_narrow_rows(mask);
}

// Calls use(the three patterns as narrow rows).
template <class Use>
auto with_narrow_rows(const PatternRef& left, const PatternRef& right, const PatternRef& mask,
                      const Use& use) {
  const Rows left_rows = narrow_rows(left);
  const Rows right_rows = right == left ? left_rows : narrow_rows(right);
  const Rows mask_rows =
      mask == left ? left_rows : sparse_pattern(mask)->compressed().with_width(false);
  return use(MaskedPatterns{left_rows.view<uint32_t>(), right_rows.view<uint32_t>(),
                            mask_rows.view<uint32_t>(), left->cols(), mask->cols()});
}

PatternProduct masked_product(const PatternRef& left, const PatternRef& right, bool right_by_col,
                              const PatternRef& mask, Tally tally) {
  if (!all_suit_narrow_rows(*left, *right, *mask)) {
    return product_of_ones(left, right, right_by_col, {mask}, tally);
  }
  Array<uint32_t> counts(mask->entries());
  with_narrow_rows(left, right, mask, [&](const MaskedPatterns& patterns) {
    (right_by_col ? count_by_dots : count_by_rows)(patterns, counts.edit());
  });
  const PatternRef places = sparse_pattern(mask);
  const Filter nonzero(places, nonzero_bits(counts.data(), mask->entries()));
  if (tally == Tally::Exists) return {nonzero.pattern(), {}};
  Content kept = nonzero({&builtin_type(TypeCode::UInt32), places, std::move(counts).buffer()});
  return {std::move(kept.pattern), std::move(kept.values)};
}

}  // namespace

PatternProduct gustavson(const PatternRef& left, const PatternRef& right, const PatternMask& mask,
                         Tally tally) {
  if (mask.is_positive()) return masked_product(left, right, false, mask.pattern, tally);
  if (tally == Tally::Count || left->is_full() || !suits_narrow_rows(*right) ||
      (mask && mask.pattern->is_full())) {
    return product_of_ones(left, right, false, mask, tally);
  }
  const PatternRef rows = Pattern::sparse(right->rows(), right->cols(), narrow_rows(right));
  return {unite_rows(*left, *rows, mask), {}};
}

PatternProduct dot(const PatternRef& left, const PatternRef& right_columns, const PatternRef& mask,
                   Tally tally) {
  return masked_product(left, right_columns, true, mask, tally);
}

Index sum_of_dots(const PatternRef& left, const PatternRef& right_columns, const PatternRef& mask) {
  if (all_suit_narrow_rows(*left, *right_columns, *mask))
    return with_narrow_rows(left, right_columns, mask, sum_by_dots);
  const PatternProduct product = product_of_ones(left, right_columns, true, {mask}, Tally::Count);
  const auto* counts = product.counts.as<Index>();
  return std::accumulate(counts, counts + product.pattern->entries(), Index{0});
}

}  // namespace bitgb::csr
