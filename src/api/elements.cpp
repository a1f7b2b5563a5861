// Setting, reading and removing single entries.
#include "api/arguments.hpp"
#include "ops/element.hpp"

using namespace bitgb;

namespace {

template <class Handle>
GrB_Info set(Handle c, Value x, Index row, Index col, Caller caller = {}) {
  const auto run = [&] {
    Matrix& matrix = writable(c, "the output");
    set_element(matrix, x.maybe_empty(&matrix.type()), row, col);
  };
  return guarded(c, run, caller);
}

template <class Handle>
GrB_Info get_converted(Destination x, Handle a, Index row, Index col, Caller caller) {
  const auto run = [&] {
    const Matrix& matrix = required(a, "the input");
    void* value = non_null(x.data, "the pointer to the result");
    const bool found = extract_element(value, x.type(matrix.type()), matrix, row, col);
    return found ? GrB_SUCCESS : GrB_NO_VALUE;
  };
  return guarded(run, caller);
}

// Whether an entry can be read with no search, no cast and no chance of failure.
bool is_direct(const Matrix* matrix, TypeCode code, Index row, Index col) {
  return matrix != nullptr && matrix->type().code == code && row < matrix->nrows() &&
         col < matrix->ncols() && !matrix->is_unfinished() && !matrix->is_read_only() &&
         !matrix->held().pattern->is_sparse();
}

// Programs read whole results one entry at a time, which earns the direct case its own path.
template <class T, class Handle>
GrB_Info get(T* x, Handle a, Index row, Index col, Caller caller = {}) {
  if constexpr (!std::is_void_v<T>) {
    if (x != nullptr && is_direct(live(a), kTypeCodeOf<T>, row, col)) {
      const Content& content = live(a)->held();
      const Pattern& pattern = *content.pattern;
      const Index at = content.by_col ? col * pattern.cols() + row : row * pattern.cols() + col;
      if (pattern.is_bitmap() && !test_bit(pattern.bits(), at)) return GrB_NO_VALUE;
      *x = content.values.as<T>()[content.iso ? 0 : at];
      return GrB_SUCCESS;
    }
  }
  return get_converted(x, a, row, col, caller);
}

template <class Handle>
GrB_Info get_scalar(GrB_Scalar x, Handle a, Index row, Index col, Caller caller = {}) {
  const auto run = [&] {
    extract_element(writable(x, "the output"), required(a, "the input"), row, col);
  };
  return guarded(x, run, caller);
}

template <class Handle>
GrB_Info probe(Handle a, Index row, Index col, Caller caller = {}) {
  const auto run = [&] {
    return is_stored_element(required(a, "the input"), row, col) ? GrB_SUCCESS : GrB_NO_VALUE;
  };
  return guarded(run, caller);
}

}  // namespace

#define BITGB_DEFINE(name, TYPE, T, ...) \
  GrB_Info name(GrB_Scalar s, T x) { return set(s, x, 0, 0); }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Scalar_setElement_, void*)
BitGB_REAL(BITGB_DEFINE, GxB_Scalar_setElement_, , )
BITGB_DEFINE(GxB_Scalar_setElement_UDT, UDT, void*, )
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...) \
  GrB_Info name(GrB_Vector v, T x, GrB_Index i) { return set(v, x, i, 0); }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Vector_setElement_, void*)
BITGB_DEFINE(GrB_Vector_setElement_Scalar, Scalar, GrB_Scalar, )
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...) \
  GrB_Info name(GrB_Matrix A, T x, GrB_Index i, GrB_Index j) { return set(A, x, i, j); }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Matrix_setElement_, void*)
BITGB_DEFINE(GrB_Matrix_setElement_Scalar, Scalar, GrB_Scalar, )
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...) \
  GrB_Info name(T* x, GrB_Scalar s) { return get(x, s, 0, 0); }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Scalar_extractElement_, void)
BitGB_REAL(BITGB_DEFINE, GxB_Scalar_extractElement_, , )
BITGB_DEFINE(GxB_Scalar_extractElement_UDT, UDT, void, )
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...) \
  GrB_Info name(T* x, GrB_Vector v, GrB_Index i) { return get(x, v, i, 0); }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Vector_extractElement_, void)
#undef BITGB_DEFINE

#define BITGB_DEFINE(name, TYPE, T, ...) \
  GrB_Info name(T* x, GrB_Matrix A, GrB_Index i, GrB_Index j) { return get(x, A, i, j); }
BitGB_FAMILY_AND_UDT(BITGB_DEFINE, GrB_, Matrix_extractElement_, void)
#undef BITGB_DEFINE

GrB_Info GrB_Vector_extractElement_Scalar(GrB_Scalar x, GrB_Vector v, GrB_Index i) {
  return get_scalar(x, v, i, 0);
}

GrB_Info GrB_Matrix_extractElement_Scalar(GrB_Scalar x, GrB_Matrix A, GrB_Index i, GrB_Index j) {
  return get_scalar(x, A, i, j);
}

GrB_Info GxB_Vector_isStoredElement(GrB_Vector v, GrB_Index i) { return probe(v, i, 0); }
GrB_Info GxB_Matrix_isStoredElement(GrB_Matrix A, GrB_Index i, GrB_Index j) {
  return probe(A, i, j);
}

GrB_Info GrB_Vector_removeElement(GrB_Vector v, GrB_Index i) {
  return guarded(v, [&] { remove_element(writable(v, "the output"), i, 0); });
}

GrB_Info GrB_Matrix_removeElement(GrB_Matrix A, GrB_Index i, GrB_Index j) {
  return guarded(A, [&] { remove_element(writable(A, "the output"), i, j); });
}
