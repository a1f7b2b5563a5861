#include "support/buffer.hpp"

#include <cstring>

#include "support/parallel.hpp"
#include "support/spare_blocks.hpp"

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
  block_ = new (memory) Block{{1}, kind, 0, memory + sizeof(Block), inline_bytes};
}

// The header is allocated before the data, so that nothing can fail between the data and its owner.
Buffer&& Buffer::holding(void* data, size_t bytes, Kind kind, int arena) && {
  block_->data = static_cast<std::byte*>(data);
  block_->bytes = bytes;
  block_->kind = kind;
  block_->arena = static_cast<uint8_t>(arena);
  return std::move(*this);
}

Buffer Buffer::separate(size_t bytes, int arena) {
  return Buffer(Kind::Inline, 0)
      .holding(arena == 0 ? allocate_array(bytes) : allocate(bytes, arena), bytes, Kind::Separate,
               arena);
}

Buffer::Buffer(size_t bytes)
    : Buffer(bytes <= kInlineBytes ? Buffer(Kind::Inline, bytes) : separate(bytes, 0)) {}

Buffer Buffer::zeroed(size_t bytes) {
  if (bytes > kInlineBytes) {
    Buffer buffer = Buffer(Kind::Inline, 0).holding(allocate_zeroed(bytes), 0, Kind::Separate, 0);
    buffer.set_size(bytes);
    return buffer;
  }
  Buffer buffer(Kind::Inline, bytes);
  std::memset(buffer.block_->data, 0, bytes);
  return buffer;
}

void Buffer::fill_from(const void* data) {
  parallel_ranges(size(), size() / kBytesPerUnitOfWork, [&](Index begin, Index end) {
    std::memcpy(block_->data + begin, static_cast<const std::byte*>(data) + begin, end - begin);
  });
}

Buffer Buffer::copy_of(const void* data, size_t bytes, int arena) {
  Buffer buffer = arena == 0 ? Buffer(bytes) : separate(bytes, arena);
  buffer.fill_from(data);
  return buffer;
}

void Buffer::unshare() { *this = copy_of(data(), size()); }

Buffer Buffer::borrow(const void* data, size_t bytes, int arena) {
  return Buffer(Kind::Inline, 0).holding(const_cast<void*>(data), bytes, Kind::Borrowed, arena);
}

void Buffer::adopt() const noexcept {
  if (is_borrowed()) block_->kind = Kind::Adopted;
}

void Buffer::set_size(size_t bytes) noexcept {
  if (is_own_array()) note_array_size(block_->bytes, bytes);
  block_->bytes = bytes;
}

void Buffer::truncate(size_t bytes) noexcept {
  if (block_ == nullptr || bytes >= block_->bytes) return;
  if (can_reallocate() && bytes < block_->bytes / 4 * 3) {
    block_->data = static_cast<std::byte*>(shrink_allocation(block_->data, bytes));
  }
  set_size(bytes);
}

void Buffer::extend(size_t bytes) {
  if (bytes <= size()) return;
  if (can_reallocate()) {
    block_->data = static_cast<std::byte*>(grow_allocation(block_->data, size(), bytes));
    return set_size(bytes);
  }
  Buffer longer(bytes);
  if (size() != 0) std::memcpy(longer.block_->data, data(), size());
  *this = std::move(longer);
}

void Buffer::prepare_release(int wanted_arena) {
  if (is_exclusive() && block_->kind != Kind::Inline && arena() == wanted_arena) return;
  Buffer copy = separate(size(), wanted_arena);
  copy.fill_from(data());
  *this = std::move(copy);
}

void* Buffer::release() noexcept {
  void* data = block_->data;
  set_size(0);
  deallocate(std::exchange(block_, nullptr));
  return data;
}

void Buffer::let_go() noexcept {
  if (block_->owners.fetch_sub(1, std::memory_order_acq_rel) != 1) return;
  if (is_own_array()) {
    deallocate_array(block_->data, block_->bytes);
  } else if (block_->kind == Kind::Separate || block_->kind == Kind::Adopted) {
    deallocate(block_->data, block_->arena);
  }
  deallocate(block_);
}

}  // namespace bitgb
