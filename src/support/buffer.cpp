#include "support/buffer.hpp"

#include <cstring>

#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Up to this size the bytes follow the header in one allocation. Larger arrays stand alone, so
// that they can be handed to a caller without a copy.
constexpr size_t kInlineBytes = 2048;
// Copying this many bytes costs about as much as one entry of a product.
constexpr size_t kBytesPerUnitOfWork = 16;

}  // namespace

Buffer::Buffer(Kind kind, size_t inline_bytes) {
  auto* memory = static_cast<std::byte*>(allocate(sizeof(Block) + inline_bytes));
  block_ = new (memory) Block{{1}, kind, memory + sizeof(Block), inline_bytes};
}

Buffer Buffer::separate(size_t bytes, void* (*obtain)(size_t)) {
  Buffer buffer(Kind::Inline, 0);
  buffer.block_->data = static_cast<std::byte*>(obtain(bytes));
  buffer.block_->bytes = bytes;
  buffer.block_->kind = Kind::Separate;
  return buffer;
}

Buffer::Buffer(size_t bytes)
    : Buffer(bytes <= kInlineBytes ? Buffer(Kind::Inline, bytes) : separate(bytes, allocate)) {}

Buffer Buffer::zeroed(size_t bytes) {
  if (bytes > kInlineBytes) return separate(bytes, allocate_zeroed);
  Buffer buffer(Kind::Inline, bytes);
  std::memset(buffer.block_->data, 0, bytes);
  return buffer;
}

Buffer Buffer::copy_of(const void* data, size_t bytes) {
  Buffer buffer(bytes);
  parallel_ranges(bytes, bytes / kBytesPerUnitOfWork, [&](Index begin, Index end) {
    std::memcpy(buffer.block_->data + begin, static_cast<const std::byte*>(data) + begin,
                end - begin);
  });
  return buffer;
}

Buffer Buffer::borrow(const void* data, size_t bytes) {
  Buffer buffer(Kind::Borrowed, 0);
  buffer.block_->data = static_cast<std::byte*>(const_cast<void*>(data));
  buffer.block_->bytes = bytes;
  return buffer;
}

void Buffer::adopt() const noexcept {
  if (is_borrowed()) block_->kind = Kind::Separate;
}

void Buffer::truncate(size_t bytes) noexcept {
  if (block_ == nullptr || bytes >= block_->bytes) return;
  if (block_->kind == Kind::Separate && is_exclusive() && bytes < block_->bytes / 4 * 3) {
    block_->data = static_cast<std::byte*>(shrink_allocation(block_->data, bytes));
  }
  block_->bytes = bytes;
}

void Buffer::extend(size_t bytes) {
  if (bytes <= size()) return;
  if (is_exclusive() && block_->kind == Kind::Separate) {
    block_->data = static_cast<std::byte*>(grow_allocation(block_->data, size(), bytes));
    block_->bytes = bytes;
    return;
  }
  Buffer longer(bytes);
  if (size() != 0) std::memcpy(longer.block_->data, data(), size());
  *this = std::move(longer);
}

void Buffer::prepare_release() {
  if (is_exclusive() && block_->kind == Kind::Separate) return;
  Buffer copy = separate(size(), allocate);
  if (size() != 0) std::memcpy(copy.block_->data, data(), size());
  *this = std::move(copy);
}

void* Buffer::release() noexcept {
  void* data = block_->data;
  deallocate(std::exchange(block_, nullptr));
  return data;
}

void Buffer::let_go() noexcept {
  if (block_->owners.fetch_sub(1, std::memory_order_acq_rel) != 1) return;
  if (block_->kind == Kind::Separate) deallocate(block_->data);
  deallocate(block_);
}

}  // namespace bitgb
