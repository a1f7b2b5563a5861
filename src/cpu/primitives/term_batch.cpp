#include "cpu/primitives/term_batch.hpp"

namespace bitgb {

TermBatch::TermBatch(const Product& product)
    : product_(product),
      arrays_(product, std::min(BatchMultiply::cached_terms(product), kMostTerms)) {}

const std::byte* TermBatch::multiply() {
  const size_t count = std::exchange(size_, 0);
  arrays_.take(Side::Left, left_positions_.data(), count);
  arrays_.take(Side::Right, right_positions_.data(), count);
  const BinaryCoordinates at = coordinates_of(product_, rows_.data(), inners_.data(), cols_.data());
  return arrays_.multiply(count, &at);
}

}  // namespace bitgb
