// The struct behind a GxB_Iterator, as the programs of each SuiteSparse version have it compiled
// in.
//
// Programs embed the struct, copy it, and read its fields through inlined macros. All versions
// begin with the same nine words. Version 9 follows them with 64-bit arrays, in 128 bytes; 10.0
// with arrays of either width, in 152; and 10.4 adds a tail that no macro reads, and that is never
// touched here.
#pragma once

#include <cstddef>

#include "GraphBLAS.h"

namespace bitgb {

// The words that every version shares. A line is a row of a matrix held by row, or else a column.
struct [[gnu::may_alias]] Cursor {
  int64_t pstart;  // the current line is positions pstart to pend - 1
  int64_t pend;
  int64_t p;  // the current position
  int64_t k;  // the current line, counting only those stored
  // SuiteSparse's header_size, which no macro reads. Attaching notes here how to read the rest.
  bool is_version_9;
  bool bitmap_has_bytes;  // as a lent bitmap has; ours have bits
  int64_t pmax;           // the number of positions
  int64_t avlen;          // the length of a line
  int64_t avdim;          // the number of lines
  int64_t anvec;          // the number of stored lines
};

// An array of indices: at most one of the two is set.
struct IndexPointer {
  const uint32_t* narrow = nullptr;
  const uint64_t* wide = nullptr;

  explicit operator bool() const { return narrow != nullptr || wide != nullptr; }
  GrB_Index operator[](int64_t at) const { return narrow != nullptr ? narrow[at] : wide[at]; }
};

struct [[gnu::may_alias]] Iterator10 {
  Cursor cursor;
  IndexPointer Ap;
  IndexPointer Ah;
  IndexPointer Ai;
  const void* Ab;
  const void* Ax;
  size_t type_size;
  int32_t A_sparsity;
  bool iso;
  bool by_col;
};

struct [[gnu::may_alias]] Iterator9 {
  Cursor cursor;
  const uint64_t* Ap;
  const uint64_t* Ah;
  const void* Ab;
  const uint64_t* Ai;
  const void* Ax;
  size_t type_size;
  int32_t A_sparsity;
  bool iso;
  bool by_col;
};

static_assert(sizeof(Iterator9) == 128 && sizeof(Iterator10) == 152);
static_assert(offsetof(Cursor, pmax) == offsetof(GB_Iterator_opaque, pmax));
static_assert(offsetof(Iterator10, Ai) == offsetof(GB_Iterator_opaque, Ai32));
static_assert(offsetof(Iterator10, by_col) == offsetof(GB_Iterator_opaque, by_col));

inline Cursor& cursor_of(GxB_Iterator it) { return *reinterpret_cast<Cursor*>(it); }

// Calls visit with the iterator as an Iterator9 or an Iterator10.
template <class Visit>
decltype(auto) with_layout(GxB_Iterator it, Visit visit) {
  return cursor_of(it).is_version_9 ? visit(*reinterpret_cast<Iterator9*>(it))
                                    : visit(*reinterpret_cast<Iterator10*>(it));
}

}  // namespace bitgb
