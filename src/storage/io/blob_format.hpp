// The layout of SuiteSparse:GraphBLAS's serialized matrices; docs/serialization.md describes it.
#pragma once

#include <array>
#include <cstdint>

#include "storage/io/exchange.hpp"

namespace bitgb::blob {

constexpr int32_t version(int major, int minor, int patch) {
  return (major * 1000 + minor) * 1000 + patch;
}
inline constexpr int32_t kVersionWritten = version(10, 5, 1);
inline constexpr int32_t kFirstWithEntryCount = version(7, 2, 1);  // of a sparse matrix
inline constexpr int32_t kFirstWithNames = version(9, 0, 0);

// The arrays, in the order in which a blob holds them.
enum ArrayName : size_t { kOffsets, kLines, kPresent, kIndices, kValues, kArrayCount };

inline std::array<TypedArray*, kArrayCount> arrays_of(Parts& parts) {
  return {&parts.offsets, &parts.lines, &parts.present, &parts.indices, &parts.values};
}

struct Blocking {
  int32_t blocks;
  int32_t method;  // a value of GxB_COMPRESSION
};

struct Header {
  uint64_t blob_bytes;
  uint32_t encoding;  // the type in its lowest nibble, then the widths of the index arrays
  int32_t version;
  uint64_t line_length;
  uint64_t line_count;
  uint64_t stored_rows;
  int64_t nonempty_lines;
  uint64_t entries;
  uint64_t type_size;
  std::array<uint64_t, kArrayCount> array_bytes;  // before compression
  float hyper_switch;
  float bitmap_switch;
  uint32_t control;  // a byte of GxB_SPARSITY_CONTROL, then the hints for those widths
  uint32_t layout;   // 4 * sparsity + 2 * iso + by_col
  std::array<Blocking, kArrayCount> blocking;
};
static_assert(sizeof(Header) == 160);

// Header::encoding says in its second, third and fourth nibbles whether the indices, the lines and
// the offsets have 32 bits. Header::control has their hints, divided by 32, one nibble higher.
inline constexpr std::array<ArrayName, 3> kIndexArrays{kIndices, kLines, kOffsets};
constexpr unsigned width_shift(size_t rank) { return 4 * (rank + 1); }
constexpr unsigned hint_shift(size_t rank) { return 4 * (rank + 2); }
constexpr uint32_t nibble(uint32_t word, unsigned shift) { return word >> shift & 0xf; }

// Where an index array stands among offsets, row indices and column indices.
constexpr size_t index_role(ArrayName array, bool by_col) {
  return array == kOffsets ? 0 : (array == kIndices) == by_col ? 1 : 2;
}

constexpr uint32_t type_number(TypeCode code) { return static_cast<uint32_t>(code) + 1; }

// Where a block begins in its array. Readers must round as the writer did, in double precision.
inline uint64_t block_begin(uint64_t bytes, uint64_t block, uint64_t blocks) {
  if (block == blocks) return bytes;
  return static_cast<uint64_t>(static_cast<double>(block) * static_cast<double>(bytes) /
                               static_cast<double>(blocks));
}

// With the narrowest indices that fit, unless told otherwise, and no list of lines for a single
// line. Both libraries expect that of a matrix.
Content in_usual_form(Content content, bool always_wide);

}  // namespace bitgb::blob
