// The product of two full iso matrices: every entry is one term, added to itself once for each
// inner index. That takes constant time, whatever the dimensions.
#include "cpu/primitives/term_batch.hpp"
#include "cpu/spgemm/kernels.hpp"

namespace bitgb::spgemm {

Content uniform(const Product& product) {
  TermBatch batch(product);
  batch.add({});
  const Type& type = product.add->type();
  Buffer sum(type.size);
  const Index count = product.inner();
  repeat(*product.add, sum.edit(), batch.multiply(), &count, 1);
  const PatternMask& mask = product.mask;
  const Index rows = product.rows();
  const Index cols = product.cols();
  if (!mask.complement) return {&type, mask ? mask.pattern : Pattern::full(rows, cols), sum, true};
  Array<Word> bits = allowed_cells(mask, rows, cols);
  return {&type,
          Pattern::bitmap(rows, cols, std::move(bits), rows * cols - mask.pattern->entries()), sum,
          true};
}

}  // namespace bitgb::spgemm
