#include "cpu/primitives/term_batch.hpp"

#include "storage/values.hpp"

namespace bitgb {
namespace {

// Large user types get shorter batches, which stay in cache.
constexpr size_t kMostBytesPerArray = size_t{16} << 10;
constexpr size_t kArrayAlignment = 64;

size_t widest_value(const Factor& factor) {
  return factor.type == nullptr ? 1 : std::max(factor.type->size, factor.content->type->size);
}

}  // namespace

TermBatch::TermBatch(const Product& product) : product_(product) {
  left_.factor = factor_of(product, Side::Left);
  right_.factor = factor_of(product, Side::Right);
  const size_t widest = std::max(
      {widest_value(left_.factor), widest_value(right_.factor), product.multiply->z_type->size});
  capacity_ = std::clamp<size_t>(kMostBytesPerArray / widest, 1, kMostTerms);
  const size_t bytes = ceil_div(capacity_ * widest, kArrayAlignment) * kArrayAlignment;
  memory_ = Workspace(array_bytes(4, bytes), Workspace::Fill::Anything);
  uncast_ = memory_.as<std::byte>();
  results_ = uncast_ + bytes;
  prepare(left_, uncast_ + 2 * bytes);
  prepare(right_, uncast_ + 3 * bytes);
}

void TermBatch::prepare(Operand& side, std::byte* values) const {
  const auto [content, type] = side.factor;
  side.values = type != nullptr ? values : nullptr;
  if (type == nullptr || !content->iso) return;
  cast(uncast_, *type, content->value(0), *content->type);
  fill_values(values, uncast_, capacity_, type->size);
}

void TermBatch::gather(Operand& side) const {
  if (side.factor.is_constant()) return;
  const auto [content, type] = side.factor;
  const bool needs_cast = type != content->type;
  gather_values(needs_cast ? uncast_ : side.values, content->values.data(), side.positions.data(),
                size_, content->type->size);
  if (needs_cast) cast(side.values, *type, uncast_, *content->type, size_);
}

const std::byte* TermBatch::multiply() {
  if (size_ == 0) return results_;
  gather(left_);
  gather(right_);
  if (product_.swapped) {
    const BinaryCoordinates at{{cols_.data(), inners_.data()}, {inners_.data(), rows_.data()}};
    (*product_.multiply)(results_, right_.values, left_.values, size_, &at);
  } else {
    const BinaryCoordinates at{{rows_.data(), inners_.data()}, {inners_.data(), cols_.data()}};
    (*product_.multiply)(results_, left_.values, right_.values, size_, &at);
  }
  size_ = 0;
  return results_;
}

}  // namespace bitgb
