// Merging two arrays in vector instructions, by tags that say which of them have each item.
#pragma once

#include <cstdint>

#include "support/error.hpp"

namespace bitgb {

using Tag = uint8_t;
inline constexpr Tag kInA = 1;
inline constexpr Tag kInB = 2;

// The kernels take a multiple of kTagGroup tags, and at most kTagBatch.
inline constexpr size_t kTagGroup = 8;
inline constexpr size_t kTagBatch = 512;

// Where a merge stands in its two sides and its result.
struct MergePoint {
  Index a;
  Index b;
  Index result;
};

// The positions of entries that both sides have.
struct Matches {
  Index a[kTagBatch];
  Index b[kTagBatch];
  Index result[kTagBatch];
};

struct InterleaveKernels {
  // Writes an item for each tag, from b where b has one. May read `count` items of each side.
  using Copy = void (*)(const Tag* tags, size_t count, const void* a, const void* b, void* to);

  Copy copy4;  // items of four bytes
  Copy copy8;
  // Moves `at` past the tags, and returns the number of matches.
  size_t (*match)(const Tag* tags, size_t count, MergePoint& at, Matches& matches);

  Copy copy_for(size_t size) const { return size == 4 ? copy4 : size == 8 ? copy8 : nullptr; }
};

// Null where there are no vectors.
const InterleaveKernels* interleave_kernels();

}  // namespace bitgb
