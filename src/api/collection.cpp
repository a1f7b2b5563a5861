#include "api/collection.hpp"

#include "storage/ownership.hpp"

namespace bitgb {

void fail_shape(const Matrix& matrix, const char* kind, const char* what) {
  fail(GrB_INVALID_OBJECT, "%s is a %" PRIu64 "x%" PRIu64 " matrix held by %s, not a %s", what,
       matrix.nrows(), matrix.ncols(), matrix.by_col() ? "column" : "row", kind);
}

void fail_read_only(const char* what) {
  fail(GxB_OUTPUT_IS_READONLY, "%s was loaded from read-only arrays, and cannot change", what);
}

void require_dimensions(Index nrows, Index ncols) {
  if (nrows > GxB_INDEX_MAX || ncols > GxB_INDEX_MAX) {
    fail(GrB_INVALID_VALUE, "%" PRIu64 "x%" PRIu64 " is too large: a dimension is at most 2^60",
         nrows, ncols);
  }
}

Owned<Collection> make_collection(const Type& type, Index nrows, Index ncols, Arenas arenas) {
  Owned<Collection> made = make_owned_in<Collection>(arenas.header, type, nrows, ncols);
  made->set_data_arena(arenas.data);
  return made;
}

Owned<Collection> make_collection(Content content, Arenas arenas,
                                  const std::optional<FormatPolicy>& policy) {
  require_arena(arenas.data);
  const FormatPolicy chosen = policy ? *policy : default_policy(content.nrows(), content.ncols());
  Owned<Collection> made = make_owned_in<Collection>(
      arenas.header, with_own_arrays(std::move(content), {}, arenas.data), chosen);
  made->set_data_arena(arenas.data);
  return made;
}

ScalarRef scalar_value(const Matrix& scalar) { return {&scalar.type(), scalar.find(0, 0)}; }

ScalarRef present_value(GrB_Scalar scalar, const char* what) {
  const ScalarRef value = scalar_value(required(scalar, what));
  if (value.value == nullptr) fail(GrB_EMPTY_OBJECT, "%s holds no value", what);
  return value;
}

}  // namespace bitgb
