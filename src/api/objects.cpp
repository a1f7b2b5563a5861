// The life and the properties of scalars, vectors and matrices.
#include <cstring>

#include "api/collection.hpp"
#include "ops/resize.hpp"
#include "storage/io/exchange.hpp"

using namespace bitgb;

namespace {

template <class Handle>
GrB_Info create(Handle* handle, GrB_Type type, Index nrows, Index ncols, Arenas arenas = {},
                Caller caller = {}) {
  const auto run = [&] {
    Handle& result = new_handle(handle);
    require_dimensions(nrows, ncols);
    result = publish<Handle>(make_collection(required(type, "the type"), nrows, ncols, arenas));
  };
  return guarded(run, caller);
}

template <class Handle>
GrB_Info duplicate(Handle* handle, Handle source, Arenas arenas = {}, Caller caller = {}) {
  const auto run = [&] {
    Handle& result = new_handle(handle);
    const Collection& original = required(source, "the input");
    Owned<Collection> copy = make_collection(original.read(), arenas, original.policy());
    copy->copy_widths(original);
    copy->hyper_hash = original.hyper_hash;
    if (original.name != nullptr) {
      const size_t bytes = std::strlen(original.name) + 1;
      copy->name = static_cast<char*>(std::memcpy(allocate(bytes), original.name, bytes));
    }
    result = publish<Handle>(std::move(copy));
  };
  return guarded(run, caller);
}

template <class Handle>
GrB_Info clear(Handle handle, Caller caller = {}) {
  const auto run = [&] { required(handle, "the output").clear(); };
  return guarded(handle, run, caller);
}

// Not a change, so threads may wait on a matrix that others are reading.
template <class Handle>
GrB_Info wait(Handle handle, int mode, Caller caller = {}) {
  const auto run = [&] {
    const Matrix& matrix = required(handle, "the object");
    require_wait_mode(mode);
    matrix.held();
  };
  return guarded(run, caller);
}

template <class Handle>
GrB_Info set_arenas(Handle* handle, Arenas arenas, Caller caller = {}) {
  const auto run = [&] {
    Collection& object = required(*non_null(handle, "the pointer to the handle"), "the object");
    if (arenas.header == object.header_arena) return object.set_data_arena(arenas.data);
    Owned<Collection> moved = make_collection(object.type(), 0, 0, {arenas.header, 0});
    object.set_data_arena(arenas.data);
    moved->take_over(object);
    moved->hyper_hash = object.hyper_hash;
    moved->name = std::exchange(object.name, nullptr);
    free_object(handle);
    *handle = publish<Handle>(std::move(moved));
  };
  return guarded(handle != nullptr ? *handle : nullptr, run, caller);
}

template <class Handle>
GrB_Info change_size(Handle handle, Index nrows, Index ncols, Caller caller = {}) {
  return guarded(
      handle, [&] { resize(writable(handle, "the output"), nrows, ncols); }, caller);
}

template <auto property, class Result, class Handle>
GrB_Info get(Result* result, Handle handle, Caller caller = {}) {
  const auto run = [&] {
    *non_null(result, "the pointer to the result") = property(required(handle, "the input"));
  };
  return guarded(run, caller);
}

Index nrows_of(const Matrix& matrix) { return matrix.nrows(); }
Index ncols_of(const Matrix& matrix) { return matrix.ncols(); }
Index nvals_of(const Matrix& matrix) { return matrix.nvals(); }
GrB_Type type_of(const Matrix& matrix) { return handle_of<GrB_Type>(&matrix.type()); }

size_t bytes_of(const Matrix& matrix) {
  const auto [content, changes] = matrix.base();
  size_t bytes = sizeof(Collection) + changes + content.pattern->bytes() + content.values.size();
  if (const Parts* spares = matrix.is_read_only() ? nullptr : matrix.given_arrays()) {
    for (const TypedArray* array : spares->arrays()) bytes += array->buffer.size();
  }
  return bytes;
}

}  // namespace

#define BITGB_DEFINE(Kind)                                                                        \
  GrB_Info GrB_##Kind##_dup(GrB_##Kind* copy, GrB_##Kind A) { return duplicate(copy, A); }        \
  GrB_Info GrB_##Kind##_free(GrB_##Kind* A) { return free_object(A); }                            \
  GrB_Info GrB_##Kind##_clear(GrB_##Kind A) { return clear(A); }                                  \
  GrB_Info GrB_##Kind##_wait(GrB_##Kind A, int mode) { return wait(A, mode); }                    \
  GrB_Info GrB_##Kind##_error(const char** text, GrB_##Kind A) { return get_error(text, A); }     \
  GrB_Info GrB_##Kind##_nvals(GrB_Index* nvals, GrB_##Kind A) { return get<nvals_of>(nvals, A); } \
  GrB_Info GxB_##Kind##_type(GrB_Type* type, GrB_##Kind A) { return get<type_of>(type, A); }      \
  GrB_Info GxB_##Kind##_memoryUsage(size_t* bytes, GrB_##Kind A) {                                \
    return get<bytes_of>(bytes, A);                                                               \
  }                                                                                               \
  GrB_Info GxB_##Kind##_dup_arena(GrB_##Kind* copy, GrB_##Kind A, int header_arena,               \
                                  int data_arena) {                                               \
    return duplicate(copy, A, {header_arena, data_arena});                                        \
  }                                                                                               \
  GrB_Info GxB_##Kind##_set_arenas(GrB_##Kind* A, int header_arena, int data_arena) {             \
    return set_arenas(A, {header_arena, data_arena});                                             \
  }
BITGB_DEFINE(Scalar)
BITGB_DEFINE(Vector)
BITGB_DEFINE(Matrix)
#undef BITGB_DEFINE

GrB_Info GrB_Scalar_new(GrB_Scalar* s, GrB_Type type) { return create(s, type, 1, 1); }

GrB_Info GrB_Vector_new(GrB_Vector* v, GrB_Type type, GrB_Index size) {
  return create(v, type, size, 1);
}

GrB_Info GrB_Matrix_new(GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols) {
  return create(A, type, nrows, ncols);
}

GrB_Info GxB_Scalar_new_arena(GrB_Scalar* s, GrB_Type type, int header_arena, int data_arena) {
  return create(s, type, 1, 1, {header_arena, data_arena});
}

GrB_Info GxB_Vector_new_arena(GrB_Vector* v, GrB_Type type, GrB_Index size, int header_arena,
                              int data_arena) {
  return create(v, type, size, 1, {header_arena, data_arena});
}

GrB_Info GxB_Matrix_new_arena(GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols,
                              int header_arena, int data_arena) {
  return create(A, type, nrows, ncols, {header_arena, data_arena});
}

GrB_Info GrB_Vector_size(GrB_Index* size, GrB_Vector v) { return get<nrows_of>(size, v); }
GrB_Info GrB_Matrix_nrows(GrB_Index* nrows, GrB_Matrix A) { return get<nrows_of>(nrows, A); }
GrB_Info GrB_Matrix_ncols(GrB_Index* ncols, GrB_Matrix A) { return get<ncols_of>(ncols, A); }

GrB_Info GrB_Vector_resize(GrB_Vector v, GrB_Index size) { return change_size(v, size, 1); }

GrB_Info GrB_Matrix_resize(GrB_Matrix A, GrB_Index nrows, GrB_Index ncols) {
  return change_size(A, nrows, ncols);
}

// Historical names.

GrB_Info GxB_Scalar_new(GrB_Scalar* s, GrB_Type type) { return create(s, type, 1, 1); }
GrB_Info GxB_Scalar_dup(GrB_Scalar* copy, GrB_Scalar s) { return duplicate(copy, s); }
GrB_Info GxB_Scalar_clear(GrB_Scalar s) { return clear(s); }
GrB_Info GxB_Scalar_nvals(GrB_Index* nvals, GrB_Scalar s) { return get<nvals_of>(nvals, s); }
GrB_Info GxB_Scalar_free(GrB_Scalar* s) { return free_object(s); }
GrB_Info GxB_Scalar_wait(GrB_Scalar* s) { return wait(s != nullptr ? *s : nullptr, GrB_COMPLETE); }
GrB_Info GxB_Scalar_error(const char** text, GrB_Scalar s) { return get_error(text, s); }
GrB_Info GxB_Vector_resize(GrB_Vector v, GrB_Index size) { return change_size(v, size, 1); }

GrB_Info GxB_Matrix_resize(GrB_Matrix A, GrB_Index nrows, GrB_Index ncols) {
  return change_size(A, nrows, ncols);
}
