// The object behind scalar, vector and matrix handles, as the C API sees it.
#pragma once

#include "api/handles.hpp"
#include "storage/matrix.hpp"

namespace bitgb {

struct Collection : Matrix {
  using Matrix::Matrix;

  bool hyper_hash = true;  // only read back
};

BITGB_HANDLE(GrB_Matrix, Collection, Matrix)

// Programs cast between the three handles, so a vector or a scalar is known by its shape.
[[noreturn]] void fail_shape(const Matrix& matrix, const char* kind, const char* what);

template <>
struct HandleTraits<GrB_Vector> : HandleTraits<GrB_Matrix> {
  static constexpr const char* kName = "GrB_Vector";
  static void check(const Matrix& matrix, const char* what) {
    if (matrix.ncols() != 1 || !matrix.by_col()) fail_shape(matrix, "vector", what);
  }
};

template <>
struct HandleTraits<GrB_Scalar> : HandleTraits<GrB_Matrix> {
  static constexpr const char* kName = "GrB_Scalar";
  static void check(const Matrix& matrix, const char* what) {
    if (matrix.nrows() != 1 || matrix.ncols() != 1) fail_shape(matrix, "scalar", what);
  }
};

[[noreturn]] void fail_read_only(const char* what);

// As required(), for an object whose value is about to change.
template <class Handle>
Collection& writable(Handle handle, const char* what) {
  Collection& collection = required(handle, what);
  if (collection.is_read_only()) fail_read_only(what);
  return collection;
}

// GrB_INVALID_VALUE for a dimension beyond 2^60.
void require_dimensions(Index nrows, Index ncols);

// An empty one.
Owned<Collection> make_collection(const Type& type, Index nrows, Index ncols, Arenas arenas);
// Keeps the content's format and orientation, under that policy or the default for its dimensions.
Owned<Collection> make_collection(Content content, Arenas arenas,
                                  const std::optional<FormatPolicy>& policy = std::nullopt);

// Hands a new object to the caller.
template <class Handle>
Handle publish(Owned<Collection> collection) noexcept {
  return handle_of<Handle>(collection.release());
}

// The value of a scalar, valid until the scalar changes. Its `value` is null if it is empty.
ScalarRef scalar_value(const Matrix& scalar);
// The same, but an empty scalar is GrB_EMPTY_OBJECT.
ScalarRef present_value(GrB_Scalar scalar, const char* what);

}  // namespace bitgb
