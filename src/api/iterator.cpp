// Making iterators and attaching them. iterator_steps.cpp moves them.
#include "api/collection.hpp"
#include "api/iterator_layout.hpp"
#include "storage/io/exchange.hpp"
#include "storage/views.hpp"

using namespace bitgb;

namespace {

// What GxB_Iterator_new gives. A program may overwrite the whole struct with a copy of another.
struct AllocatedIterator {
  GB_Iterator_opaque iterator;
  int header_arena;
};

// Before it, GxB_EXHAUSTED had another value, and the inlined steps return that.
constexpr int kOldestVersion = 8;

IndexPointer pointer_to(const Buffer& array, bool wide) {
  return wide ? IndexPointer{nullptr, array.as<uint64_t>()} : IndexPointer{array.as<uint32_t>()};
}

void point_at(Iterator10& it, const CsrArrays& rows) {
  it.cursor.anvec = static_cast<int64_t>(rows.stored_rows);
  if (rows.hyper) it.Ah = pointer_to(rows.ids, rows.wide);
  it.Ap = pointer_to(rows.offsets, rows.wide);
  it.Ai = pointer_to(rows.columns, rows.wide);
}

// At the lent arrays themselves, so that the owner's writes are seen.
void point_at(Iterator10& it, const Parts& loan) {
  const auto pointer = [](const TypedArray& array) {
    return array.type != nullptr ? pointer_to(array.buffer, array.is_wide()) : IndexPointer{};
  };
  it.Ah = pointer(loan.lines);
  it.Ap = pointer(loan.offsets);
  it.Ai = pointer(loan.indices);
  it.Ab = loan.present.buffer.data();
  it.cursor.bitmap_has_bytes = true;
}

Iterator10 iterator_over(const Content& content) {
  const Pattern& pattern = *content.pattern;
  Iterator10 it{};
  Cursor& at = it.cursor;
  at.pmax = pattern.entries() != 0 ? static_cast<int64_t>(pattern.value_slots()) : 0;
  at.avlen = static_cast<int64_t>(pattern.cols());
  at.avdim = at.anvec = static_cast<int64_t>(pattern.rows());
  if (pattern.is_sparse()) point_at(it, pattern.compressed());
  if (pattern.is_bitmap()) it.Ab = pattern.bits();
  it.Ax = content.values.data();
  it.type_size = content.type->size;
  it.A_sparsity = sparsity_status(pattern);
  it.iso = content.iso;
  it.by_col = content.by_col;
  return it;
}

Iterator9 for_version_9(Iterator10 it, const Matrix& matrix) {
  if (it.Ap.narrow != nullptr || it.Ah.narrow != nullptr || it.Ai.narrow != nullptr) {
    if (matrix.access() == Access::Lent)
      fail(GrB_NOT_IMPLEMENTED, "an iterator of version 9 cannot read lent 32-bit indices");
    point_at(it, wide_rows_of(*matrix.held().pattern));
  }
  it.cursor.is_version_9 = true;
  return {it.cursor, it.Ap.wide,   it.Ah.wide,    it.Ab,  it.Ai.wide,
          it.Ax,     it.type_size, it.A_sparsity, it.iso, it.by_col};
}

void require_known_layout(int version) {
  if (version == kAmbiguousVersion) {
    fail(GrB_NOT_IMPLEMENTED,
         "this process has clients of several versions of SuiteSparse:GraphBLAS, whose iterators "
         "differ, and the caller is linked to none of them");
  }
  if (version < kOldestVersion) {
    fail(GrB_NOT_IMPLEMENTED,
         "the caller was built for SuiteSparse:GraphBLAS %d; iterators need version %d or later",
         version, kOldestVersion);
  }
}

template <class Handle>
GrB_Info attach(GxB_Iterator target, Handle handle, int format, Caller caller = {}) {
  const auto run = [&] {
    non_null(target, "the iterator");
    const Matrix& matrix = required(handle, "the input");
    if (format == (matrix.by_col() ? GxB_BY_ROW : GxB_BY_COL)) {
      fail(GrB_NOT_IMPLEMENTED, "the matrix is held by %s, and can be iterated only that way",
           matrix.by_col() ? "column" : "row");
    }
    if (matrix.nvals() == kMostEntries) {
      fail(GrB_OUT_OF_MEMORY, "the matrix has more entries than an iterator can count");
    }
    const int version = caller.version();
    require_known_layout(version);
    Iterator10 it = iterator_over(matrix.held());
    if (matrix.access() == Access::Lent) point_at(it, *matrix.given_arrays());
    if (version < 10) {
      *reinterpret_cast<Iterator9*>(target) = for_version_9(it, matrix);
    } else {
      *reinterpret_cast<Iterator10*>(target) = it;
    }
  };
  return guarded(run, caller);
}

GrB_Info new_iterator(GxB_Iterator* handle, int arena, Caller caller = {}) {
  const auto run = [&] {
    GxB_Iterator& result = new_handle(handle);
    result = &make_owned_in<AllocatedIterator>(arena).release()->iterator;
  };
  return guarded(run, caller);
}

}  // namespace

GrB_Info GxB_Iterator_new(GxB_Iterator* it) { return new_iterator(it, Arenas{}.header); }

GrB_Info GxB_Iterator_new_arena(GxB_Iterator* it, int header_arena) {
  return new_iterator(it, header_arena);
}

GrB_Info GxB_Iterator_free(GxB_Iterator* it) {
  if (it != nullptr && *it != nullptr)
    Destroy{}(reinterpret_cast<AllocatedIterator*>(std::exchange(*it, nullptr)));
  return GrB_SUCCESS;
}

GrB_Info GB_Iterator_attach(GxB_Iterator it, GrB_Matrix A, int format, GrB_Descriptor /*desc*/) {
  return attach(it, A, format);
}

GrB_Info GxB_rowIterator_attach(GxB_Iterator it, GrB_Matrix A, GrB_Descriptor /*desc*/) {
  return attach(it, A, GxB_BY_ROW);
}

GrB_Info GxB_colIterator_attach(GxB_Iterator it, GrB_Matrix A, GrB_Descriptor /*desc*/) {
  return attach(it, A, GxB_BY_COL);
}

GrB_Info GxB_Matrix_Iterator_attach(GxB_Iterator it, GrB_Matrix A, GrB_Descriptor /*desc*/) {
  return attach(it, A, GxB_NO_FORMAT);
}

GrB_Info GxB_Vector_Iterator_attach(GxB_Iterator it, GrB_Vector v, GrB_Descriptor /*desc*/) {
  return attach(it, v, GxB_NO_FORMAT);
}
