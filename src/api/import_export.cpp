// The standard's import and export, which copy. Imported arrays are checked in full.
#include "api/arguments.hpp"
#include "ops/build.hpp"
#include "ops/extract_tuples.hpp"
#include "storage/convert.hpp"
#include "storage/io/exchange.hpp"

using namespace bitgb;

namespace {

// For coordinates, Ap holds the rows and Ai the columns.
template <class T>
struct PerArray {
  T Ap;
  T Ai;
  T Ax;
};

void require_format(int format) {
  if (format != GrB_CSR_FORMAT && format != GrB_CSC_FORMAT && format != GrB_COO_FORMAT) {
    fail(GrB_INVALID_VALUE, "%d is not a GrB_Format", format);
  }
}

void require_same_type(const Type& passed, const Type& held) {
  if (&passed != &held) {
    fail(GrB_DOMAIN_MISMATCH, "the array of values is %s, but the matrix is %s", type_name(passed),
         type_name(held));
  }
}

TypedArray borrowed(const void* array, const Type& type, Index count) {
  if (count > GxB_INDEX_MAX / type.size) {
    fail(GrB_INVALID_VALUE, "an array cannot hold %" PRIu64 " values of %s", count,
         type_name(type));
  }
  return {Buffer::borrow(array, count * type.size), &type, count};
}

Owned<Collection> import_compressed(const Parts& parts) {
  Content content = with_iso_detected(assembled(parts, Trust::Nothing));
  const Pattern& pattern = *content.pattern;
  const bool wide = needs_wide(pattern.rows(), pattern.cols(), pattern.entries());
  content.pattern =
      Pattern::sparse(pattern.rows(), pattern.cols(), pattern.compressed().with_width(wide));
  Owned<Collection> matrix = make_collection(std::move(content), {});
  matrix->settle();
  return matrix;
}

Owned<Collection> import_coordinates(const Parts& parts) {
  const Index count = parts.values.count;
  if (parts.offsets.count != count || parts.indices.count != count) {
    fail(GrB_INVALID_VALUE,
         "there are %" PRIu64 " rows and %" PRIu64 " columns for %" PRIu64 " values",
         parts.offsets.count, parts.indices.count, count);
  }
  const Type& type = *parts.values.type;
  Owned<Collection> matrix = make_collection(type, parts.nrows, parts.ncols, {});
  build(*matrix,
        {parts.offsets.buffer.as<Index>(), parts.indices.buffer.as<Index>(),
         parts.values.buffer.data(), &type, count},
        {});
  return matrix;
}

GrB_Info import_copy(GrB_Matrix* A, GrB_Type handle, Index nrows, Index ncols, const Index* Ap,
                     const Index* Ai, Source Ax, PerArray<Index> lengths, int format,
                     Caller caller = {}) {
  const auto run = [&] {
    GrB_Matrix& result = new_handle(A);
    const Type& type = required(handle, "the type");
    const Type& index = builtin_type(TypeCode::UInt64);
    require_same_type(Ax.type(type), type);
    require_dimensions(nrows, ncols);
    require_format(format);
    Parts parts{{GxB_SPARSE, format == GrB_CSC_FORMAT}, nrows, ncols};
    parts.jumbled = true;
    parts.offsets = borrowed(non_null(Ap, "Ap"), index, lengths.Ap);
    parts.indices = borrowed(non_null(Ai, "Ai"), index, lengths.Ai);
    parts.values = borrowed(non_null(Ax.data, "Ax"), type, lengths.Ax);
    result = publish<GrB_Matrix>(format == GrB_COO_FORMAT ? import_coordinates(parts)
                                                          : import_compressed(parts));
  };
  return guarded(run, caller);
}

PerArray<Index> export_lengths(const Matrix& matrix, int format) {
  require_format(format);
  const Index entries = matrix.read().nvals();
  const Index lines = format == GrB_CSR_FORMAT ? matrix.nrows() : matrix.ncols();
  return {format == GrB_COO_FORMAT ? entries : lines + 1, entries, entries};
}

void require_pointers(PerArray<Index*> lengths) {
  non_null(lengths.Ap, "Ap_len");
  non_null(lengths.Ai, "Ai_len");
  non_null(lengths.Ax, "Ax_len");
}

void store_lengths(PerArray<Index*> to, PerArray<Index> lengths) {
  *to.Ap = lengths.Ap;
  *to.Ai = lengths.Ai;
  *to.Ax = lengths.Ax;
}

void copy_out(void* to, const Type& type, const TypedArray& array) {
  if (array.count != 0) cast(to, type, array.buffer.data(), *array.type, array.count);
}

void export_compressed(const Matrix& matrix, bool by_col, Index* Ap, Index* Ai, void* Ax) {
  const Parts parts = parts_of(without_iso(laid_out(matrix.read(), {GxB_SPARSE, by_col})));
  copy_out(Ap, builtin_type(TypeCode::UInt64), parts.offsets);
  copy_out(Ai, builtin_type(TypeCode::UInt64), parts.indices);
  copy_out(Ax, matrix.type(), parts.values);
}

GrB_Info export_copy(Index* Ap, Index* Ai, Destination Ax, PerArray<Index*> room, int format,
                     GrB_Matrix A, Caller caller = {}) {
  const auto run = [&] {
    const Matrix& matrix = required(A, "the input");
    require_same_type(Ax.type(matrix.type()), matrix.type());
    non_null(Ap, "Ap");
    non_null(Ai, "Ai");
    non_null(Ax.data, "Ax");
    require_pointers(room);
    const PerArray<Index> needed = export_lengths(matrix, format);
    if (*room.Ap < needed.Ap || *room.Ai < needed.Ai || *room.Ax < needed.Ax) {
      fail(GrB_INSUFFICIENT_SPACE,
           "the arrays hold %" PRIu64 ", %" PRIu64 " and %" PRIu64 ", but need %" PRIu64
           ", %" PRIu64 " and %" PRIu64,
           *room.Ap, *room.Ai, *room.Ax, needed.Ap, needed.Ai, needed.Ax);
    }
    if (format == GrB_COO_FORMAT) {
      extract_tuples({Ap, Ai, Ax.data, &matrix.type(), needed.Ax}, matrix);
    } else {
      export_compressed(matrix, format == GrB_CSC_FORMAT, Ap, Ai, Ax.data);
    }
    store_lengths(room, needed);
  };
  return guarded(run, caller);
}

}  // namespace

#define BITGB_DEFINE(name, TYPE, T, ...)                                                     \
  GrB_Info name(GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols,              \
                const GrB_Index* Ap, const GrB_Index* Ai, const T* Ax, GrB_Index Ap_len,     \
                GrB_Index Ai_len, GrB_Index Ax_len, int format) {                            \
    return import_copy(A, type, nrows, ncols, Ap, Ai, Ax, {Ap_len, Ai_len, Ax_len}, format); \
  }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Matrix_import_, void)
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...)                                                   \
  GrB_Info name(GrB_Index* Ap, GrB_Index* Ai, T* Ax, GrB_Index* Ap_len, GrB_Index* Ai_len, \
                GrB_Index* Ax_len, int format, GrB_Matrix A) {                             \
    return export_copy(Ap, Ai, Ax, {Ap_len, Ai_len, Ax_len}, format, A);                   \
  }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Matrix_export_, void)
#undef BITGB_DEFINE

GrB_Info GrB_Matrix_exportSize(GrB_Index* Ap_len, GrB_Index* Ai_len, GrB_Index* Ax_len, int format,
                               GrB_Matrix A) {
  return guarded([&] {
    const PerArray<Index*> lengths{Ap_len, Ai_len, Ax_len};
    require_pointers(lengths);
    store_lengths(lengths, export_lengths(required(A, "the input"), format));
  });
}

GrB_Info GrB_Matrix_exportHint(int* format, GrB_Matrix A) {
  return guarded([&] {
    const Content& content = required(A, "the input").held();
    const GrB_Format compressed = content.by_col ? GrB_CSC_FORMAT : GrB_CSR_FORMAT;
    *non_null(format, "the pointer to the format") =
        content.pattern->is_hyper() ? GrB_COO_FORMAT : compressed;
  });
}
