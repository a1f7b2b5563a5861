#include "storage/io/compression.hpp"

#include <lz4.h>
#include <lz4hc.h>
#define ZSTD_STATIC_LINKING_ONLY  // for ZSTD_customMem, which the shared library exports too
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <cstring>

#include "support/buffer.hpp"

namespace bitgb {
namespace {

constexpr int kLevelsPerAlgorithm = 1000;
constexpr int kHighestLz4hcLevel = 9;
constexpr int kHighestZstdLevel = 19;

// A byte of LZ4 adds at most 255 to a match. Four bytes of ZSTD make at most a block of one value.
constexpr size_t kLz4Expansion = 255;
constexpr size_t kZstdExpansion = ZSTD_BLOCKSIZE_MAX / 4;

// No exception may pass through ZSTD's C code.
const ZSTD_customMem kZstdMemory{
    [](void* /*state*/, size_t bytes) { return memory_functions().malloc(bytes); },
    [](void* /*state*/, void* block) { deallocate(block); }, nullptr};

[[noreturn]] void fail_zstd_memory() { fail(GrB_OUT_OF_MEMORY, "cannot allocate ZSTD's tables"); }

const char* as_chars(Bytes bytes) { return reinterpret_cast<const char*>(bytes.data()); }
char* as_chars(std::span<std::byte> bytes) { return reinterpret_cast<char*>(bytes.data()); }

size_t compress_zstd(int level, Bytes source, std::span<std::byte> target) {
  ZSTD_CCtx* context = ZSTD_createCCtx_advanced(kZstdMemory);
  if (context == nullptr) fail_zstd_memory();
  const size_t written =
      ZSTD_compressCCtx(context, target.data(), target.size(), source.data(), source.size(), level);
  ZSTD_freeCCtx(context);
  if (ZSTD_getErrorCode(written) == ZSTD_error_memory_allocation) fail_zstd_memory();
  if (ZSTD_isError(written) != 0) fail(GrB_PANIC, "ZSTD failed: %s", ZSTD_getErrorName(written));
  return written;
}

size_t compress_lz4(Compression how, Bytes source, std::span<std::byte> target) {
  const auto size = static_cast<int>(source.size());
  const auto capacity = static_cast<int>(target.size());
  if (how.algorithm == GxB_COMPRESSION_LZ4) {
    return LZ4_compress_default(as_chars(source), as_chars(target), size, capacity);
  }
  Buffer state(LZ4_sizeofStateHC());
  return LZ4_compress_HC_extStateHC(state.edit(), as_chars(source), as_chars(target), size,
                                    capacity, how.level);
}

}  // namespace

Compression Compression::of(int method) {
  if (method < 0) return {GxB_COMPRESSION_NONE, 0};
  const int level = method % kLevelsPerAlgorithm;
  const int algorithm = method - level;
  switch (algorithm) {
    case GxB_COMPRESSION_LZ4: return {algorithm, 0};
    case GxB_COMPRESSION_LZ4HC:
      return {algorithm, level >= 1 && level <= kHighestLz4hcLevel ? level : kHighestLz4hcLevel};
    case GxB_COMPRESSION_ZSTD:
      return {algorithm, level >= 1 && level <= kHighestZstdLevel ? level : 1};
    default: return {GxB_COMPRESSION_ZSTD, 1};
  }
}

bool Compression::is_none() const { return algorithm == GxB_COMPRESSION_NONE; }

size_t compressed_bound(Compression how, size_t bytes) {
  return how.algorithm == GxB_COMPRESSION_ZSTD ? ZSTD_compressBound(bytes)
                                               : LZ4_compressBound(static_cast<int>(bytes));
}

size_t compress(Compression how, Bytes source, std::span<std::byte> target) {
  return how.algorithm == GxB_COMPRESSION_ZSTD ? compress_zstd(how.level, source, target)
                                               : compress_lz4(how, source, target);
}

bool may_expand_to(Compression how, Bytes block, size_t bytes) {
  if (bytes == 0 || bytes > kLargestBlock || block.size() > kLargestBlock) return false;
  if (how.algorithm != GxB_COMPRESSION_ZSTD) return bytes <= block.size() * kLz4Expansion;
  return bytes <= block.size() * kZstdExpansion &&
         ZSTD_getFrameContentSize(block.data(), block.size()) == bytes &&
         ZSTD_findFrameCompressedSize(block.data(), block.size()) == block.size();
}

bool decompress(Compression how, Bytes block, std::span<std::byte> target) {
  if (how.algorithm != GxB_COMPRESSION_ZSTD) {
    const auto size = static_cast<int>(target.size());
    return LZ4_decompress_safe(as_chars(block), as_chars(target), static_cast<int>(block.size()),
                               size) == size;
  }
  // Frames of ZSTD's drafts would be decoded with memory from malloc, and no blob has them.
  uint32_t magic = 0;
  std::memcpy(&magic, block.data(), std::min(sizeof magic, block.size()));
  if (magic != ZSTD_MAGICNUMBER) return false;
  ZSTD_DCtx* context = ZSTD_createDCtx_advanced(kZstdMemory);
  if (context == nullptr) fail_zstd_memory();
  const size_t written =
      ZSTD_decompressDCtx(context, target.data(), target.size(), block.data(), block.size());
  ZSTD_freeDCtx(context);
  return written == target.size();
}

}  // namespace bitgb
