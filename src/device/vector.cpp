#include "device/vector.hpp"

#include "device/result.hpp"
#include "storage/convert.hpp"
#include "support/settings.hpp"

namespace bitgb::gpu {
namespace {

size_t bit_bytes(Index size) { return ceil_div(size, 32) * sizeof(uint32_t); }

const Device* device_of(const DeviceVector& vector) {
  if (vector.bits != nullptr) return vector.bits->block->device.get();
  return vector.values != nullptr ? vector.values->device.get() : nullptr;
}

Census fetch_census(const DeviceVector& vector) {
  Census census{};
  device_of(vector)->call(&Plugin::download, &census, census_in(vector.view.bits, vector.view.size),
                          sizeof census);
  return census;
}

bool is_reachable(const DeviceVector& vector, const Device& device) {
  const Device* holder = device_of(vector);
  return holder == nullptr || holder->shares_memory_with(device);
}

class VectorResult final : public Result {
 public:
  explicit VectorResult(DeviceVector vector) : value(std::move(vector)) {}
  ~VectorResult() override { withdraw(); }

  const DeviceVector value;

 private:
  Content download() const override { return download_vector(value); }
  Index entries() const override { return value.entries(); }
};

std::shared_ptr<const VectorResult> result_in(const Matrix& matrix) {
  return std::dynamic_pointer_cast<const VectorResult>(matrix.deferred());
}

class Mirror final : public Deferred, Cache {
 public:
  Mirror(Content original, DeviceVector copy)
      : original_(std::move(original)), copy_(std::move(copy)) {
    enlist();
  }
  ~Mirror() override { delist(); }

  Content evaluate() const override { return original_; }
  std::optional<DeviceVector> copy() const {
    const std::lock_guard lock(mutex_);
    return copy_;
  }

 private:
  bool evict() noexcept override { return std::exchange(copy_, std::nullopt).has_value(); }

  Content original_;
  std::optional<DeviceVector> copy_;
};

DeviceVector upload_vector(const DeviceRef& device, Content content) {
  const Index size = content.nrows();
  const Index entries = content.nvals();
  if (!is_real(*content.type)) {
    const bool truth = true;
    content = Content::iso_on(content.pattern, {&type_of(Kind::Bool), &truth}, content.by_col);
  }
  const Type& type = *content.type;
  if (entries == 0) return DeviceVector::empty(size, kind_of(type));

  // A bitmap or full vector is the same in memory by row and by column.
  content = entries == size ? as_full(std::move(content)) : as_bitmap(std::move(content));
  DeviceVector vector = DeviceVector::allocate(device, size, kind_of(type),
                                               entries == size ? Presence::All : Presence::Bits,
                                               content.iso ? Values::Iso : Values::Array);
  if (entries != size) {
    device->call(&Plugin::upload, vector.view.bits, content.pattern->bits(), bit_bytes(size));
    vector.bits->entries = entries;
  }
  if (content.iso) {
    vector.view.scalar = cell_of({&type, content.values.data()}, type);
  } else {
    device->call(&Plugin::upload, vector.view.values, content.values.data(), size * type.size);
  }
  return vector;
}

PatternRef download_pattern(const DeviceVector& vector) {
  const Index size = vector.view.size;
  if (vector.is_empty()) return Pattern::empty(1, size);
  if (vector.is_full()) return Pattern::full(1, size);
  auto words = Array<Word>::zeroed(words_for(size));
  device_of(vector)->call(&Plugin::download, words.edit(), vector.view.bits, bit_bytes(size));
  const Index entries = count_bits(words.data(), words.size());
  return Pattern::bitmap(1, size, std::move(words), entries);
}

}  // namespace

DeviceVector DeviceVector::empty(Index size, Kind kind) {
  return {{.size = static_cast<uint32_t>(size), .kind = kind}};
}

DeviceVector DeviceVector::full(Index size, Kind kind, Cell value) {
  return {{.size = static_cast<uint32_t>(size),
           .kind = kind,
           .presence = Presence::All,
           .scalar = value}};
}

DeviceVector DeviceVector::allocate(const DeviceRef& device, Index size, Kind kind,
                                    Presence presence, Values form, bool wants_zeros) {
  DeviceVector vector{{static_cast<uint32_t>(size), kind, presence, form}};
  if (presence == Presence::Bits) {
    vector.bits = bitgb::make_shared<Bits>(borrow(device, {bit_capacity(size), wants_zeros}),
                                           Bits::kUncounted);
    vector.view.bits = static_cast<uint32_t*>(vector.bits->block->raw.data);
  }
  if (form == Values::Array) {
    vector.values = borrow(device, {value_capacity(size, type_of(kind).size)});
    vector.view.values = vector.values->raw.data;
  }
  return vector;
}

DeviceVector DeviceVector::with_values(Values form, Kind kind, Cell scalar) const {
  return {{view.size, kind, view.presence, form, view.bits, nullptr, scalar, view.list}, bits};
}

void DeviceVector::note_list(const WordList& list) {
  view.list = {list.id, list_in(view.bits, view.size), list.count};
  bits->block->raw.dirty = list.count;
}

void DeviceVector::note_census() {
  static std::atomic<uint64_t> lists_made = 0;
  const Census census = fetch_census(*this);
  bits->entries = census.entries;
  if (census.words != 0 && census.words <= list_capacity(view.size)) {
    note_list({++lists_made, nullptr, census.words});
  }
}

uint32_t DeviceVector::entries() const {
  if (bits == nullptr) return is_full() ? view.size : 0;
  uint32_t count = bits->entries.load(std::memory_order_relaxed);
  if (count == Bits::kUncounted) {
    if (bits->has_census) {
      count = fetch_census(*this).entries;
    } else {
      bits->block->device->call(&Plugin::count, &view, &count);
    }
    bits->entries.store(count, std::memory_order_relaxed);
  }
  return count;
}

bool is_on_device(const Matrix& matrix) { return result_in(matrix) != nullptr; }

Content read_keeping_copy(const Matrix& matrix) {
  const auto result = result_in(matrix);
  Content content = matrix.read();
  if (result != nullptr) matrix.set_mirror(bitgb::make_shared<Mirror>(content, result->value));
  return content;
}

DeviceVector fetch_vector(const DeviceRef& device, const Matrix& vector) {
  if (const auto result = result_in(vector)) {
    if (is_reachable(result->value, *device)) return result->value;
  }
  if (const auto mirror = std::dynamic_pointer_cast<const Mirror>(vector.mirror())) {
    if (auto copy = mirror->copy(); copy && is_reachable(*copy, *device)) return *copy;
  }
  const Content content = vector.read();
  DeviceVector copy = upload_vector(device, content);
  // A program may write to an array that it gave us, through a pointer that it kept.
  if (!content.values.is_callers()) vector.set_mirror(bitgb::make_shared<Mirror>(content, copy));
  return copy;
}

Content download_vector(const DeviceVector& vector) {
  const Type& type = type_of(vector.view.kind);
  PatternRef pattern = download_pattern(vector);
  if (pattern->entries() == 0) return Content::empty(type, vector.view.size, 1, true);
  if (vector.is_iso())
    return Content::iso_on(std::move(pattern), {&type, &vector.view.scalar}, true);
  Buffer values = download(*device_of(vector), vector.view.values, vector.view.size * type.size);
  return with_iso_detected({&type, std::move(pattern), std::move(values), false, true});
}

void store_vector(Matrix& matrix, DeviceVector value) {
  // In blocking mode a call must report its own faults, so its result comes back at once.
  if (device_of(value) == nullptr) return matrix.store(download_vector(value));
  if (!settings().blocking) {
    return Result::publish(bitgb::make_shared<VectorResult>(std::move(value)), matrix);
  }
  const Content content = download_vector(value);
  auto mirror = bitgb::make_shared<Mirror>(content, std::move(value));
  matrix.store(content);
  if (!matrix.read().values.is_callers()) matrix.set_mirror(std::move(mirror));
}

bool change_in_place(Matrix& matrix, const DeviceVector& old, FunctionRef<void()> change) {
  constexpr long kOwnerAndCaller = 2;
  const auto owner = result_in(matrix);
  if (owner == nullptr || owner->value.values != old.values ||
      old.values.use_count() != kOwnerAndCaller || old.bits.use_count() > kOwnerAndCaller) {
    return false;
  }
  DeviceVector changed = old;
  if (old.bits != nullptr) {
    changed.bits = bitgb::make_shared<Bits>(old.bits->block, Bits::kUncounted);
    changed.bits->block->raw.dirty = kAnyWords;
    changed.view.list = {};
  }
  const auto result = bitgb::make_shared<VectorResult>(std::move(changed));
  change();
  Result::publish(result, matrix);
  return true;
}

}  // namespace bitgb::gpu
