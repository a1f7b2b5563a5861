// Merging two arrays in vector instructions, by tags that say which of them have each item.
#pragma once

#include <cstdint>
#include <cstring>

#include "storage/csr/csr.hpp"

namespace bitgb {

using Tag = uint8_t;
inline constexpr Tag kInA = 1;
inline constexpr Tag kInB = 2;

// The kernels take a multiple of kTagGroup tags, and at most kTagBatch.
inline constexpr size_t kTagGroup = 8;
inline constexpr size_t kTagBatch = 512;

// Tags are written this many at once, past the end of a run.
inline constexpr size_t kTagBlock = 2 * kTagGroup;

// Returns the end of the run.
inline Tag* repeat_tag(Tag tag, Tag* run, size_t count) {
  Tag* const end = run + count;
  do {
    std::memset(run, tag, kTagBlock);
    run += kTagBlock;
  } while (run < end);
  return end;
}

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
  // Merges the columns of some stored rows into tags, and notes where each row ends among those.
  // It reads kTagGroup columns past each row, and writes a block of tags past the last.
  void (*tag_rows)(CsrView<uint32_t> a, CsrView<uint32_t> b, Extent stored_rows, Tag* tags,
                   uint32_t* ends);
  // Writes an item for each tag, from b where b has one. May read `count` items of each side, and
  // returns how many it took. `of_a`, unless it is null, gets a's item wherever a has one.
  using Copy = MergePoint (*)(const Tag* tags, size_t count, const void* a, const void* b, void* to,
                              void* of_a);

  Copy copy4;  // items of four bytes
  Copy copy8;
  // Lists the matches among tags that begin at `first`.
  void (*match)(const Tag* tags, size_t count, MergePoint first, Matches& matches);

  Copy copy_for(size_t size) const { return size == 4 ? copy4 : size == 8 ? copy8 : nullptr; }
};

// Null where there are no vectors.
const InterleaveKernels* interleave_kernels();

}  // namespace bitgb
