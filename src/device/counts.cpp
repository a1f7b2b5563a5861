#include "device/counts.hpp"

#include "device/matrix.hpp"
#include "storage/convert.hpp"

namespace bitgb::gpu {

std::shared_ptr<const Counts> Counts::in(const Matrix& matrix) {
  return std::dynamic_pointer_cast<const Counts>(matrix.deferred());
}

void Counts::store(Matrix& matrix, Value counted) {
  if (counted.made->raw.entries == 0) return matrix.clear();
  publish(bitgb::make_shared<Counts>(std::move(counted)), matrix);
}

Tiles Counts::tiles(bool of_transpose) const {
  const Held<BmmResult>& made = *value.made;
  if (of_transpose == value.transposed) return made.raw.pattern;
  const auto transpose = [&] {
    auto flipped = bitgb::make_shared<Held<Tiles>>(made.device);
    made.device->call(&Plugin::transpose, &made.raw.pattern, &flipped->raw);
    return flipped;
  };
  return transpose_.get(transpose)->raw;
}

Content Counts::download() const {
  Content counts = download_product(*value.made->device, value.made->raw);
  counts.by_col = value.transposed;
  return as_type(std::move(counts), type_of(value.kind));
}

Content download_product(const Device& device, const BmmResult& made) {
  const size_t bytes = made.counts != nullptr ? sizeof(uint32_t) * made.entries : 0;
  return {&type_of(Kind::UInt32), download_pattern(device, made.pattern, made.entries),
          download(device, made.counts, bytes)};
}

}  // namespace bitgb::gpu
