// Moving an attached iterator, and reading its entry. Compiled programs take the common steps
// themselves, but they leave a bitmap to us. So Ab may point at bits where SuiteSparse has bytes.
#include <algorithm>
#include <cstring>

#include "api/iterator_layout.hpp"
#include "support/bits.hpp"

using namespace bitgb;

namespace {

bool is_compressed(const auto& it) { return it.A_sparsity <= GxB_SPARSE; }

int64_t line_start(const auto& it, int64_t k) {
  return is_compressed(it) ? static_cast<int64_t>(it.Ap[k]) : k * it.cursor.avlen;
}

// The first stored line for which `is_before` is false.
int64_t first_line_not(const Cursor& at, auto is_before) {
  int64_t low = 0;
  for (int64_t high = at.anvec; low < high;) {
    const int64_t middle = low + (high - low) / 2;
    if (is_before(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void enter_line(auto& it, int64_t k) {
  it.cursor.k = k;
  it.cursor.pstart = line_start(it, k);
  it.cursor.pend = line_start(it, k + 1);
}

// The first entry of a bitmap in [from, end), or `end`.
int64_t next_present(const Cursor& at, const void* bitmap, int64_t from, int64_t end) {
  if (at.bitmap_has_bytes) {
    while (from < end && static_cast<const int8_t*>(bitmap)[from] == 0) ++from;
    return std::min(from, end);
  }
  for (; from < end; from = (from / 64 + 1) * 64) {
    const Word rest = static_cast<const Word*>(bitmap)[from / 64] >> from % 64;
    if (rest != 0) return std::min(from + std::countr_zero(rest), end);
  }
  return end;
}

// Moves over the absent places of a bitmap. Returns whether there is an entry before `end`.
bool reaches_entry(auto& it, int64_t end) {
  Cursor& at = it.cursor;
  if (it.A_sparsity == GxB_BITMAP) at.p = next_present(at, it.Ab, at.p, end);
  return at.p < end;
}

[[gnu::noinline]] GrB_Info next_in_line(GxB_Iterator handle, int64_t step) {
  return with_layout(handle, [=](auto& it) {
    it.cursor.p += step;
    return reaches_entry(it, it.cursor.pend) ? GrB_SUCCESS : GrB_NO_VALUE;
  });
}

GrB_Info seek_stored_line(GxB_Iterator handle, Index k) {
  Cursor& at = cursor_of(handle);
  if (k >= static_cast<Index>(at.anvec)) {
    at.pstart = at.pend = at.p = 0;
    at.k = at.anvec;
    return GxB_EXHAUSTED;
  }
  with_layout(handle, [=](auto& it) { enter_line(it, static_cast<int64_t>(k)); });
  at.p = at.pstart;
  return next_in_line(handle, 0);
}

// A hypersparse matrix that does not list the line gives the next that it does.
GrB_Info seek_line(GxB_Iterator handle, Index line) {
  return seek_stored_line(handle, with_layout(handle, [=](const auto& it) -> Index {
                            if (it.A_sparsity != GxB_HYPERSPARSE) return line;
                            return first_line_not(it.cursor,
                                                  [&](int64_t k) { return it.Ah[k] < line; });
                          }));
}

GrB_Info seek_position(GxB_Iterator handle, Index position) {
  return with_layout(handle, [=](auto& it) {
    it.cursor.p = static_cast<int64_t>(std::min(position, static_cast<Index>(it.cursor.pmax)));
    return reaches_entry(it, it.cursor.pmax) ? GrB_SUCCESS : GxB_EXHAUSTED;
  });
}

int64_t line_at_position(const auto& it) {
  const Cursor& at = it.cursor;
  if (!is_compressed(it)) return at.p / at.avlen;
  const int64_t next = at.k + 1;
  if (next < at.anvec && line_start(it, next) == at.p && line_start(it, next + 1) > at.p)
    return next;
  return first_line_not(at, [&](int64_t k) { return line_start(it, k) <= at.p; }) - 1;
}

GrB_Info seek_entry(GxB_Iterator handle, Index position) {
  const GrB_Info info = seek_position(handle, position);
  const Cursor& at = cursor_of(handle);
  if (info == GrB_SUCCESS && (at.p < at.pstart || at.p >= at.pend))
    with_layout(handle, [](auto& it) { enter_line(it, line_at_position(it)); });
  return info;
}

Index line_index(GxB_Iterator handle) {
  return with_layout(handle, [](const auto& it) -> Index {
    const Cursor& at = it.cursor;
    if (at.k >= at.anvec) return at.avdim;
    return it.A_sparsity == GxB_HYPERSPARSE ? it.Ah[at.k] : at.k;
  });
}

Index index_in_line(GxB_Iterator handle) {
  return with_layout(handle, [](const auto& it) -> Index {
    return it.Ai ? it.Ai[it.cursor.p] : it.cursor.p - it.cursor.pstart;
  });
}

const void* current_value(GxB_Iterator handle, size_t size) {
  return with_layout(handle, [=](const auto& it) -> const void* {
    return static_cast<const char*>(it.Ax) + (it.iso ? 0 : it.cursor.p * size);
  });
}

}  // namespace

GrB_Info GB_Iterator_rc_seek(GxB_Iterator it, GrB_Index line, bool count_stored_lines) {
  return count_stored_lines ? seek_stored_line(it, line) : seek_line(it, line);
}

// A program calls this for each entry, and mostly the next is in the same word of bits.
GrB_Info GB_Iterator_rc_bitmap_next(GxB_Iterator it) {
  Cursor& at = cursor_of(it);
  const auto from = static_cast<Index>(at.p);
  if (!at.is_version_9 && !at.bitmap_has_bytes && at.p < at.pend) [[likely]] {
    const Word rest =
        static_cast<const Word*>(reinterpret_cast<Iterator10*>(it)->Ab)[from / 64] >> from % 64;
    const int64_t next = at.p + std::countr_zero(rest);
    if (rest != 0 && next < at.pend) [[likely]] {
      at.p = next;
      return GrB_SUCCESS;
    }
  }
  return next_in_line(it, 0);
}

// Version 9 passes a second argument, which means nothing.
GrB_Info GB_Vector_Iterator_bitmap_seek(GxB_Iterator it) {
  return seek_position(it, cursor_of(it).p);
}

// Parentheses keep a name from expanding as the header's macro.
#define BITGB_DEFINE(kind, Line, Other)                                                       \
  GrB_Index GxB_##kind##Iterator_kount(GxB_Iterator it) { return cursor_of(it).anvec; }       \
  GrB_Info GxB_##kind##Iterator_seek##Line(GxB_Iterator it, GrB_Index line) {                 \
    return seek_line(it, line);                                                               \
  }                                                                                           \
  GrB_Info GxB_##kind##Iterator_kseek(GxB_Iterator it, GrB_Index k) {                         \
    return seek_stored_line(it, k);                                                           \
  }                                                                                           \
  GrB_Info GxB_##kind##Iterator_next##Line(GxB_Iterator it) {                                 \
    return seek_stored_line(it, cursor_of(it).k + 1);                                         \
  }                                                                                           \
  GrB_Info(GxB_##kind##Iterator_next##Other)(GxB_Iterator it) { return next_in_line(it, 1); } \
  GrB_Index GxB_##kind##Iterator_get##Line##Index(GxB_Iterator it) { return line_index(it); } \
  GrB_Index(GxB_##kind##Iterator_get##Other##Index)(GxB_Iterator it) { return index_in_line(it); }
BITGB_DEFINE(row, Row, Col)
BITGB_DEFINE(col, Col, Row)
#undef BITGB_DEFINE

#define BITGB_DEFINE(Kind, move_to)                                                            \
  GrB_Index GxB_##Kind##_Iterator_getpmax(GxB_Iterator it) { return cursor_of(it).pmax; }      \
  GrB_Index GxB_##Kind##_Iterator_getp(GxB_Iterator it) { return cursor_of(it).p; }            \
  GrB_Info GxB_##Kind##_Iterator_seek(GxB_Iterator it, GrB_Index p) { return move_to(it, p); } \
  GrB_Info GxB_##Kind##_Iterator_next(GxB_Iterator it) { return move_to(it, cursor_of(it).p + 1); }
BITGB_DEFINE(Matrix, seek_entry)
BITGB_DEFINE(Vector, seek_position)
#undef BITGB_DEFINE

void GxB_Matrix_Iterator_getIndex(GxB_Iterator it, GrB_Index* row, GrB_Index* col) {
  const bool by_col = with_layout(it, [](const auto& laid_out) { return laid_out.by_col; });
  *(by_col ? col : row) = line_index(it);
  *(by_col ? row : col) = index_in_line(it);
}

GrB_Index(GxB_Vector_Iterator_getIndex)(GxB_Iterator it) { return index_in_line(it); }

#define BITGB_DEFINE(name, TYPE, T, ...) \
  T(name)(GxB_Iterator it) { return *static_cast<const T*>(current_value(it, sizeof(T))); }
BitGB_BUILTIN(BITGB_DEFINE, GxB_Iterator_get_, , )
#undef BITGB_DEFINE

void GxB_Iterator_get_UDT(GxB_Iterator it, void* value) {
  const size_t size = with_layout(it, [](const auto& laid_out) { return laid_out.type_size; });
  std::memcpy(value, current_value(it, size), size);
}
