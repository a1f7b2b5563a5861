#include "cpu/spgemm/masked.hpp"

#include "storage/filter.hpp"
#include "storage/views.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"

namespace bitgb::spgemm {

CsrArrays plain_csr(const PatternRef& pattern) {
  return sparse_pattern(pattern)->compressed().with_width(false).with_hyper(false, pattern->rows());
}

MaskedPatterns::MaskedPatterns(const PatternProduct& product)
    : inner(product.left->cols()), cols(product.mask.pattern->cols()) {
  arrays[0] = plain_csr(product.left);
  arrays[1] = product.right == product.left ? arrays[0] : plain_csr(product.right);
  arrays[2] = product.mask.pattern == product.left
                  ? arrays[0]
                  : sparse_pattern(product.mask.pattern)->compressed().with_width(false);
  left = arrays[0].view<uint32_t>();
  right = arrays[1].view<uint32_t>();
  mask = arrays[2].view<uint32_t>();
}

Content nonzero_counts(const PatternProduct& product, Array<uint32_t> counts) {
  const Index size = counts.size();
  Array<Word> nonzero(words_for(size));
  parallel_ranges(size, size / 8,
                  [bits = nonzero.edit(), count = counts.data()](Index begin, Index end) {
                    for (Index first = begin; first < end; first += 64) {
                      uint8_t flags[64] = {};
                      const Index length = std::min<Index>(64, end - first);
                      for (Index at = 0; at < length; ++at)
                        flags[at] = count[first + at] != 0 ? 1 : 0;
                      bits[first / 64] = word_of_flags(flags);
                    }
                  });
  const PatternRef places = sparse_pattern(product.mask.pattern);
  const Filter filter(places, std::move(nonzero));
  if (product.tally == Tally::Exists) return {nullptr, filter.pattern(), {}};
  return filter({&builtin_type(TypeCode::UInt32), places, std::move(counts).buffer()});
}

}  // namespace bitgb::spgemm
