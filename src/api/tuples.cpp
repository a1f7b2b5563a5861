// Building from tuples and extracting them, with the lists in arrays or in vectors.
#include "api/arguments.hpp"
#include "api/lists.hpp"
#include "ops/build.hpp"
#include "ops/extract_tuples.hpp"
#include "ops/gpu/offload.hpp"

using namespace bitgb;

namespace {

constexpr const char* kRows = "the list of rows";
constexpr const char* kCols = "the list of columns";
constexpr const char* kValues = "the list of values";

template <class Handle>
constexpr bool kHasColumns = std::is_same_v<Handle, GrB_Matrix>;

Duplicates duplicates_by(GrB_BinaryOp dup) {
  if (dup == GxB_IGNORE_DUP) return {nullptr, true};
  return {nullable(dup, "the operator for duplicates")};
}

// Tuples whose values are still to be filled in.
template <class Handle>
Tuples tuples_at(const Index* rows, const Index* cols, Index count) {
  non_null(rows, kRows);
  if (kHasColumns<Handle>) non_null(cols, kCols);
  if (rows == GrB_ALL || cols == GrB_ALL) fail(GrB_INVALID_VALUE, "a build cannot take GrB_ALL");
  if (count > GxB_INDEX_MAX) {
    fail(GrB_INVALID_VALUE, "%" PRIu64 " tuples are too many: the most is 2^60", count);
  }
  return {rows, cols, nullptr, nullptr, count};
}

void build_iso(Matrix& matrix, Tuples tuples, GrB_Scalar scalar) {
  const ScalarRef value = present_value(scalar, "the scalar");
  build(matrix, {tuples.rows, tuples.cols, value.value, value.type, tuples.count, true},
        {nullptr, true});
}

template <class Handle>
GrB_Info build_from_arrays(Handle c, const Index* rows, const Index* cols, Source values,
                           Index count, GrB_BinaryOp dup, Caller caller = {}) {
  const auto run = [&] {
    Matrix& matrix = writable(c, "the output");
    Tuples tuples = tuples_at<Handle>(rows, cols, count);
    tuples.values = non_null(values.data, kValues);
    tuples.type = &values.type(matrix.type());
    build(matrix, tuples, duplicates_by(dup));
  };
  return guarded(c, run, caller);
}

TypedArray read_list(GrB_Vector vector, int reading, const char* what) {
  if (reading == GxB_IS_STRIDE) fail(GrB_INVALID_VALUE, "%s of a build cannot be a stride", what);
  return listed(required(vector, what), reading);
}

void require_same_length(const TypedArray& rows, const TypedArray& other, const char* what) {
  if (rows.count != other.count) {
    fail(GrB_INVALID_VALUE, "%s has %" PRIu64 " entries, but %s has %" PRIu64, kRows, rows.count,
         what, other.count);
  }
}

// Takes its values from `scalar` if they are `iso`, and otherwise from `values`.
struct ValueList {
  bool iso;
  GrB_Scalar scalar;
  GrB_Vector values = nullptr;
  GrB_BinaryOp dup = nullptr;
};

bool builds_on_device(Matrix& vector, GrB_Vector rows, const ValueList& x,
                      const Descriptor& options) {
  if (!may_use_device() || x.iso || options.row_list != GxB_USE_VALUES ||
      options.value_list != GxB_USE_VALUES) {
    return false;
  }
  const Matrix& indices = required(rows, kRows);
  const Matrix& values = required(x.values, kValues);
  const BinaryOp* dup = duplicates_by(x.dup).op;
  return dup != nullptr && gpu::try_build(vector, indices, values, *dup);
}

template <class Handle>
GrB_Info build_from_vectors(Handle c, GrB_Vector rows, GrB_Vector cols, ValueList x,
                            GrB_Descriptor desc, Caller caller = {}) {
  const auto run = [&] {
    Matrix& matrix = writable(c, "the output");
    const Descriptor& options = descriptor(desc);
    if (!kHasColumns<Handle> && builds_on_device(matrix, rows, x, options)) return;
    const TypedArray row_list = read_list(rows, options.row_list, kRows).as_indices(kRows);
    TypedArray col_list;
    if (kHasColumns<Handle>) {
      col_list = read_list(cols, options.col_list, kCols).as_indices(kCols);
      require_same_length(row_list, col_list, kCols);
    }
    Tuples tuples{row_list.buffer.as<Index>(), col_list.buffer.as<Index>(), nullptr, nullptr,
                  row_list.count};
    if (x.iso) return build_iso(matrix, tuples, x.scalar);
    const TypedArray value_list = read_list(x.values, options.value_list, kValues);
    require_same_length(row_list, value_list, kValues);
    tuples.values = value_list.buffer.data();
    tuples.type = value_list.type;
    build(matrix, tuples, duplicates_by(x.dup));
  };
  return guarded(c, run, caller);
}

template <class Handle>
GrB_Info extract_to_arrays(Index* rows, Index* cols, Destination values, Index* count, Handle a,
                           Caller caller = {}) {
  const auto run = [&] {
    const Matrix& matrix = required(a, "the input");
    const Type& type = values.data != nullptr ? values.type(matrix.type()) : matrix.type();
    const Index capacity = *non_null(count, "the pointer to the count");
    *count = extract_tuples({rows, cols, values.data, &type, capacity}, matrix);
  };
  return guarded(run, caller);
}

// One output of GxB_extractTuples_Vector, which takes on the size and the type of its list.
class ListOutput {
 public:
  ListOutput(GrB_Vector vector, const Type& type, Index count, const char* what) {
    if (vector == nullptr) return;
    vector_ = &writable(vector, what);
    list_ = {Buffer(array_bytes(count, type.size)), &type, count};
  }

  template <class T>
  T* data() {
    return list_.buffer.edit_as<T>();
  }
  void narrow_if_below(Index dimension) {
    if (vector_ != nullptr && dimension <= kNarrowLimit)
      list_ = list_.cast_to(TypeCode::UInt32, "");
  }
  void prepare() {
    if (vector_ != nullptr) content_ = vector_->claimed(list_.as_vector());
  }
  void commit() noexcept {
    if (vector_ != nullptr) vector_->replace(std::move(content_));
  }

 private:
  Matrix* vector_ = nullptr;
  TypedArray list_;
  Content content_;
};

void extract_to_vectors(GrB_Vector rows, GrB_Vector cols, GrB_Vector values, const Matrix& a) {
  if ((rows != nullptr && (rows == cols || rows == values)) ||
      (cols != nullptr && cols == values)) {
    fail(GrB_INVALID_VALUE, "one vector was given for two of the lists");
  }
  const Index count = a.nvals();
  const Type& index = builtin_type(TypeCode::UInt64);
  ListOutput i(rows, index, count, kRows);
  ListOutput j(cols, index, count, kCols);
  ListOutput x(values, a.type(), count, kValues);
  extract_tuples({i.data<Index>(), j.data<Index>(), x.data<void>(), &a.type(), count}, a);
  i.narrow_if_below(a.nrows());
  j.narrow_if_below(a.ncols());
  for (ListOutput* list : {&i, &j, &x}) list->prepare();
  for (ListOutput* list : {&i, &j, &x}) list->commit();
}

}  // namespace

#define BITGB_DEFINE(name, TYPE, T, ...)                                              \
  GrB_Info name(GrB_Vector v, const GrB_Index* indices, const T* values, GrB_Index n, \
                GrB_BinaryOp dup) {                                                   \
    return build_from_arrays(v, indices, nullptr, values, n, dup);                    \
  }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Vector_build_, void)
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...)                                                     \
  GrB_Info name(GrB_Matrix A, const GrB_Index* rows, const GrB_Index* cols, const T* values, \
                GrB_Index n, GrB_BinaryOp dup) {                                             \
    return build_from_arrays(A, rows, cols, values, n, dup);                                 \
  }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Matrix_build_, void)
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...)                                     \
  GrB_Info name(GrB_Index* indices, T* values, GrB_Index* n, GrB_Vector v) { \
    return extract_to_arrays(indices, nullptr, values, n, v);                \
  }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Vector_extractTuples_, void)
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...)                                                   \
  GrB_Info name(GrB_Index* rows, GrB_Index* cols, T* values, GrB_Index* n, GrB_Matrix A) { \
    return extract_to_arrays(rows, cols, values, n, A);                                    \
  }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Matrix_extractTuples_, void)
#undef BITGB_DEFINE

GrB_Info GxB_Vector_build_Scalar(GrB_Vector v, const GrB_Index* indices, GrB_Scalar value,
                                 GrB_Index n) {
  return guarded(v, [&] {
    build_iso(writable(v, "the output"), tuples_at<GrB_Vector>(indices, nullptr, n), value);
  });
}

GrB_Info GxB_Matrix_build_Scalar(GrB_Matrix A, const GrB_Index* rows, const GrB_Index* cols,
                                 GrB_Scalar value, GrB_Index n) {
  return guarded(A, [&] {
    build_iso(writable(A, "the output"), tuples_at<GrB_Matrix>(rows, cols, n), value);
  });
}

GrB_Info GxB_Vector_build_Vector(GrB_Vector v, GrB_Vector indices, GrB_Vector values,
                                 GrB_BinaryOp dup, GrB_Descriptor desc) {
  return build_from_vectors(v, indices, nullptr, {false, nullptr, values, dup}, desc);
}

GrB_Info GxB_Matrix_build_Vector(GrB_Matrix A, GrB_Vector rows, GrB_Vector cols, GrB_Vector values,
                                 GrB_BinaryOp dup, GrB_Descriptor desc) {
  return build_from_vectors(A, rows, cols, {false, nullptr, values, dup}, desc);
}

GrB_Info GxB_Vector_build_Scalar_Vector(GrB_Vector v, GrB_Vector indices, GrB_Scalar value,
                                        GrB_Descriptor desc) {
  return build_from_vectors(v, indices, nullptr, {true, value}, desc);
}

GrB_Info GxB_Matrix_build_Scalar_Vector(GrB_Matrix A, GrB_Vector rows, GrB_Vector cols,
                                        GrB_Scalar value, GrB_Descriptor desc) {
  return build_from_vectors(A, rows, cols, {true, value}, desc);
}

GrB_Info GxB_Vector_extractTuples_Vector(GrB_Vector indices, GrB_Vector values, GrB_Vector v,
                                         GrB_Descriptor /*desc*/) {
  return guarded(indices != nullptr ? indices : values,
                 [&] { extract_to_vectors(indices, nullptr, values, required(v, "the input")); });
}

GrB_Info GxB_Matrix_extractTuples_Vector(GrB_Vector rows, GrB_Vector cols, GrB_Vector values,
                                         GrB_Matrix A, GrB_Descriptor /*desc*/) {
  return guarded(rows != nullptr ? rows : values,
                 [&] { extract_to_vectors(rows, cols, values, required(A, "the input")); });
}
