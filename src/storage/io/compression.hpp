// One block of bytes through LZ4, LZ4HC or ZSTD, with all memory from the library's allocator.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace bitgb {

using Bytes = std::span<const std::byte>;

// LZ4 counts in int.
inline constexpr size_t kLargestBlock = INT32_MAX;

// A value of GxB_COMPRESSION, taken apart. Any integer is one: an unknown method is the default,
// ZSTD at level 1, and a level out of range is the method's default.
struct Compression {
  int algorithm;  // GxB_COMPRESSION_NONE, _LZ4, _LZ4HC or _ZSTD
  int level;

  static Compression of(int method);
  int method() const { return algorithm + level; }
  bool is_none() const;
};

// The functions below are for methods that do compress.
size_t compressed_bound(Compression how, size_t bytes);
// Returns the bytes written. The target holds at least compressed_bound.
size_t compress(Compression how, Bytes source, std::span<std::byte> target);
// Whether the block might expand to that size, as far as can be told without memory.
bool may_expand_to(Compression how, Bytes block, size_t bytes);
// False unless the block expands to exactly the target.
[[nodiscard]] bool decompress(Compression how, Bytes block, std::span<std::byte> target);

}  // namespace bitgb
