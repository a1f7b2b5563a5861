#include "cpu/primitives/batch_multiply.hpp"

namespace bitgb {
namespace {

constexpr size_t kCachedBytesPerArray = size_t{8} << 10;
constexpr size_t kArrayAlignment = 64;

}  // namespace

size_t widest_value(const Product& product) {
  size_t widest = product.multiply->z_type->size;
  for (const Side side : {Side::Left, Side::Right}) {
    const auto [content, type] = factor_of(product, side);
    if (type != nullptr) widest = std::max({widest, type->size, content->type->size});
  }
  return widest;
}

size_t BatchMultiply::cached_terms(const Product& product) {
  return std::max<size_t>(kCachedBytesPerArray / std::max(widest_value(product), sizeof(float)), 1);
}

BatchMultiply::BatchMultiply(const Product& product, size_t capacity)
    : product_(product), capacity_(capacity) {
  const size_t widest = widest_value(product);
  // Only values of up to a word are copied or read in blocks, and so need the slack.
  const size_t slack = kSlack * std::min(widest, sizeof(Word));
  const size_t bytes =
      ceil_div(array_bytes(capacity, widest) + slack, kArrayAlignment) * kArrayAlignment;
  memory_ = Workspace(array_bytes(5, bytes), Workspace::Fill::Anything);
  std::byte* next = terms_ = memory_.as<std::byte>();
  for (const Side side : {Side::Left, Side::Right}) {
    const auto [content, type] = factor_of(product, side);
    Operand& made = operand(side);
    made.staged = next += bytes;
    made.converted = next += bytes;
    if (type == nullptr) continue;
    if (content->iso) {
      cast(made.converted, *type, content->value(0), *content->type);
      made.values = made.converted;
      made.constant_size = type->size;
    } else {
      made.stored = content->values.data();
      made.size = content->type->size;
      made.cast = cast_loop(*type, *content->type);
    }
  }
}

void BatchMultiply::multiply_into(void* terms, size_t count, const BinaryCoordinates* at) {
  if (count == 0) return;
  if (count > copies_) {
    for (const Operand& side : operands_) {
      const size_t size = side.constant_size;
      if (size != 0)
        fill_values(side.converted + copies_ * size, side.converted, count - copies_, size);
    }
    copies_ = count;
  }
  const size_t first = product_.swapped ? 1 : 0;
  (*product_.multiply)(terms, operands_[first].values, operands_[1 - first].values, count, at);
}

}  // namespace bitgb
