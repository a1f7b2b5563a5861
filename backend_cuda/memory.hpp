// Owners of device memory inside the plug-in. Release is ordered on the stream, so an array may
// go out of scope while a kernel that uses it is still queued.
#pragma once

#include <utility>

#include "platform.hpp"

namespace bitgb::gpu {

template <class T>
class DeviceArray {
 public:
  DeviceArray() = default;
  // Uninitialised, and null if count is 0.
  explicit DeviceArray(size_t count)
      : data_(count != 0 ? static_cast<T*>(platform::allocate(count * sizeof(T))) : nullptr) {}
  static DeviceArray zeroed(size_t count) {
    DeviceArray array(count);
    if (count != 0) platform::zero(array.data_, count * sizeof(T));
    return array;
  }
  static DeviceArray adopt(T* block) noexcept {
    DeviceArray array;
    array.data_ = block;
    return array;
  }

  DeviceArray(DeviceArray&& other) noexcept : data_(other.release()) {}
  DeviceArray& operator=(DeviceArray&& other) noexcept {
    std::swap(data_, other.data_);
    return *this;
  }
  ~DeviceArray() {
    if (data_ != nullptr) platform::release(data_);
  }

  T* get() const { return data_; }
  T* release() noexcept { return std::exchange(data_, nullptr); }

  // Waits for the stream.
  T fetch(size_t at) const {
    T value;
    platform::download(&value, data_ + at, sizeof(T));
    return value;
  }

 private:
  T* data_ = nullptr;
};

constexpr uint64_t ceil_div(uint64_t count, uint64_t size) { return (count + size - 1) / size; }

// The 32-bit words that hold the bits of so many tiles.
constexpr size_t tile_words(uint32_t size, uint64_t count) {
  return size == 1 ? 0 : ceil_div(count * size * size, 32);
}

struct OwnedTiles {
  // With its offsets uninitialised and its bits zero.
  OwnedTiles(uint32_t size, uint32_t rows, uint32_t cols, uint32_t count)
      : offsets(ceil_div(rows, size) + 1),
        columns(count),
        bits(DeviceArray<uint32_t>::zeroed(tile_words(size, count))),
        view{size, rows, cols, count, offsets.get(), columns.get(), bits.get()} {}

  Tiles release() noexcept {
    return {view.size,         view.rows,         view.cols,     view.count,
            offsets.release(), columns.release(), bits.release()};
  }

  DeviceArray<uint32_t> offsets;
  DeviceArray<uint32_t> columns;
  DeviceArray<uint32_t> bits;
  Tiles view;
};

struct OwnedProduct {
  BmmResult view() const { return {pattern.view, entries, counts.get()}; }
  BmmResult release() noexcept { return {pattern.release(), entries, counts.release()}; }

  OwnedTiles pattern;
  uint32_t entries;
  DeviceArray<uint32_t> counts;
};

// Items to sort, by the keys of their tiles.
struct OwnedPairs {
  explicit OwnedPairs(uint32_t length) : keys(length), values(length), count(length) {}
  platform::Pairs view() const { return {keys.get(), values.get()}; }

  DeviceArray<uint64_t> keys;
  DeviceArray<uint32_t> values;
  uint32_t count;
};

struct OwnedSchedule {
  Schedule release() noexcept {
    pieces.release();
    return view;
  }

  DeviceArray<Piece> pieces;
  Schedule view;
};

}  // namespace bitgb::gpu
