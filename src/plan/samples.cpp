#include "plan/samples.hpp"

#include "storage/reformat.hpp"

namespace bitgb {
namespace {

// Degrees may be skewed, so edges take the most samples.
constexpr Index kEdgeSamples = 256;
constexpr Index kLeastEdgeSamples = 64;
constexpr Index kEntriesPerSample = 16;
constexpr Index kClusterSamples = 32;
constexpr Index kProbedRows = 32;
// A row with no hit this far is taken to have none.
constexpr Index kLongestProbe = 512;

bool has_plain_rows(const Pattern& pattern) {
  return !pattern.is_tiles_only() && !pattern.is_hyper();
}

// One of the set bits, each about as likely as another over the seeds.
unsigned some_bit(Word bits, Index seed) {
  constexpr Word kGoldenRatio = 0x9e3779b97f4a7c15;
  for (Index skipped = (seed * kGoldenRatio >> 32) % count_bits(bits); skipped != 0; --skipped)
    bits &= bits - 1;
  return std::countr_zero(bits);
}

}  // namespace

double estimate_terms(const Pattern& left, const Pattern& right, Index samples) {
  const auto has_rows = [](const Pattern& of) { return of.is_sparse() && !of.is_tiles_only(); };
  const Index entries = left.entries();
  if (!has_rows(left) || !has_rows(right) || entries <= 1)
    return static_cast<double>(entries) * right.entries() / right.rows();
  samples = std::min(samples, entries);
  const double step = static_cast<double>(entries) / samples;
  constexpr unsigned kFractionBits = 8;
  const Index stride = (entries << kFractionBits) / samples;
  return step * left.compressed().visit([&](auto from) {
    return right.compressed().visit([&](auto to) {
      Index terms = 0;
      // In fixed point, since a conversion for each sample would cost more than its look-up.
      for (Index k = 0, at = stride / 2; k < samples; ++k, at += stride)
        terms += to.find_row(from.columns[at >> kFractionBits]).size();
      return terms;
    });
  });
}

Index edges_of_frontier(const Pattern& matrix, const Pattern* by_source, const Pattern& x) {
  // Each sample may miss the cache, so they stay a small share of what the product will read.
  const Index samples =
      std::clamp(x.entries() / kEntriesPerSample, kLeastEdgeSamples, kEdgeSamples);
  return static_cast<Index>(by_source != nullptr
                                ? estimate_terms(x, *by_source, samples)
                                : static_cast<double>(matrix.entries()) * x.entries() / x.cols());
}

double share_leading_a_tile_row(const Pattern& x, unsigned size) {
  if (x.is_full()) return 1.0 / size;
  const unsigned shift = std::countr_zero(size);
  // The first entry always leads its group, which also keeps an empty sample from dividing by zero.
  Index leaders = 1;
  Index seen = 1;
  if (x.is_sparse()) {
    x.compressed().visit([&](auto frontier) {
      // An odd step keeps out of phase with the groups.
      const Index step = x.entries() / kClusterSamples | 1;
      for (Index at = 1; at < x.entries(); at += step, ++seen)
        leaders += frontier.columns[at] >> shift != frontier.columns[at - 1] >> shift ? 1 : 0;
    });
  } else {
    const Index words = words_for(x.cols());
    const Index step = std::min(words, x.entries()) / kClusterSamples | 1;
    const Word group_starts = kAllBits / low_bits(size);
    for (Index word = 0; word < words; word += step) {
      Word bits = x.bits()[word];
      if (bits == 0) continue;
      seen += count_bits(bits);
      for (unsigned by = 1; by < size; by *= 2) bits |= bits >> by;
      leaders += count_bits(bits & group_starts);
    }
  }
  return static_cast<double>(leaders) / static_cast<double>(seen);
}

std::optional<double> entries_read_before_a_hit(const Pattern& by_target, const Pattern& x,
                                                RowMask mask) {
  if (x.is_full() || !has_plain_rows(by_target)) return std::nullopt;
  const PatternRef spread = x.is_sparse() ? bitmap_pattern(x) : nullptr;
  const Word* present = (spread != nullptr ? *spread : x).bits();
  const Index words = words_for(by_target.rows());
  Index probed = 0;
  Index read = 0;
  by_target.compressed().visit([&](auto rows) {
    for (Index word = 0; word < words; word += ceil_div(words, kProbedRows)) {
      const Word allowed = mask.allowed(word, by_target.rows());
      if (allowed == 0) continue;
      // Not the first row: one that follows visited rows tends to border on the frontier.
      const auto columns = rows.columns_of(rows.extent(64 * word + some_bit(allowed, word)));
      const auto head = columns.first(std::min(columns.size(), kLongestProbe));
      const auto hit = std::ranges::find_if(head, [=](Index k) { return test_bit(present, k); });
      // A word stands for all the rows that it allows.
      read += count_bits(allowed) * (hit != head.end() ? hit - head.begin() + 1 : columns.size());
      probed += count_bits(allowed);
    }
  });
  if (probed == 0) return std::nullopt;
  return static_cast<double>(read) / static_cast<double>(probed);
}

}  // namespace bitgb
