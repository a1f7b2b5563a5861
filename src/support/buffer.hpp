// Arrays that are shared when copied, and copied when a sharer writes.
#pragma once

#include <atomic>
#include <cstddef>
#include <span>
#include <utility>

#include "support/memory.hpp"

namespace bitgb {

class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t bytes);  // uninitialised
  static Buffer zeroed(size_t bytes);
  static Buffer copy_of(const void* data, size_t bytes, int arena = 0);
  // A caller's array, never written or freed here. Nothing may be read past its end.
  static Buffer borrow(const void* data, size_t bytes, int arena = 0);
  // Takes over a borrowed array, for all sharers: it is now ours to write and to free. Adopting
  // in two steps lets an import fail at any point and leave the caller its arrays.
  void adopt() const noexcept;

  Buffer(const Buffer& other) noexcept : block_(other.block_) {
    if (block_ != nullptr) block_->owners.fetch_add(1, std::memory_order_relaxed);
  }
  Buffer(Buffer&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
  // Not one operator by value: in a template, clang 14 never destroys the argument of `x = {}`.
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer taken(std::move(other));
    std::swap(block_, taken.block_);
    return *this;
  }
  Buffer& operator=(const Buffer& other) noexcept { return *this = Buffer(other); }
  ~Buffer() {
    if (block_ != nullptr) let_go();
  }

  size_t size() const { return block_ != nullptr ? block_->bytes : 0; }
  const std::byte* data() const { return block_ != nullptr ? block_->data : nullptr; }
  // Copies the bytes first if they are shared or borrowed. Call it outside loops and threads.
  std::byte* edit() {
    if (block_ == nullptr) return nullptr;
    if (!is_exclusive()) unshare();
    return block_->data;
  }
  template <class T>
  const T* as() const {
    return reinterpret_cast<const T*>(data());
  }
  template <class T>
  T* edit_as() {
    return reinterpret_cast<T*>(edit());
  }

  bool is_borrowed() const { return block_ != nullptr && block_->kind == Kind::Borrowed; }
  // Borrowed or adopted: the program may have kept the address, and expects it back.
  bool is_callers() const { return block_ != nullptr && block_->kind >= Kind::Adopted; }
  int arena() const { return block_ != nullptr ? block_->arena : 0; }
  // Whether edit() would write in place.
  bool is_exclusive() const {
    return block_ != nullptr && !is_borrowed() &&
           block_->owners.load(std::memory_order_acquire) == 1;
  }
  bool same_as(const Buffer& other) const { return block_ == other.block_; }

  // Keeps the first bytes of a buffer that is still being filled. Its data may move.
  void truncate(size_t bytes) noexcept;
  // Lengthens such a buffer, in place where the allocator can. On failure it is as it was.
  void extend(size_t bytes);

  // Handing over to a caller takes two steps too: the first may copy, the second cannot fail.
  // The caller will free the array in that arena.
  void prepare_release(int arena);
  [[nodiscard]] void* release() noexcept;

 private:
  enum class Kind : uint8_t { Inline, Separate, Adopted, Borrowed };
  struct alignas(16) Block {
    std::atomic<uint32_t> owners;
    Kind kind;
    uint8_t arena;  // of the data; the block itself is in arena 0
    std::byte* data;
    size_t bytes;
  };

  Buffer(Kind kind, size_t inline_bytes);
  static Buffer separate(size_t bytes, int arena);
  Buffer&& holding(void* data, size_t bytes, Kind kind, int arena) &&;
  // Whether the data goes back by deallocate_array.
  bool is_own_array() const { return block_->kind == Kind::Separate && arena() == 0; }
  bool can_reallocate() const { return is_exclusive() && is_own_array(); }
  void set_size(size_t bytes) noexcept;
  void fill_from(const void* data);
  void unshare();
  void let_go() noexcept;

  Block* block_ = nullptr;
};

// A Buffer of plain values of one type.
template <class T>
class Array {
 public:
  Array() = default;
  explicit Array(Index count) : buffer_(array_bytes(count, sizeof(T))) {}  // uninitialised
  explicit Array(Buffer buffer) : buffer_(std::move(buffer)) {}
  static Array zeroed(Index count) { return Array(Buffer::zeroed(array_bytes(count, sizeof(T)))); }

  size_t size() const { return buffer_.size() / sizeof(T); }
  const T* data() const { return buffer_.as<T>(); }
  T* edit() { return buffer_.edit_as<T>(); }
  const T& operator[](size_t at) const { return data()[at]; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size(); }
  void truncate(size_t count) noexcept { buffer_.truncate(count * sizeof(T)); }

  const Buffer& buffer() const& { return buffer_; }
  Buffer buffer() && { return std::move(buffer_); }

 private:
  Buffer buffer_;
};

}  // namespace bitgb
