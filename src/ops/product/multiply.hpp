// The routes of a product. Each gives a result of the monoid's type, held by row, and all but
// multiply() take the left operand held by row.
#pragma once

#include "cpu/product.hpp"
#include "ops/write_back.hpp"

namespace bitgb {

struct ProductResult {
  Content content;
  Masked masked;  // whether the product's mask has been applied
  // If not null, stands for the content, or for its transpose if the product is swapped.
  std::shared_ptr<const Deferred> deferred{};
  bool accumulated = false;  // into `sums`, and so there is no content
};

// Any product: picks one of the routes below, or the CSR path. `operation` names it in the trace.
// With `may_defer`, a counting product is planned and packed, and the rest may be left
// until the result is read, or is summed by the fused kernel.
// `sums` is a full vector of the monoid's type, to which a product of one row and no mask may be
// added in place.
ProductResult multiply(const Product& product, const char* operation, bool may_defer = false,
                       Matrix* sums = nullptr);

// The right operand is a structure for which can_tile holds, and the left has one row.
ProductResult multiply_vector(const Product& product, const char* operation, Matrix* sums);
// The same for any number of rows, one at a time.
ProductResult multiply_vectors(const Product& product, const char* operation);
// Both operands are structures, and the terms of an entry are all the same.
ProductResult multiply_patterns(const Product& product, const char* operation, bool may_defer);
bool is_pattern_product(const Product& product);

}  // namespace bitgb
