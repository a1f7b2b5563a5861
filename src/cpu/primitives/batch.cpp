#include "cpu/primitives/batch.hpp"

#include <algorithm>
#include <cstring>

#include "storage/values.hpp"

namespace bitgb {

size_t batch_capacity(std::initializer_list<const Type*> types) {
  size_t largest = 1;
  for (const Type* type : types) {
    if (type != nullptr) largest = std::max(largest, type->size);
  }
  return std::max<size_t>(static_cast<uint32_t>(kBatchBytes) / largest, 1);
}

Reader::Reader(ValueArray from, const Type* as)
    : from_(from),
      as_(as),
      cast_(as != nullptr && as != from.type ? cast_loop(*as, *from.type) : nullptr),
      gathered_(as != nullptr ? from.type : nullptr),
      converted_(as) {}

const void* Reader::repeated(size_t n) {
  if (n > repeats_) {
    const void* value = from_.data;
    if (cast_ != nullptr) {
      cast_(gathered_.data(), value, 1);
      value = gathered_.data();
    }
    fill_values(converted_.data(), value, n, as_->size);
    repeats_ = n;
  }
  return converted_.data();
}

const void* Reader::read(Places places, size_t n, void* into) {
  if (as_ == nullptr) return nullptr;
  if (from_.iso) return repeated(n);
  const size_t size = from_.type->size;
  const void* values = static_cast<const std::byte*>(from_.data) + places.first * size;
  if (places.list != nullptr) {
    void* gathered = cast_ == nullptr && into != nullptr ? into : gathered_.data();
    gather_values(gathered, from_.data, places.list, n, size);
    values = gathered;
  }
  if (cast_ == nullptr) return values;
  void* converted = into != nullptr ? into : converted_.data();
  cast_(converted, values, n);
  return converted;
}

Writer::Writer(void* to, const Type& type, const Type& from)
    : to_(static_cast<std::byte*>(to)),
      size_(type.size),
      cast_(&type != &from ? cast_loop(type, from) : nullptr),
      computed_(&from),
      converted_(&type) {}

void* Writer::target(Places places) {
  return places.list == nullptr && cast_ == nullptr ? to_ + places.first * size_ : computed_.data();
}

void Writer::write(Places places, const void* values, size_t n) {
  void* run = places.list == nullptr ? to_ + places.first * size_ : nullptr;
  if (cast_ != nullptr) {
    void* converted = run != nullptr ? run : converted_.data();
    cast_(converted, values, n);
    values = converted;
  }
  if (run == nullptr) {
    scatter_values(to_, values, places.list, n, size_);
  } else if (run != values) {
    std::memcpy(run, values, n * size_);
  }
}

Combiner::Combiner(const BinaryOp& op, ValueArray x, ValueArray y, void* z, const Type& z_type)
    : op_(op),
      capacity_(batch_capacity({x.type, y.type, &z_type, op.x_type, op.y_type, op.z_type})),
      x_(x, op.reads_x ? op.x_type : nullptr),
      y_(y, op.reads_y ? op.y_type : nullptr),
      z_(z, z_type, *op.z_type) {}

void Combiner::run(Places x, Places y, Places z, size_t n, const BinaryCoordinates* at) {
  if (n == 0) return;
  void* target = z_.target(z);
  op_(target, x_.read(x, n), y_.read(y, n), n, at);
  z_.write(z, target, n);
}

Buffer cast_value(const Type& to, ScalarRef value) {
  Buffer buffer(to.size);
  cast(buffer.edit(), to, value.value, *value.type);
  return buffer;
}

}  // namespace bitgb
