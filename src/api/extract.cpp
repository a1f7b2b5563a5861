// The entry points of extract.
#include "ops/extract.hpp"

#include "api/arguments.hpp"
#include "api/lists.hpp"
#include "ops/gpu/offload.hpp"

using namespace bitgb;

namespace {

template <class Handle>
GrB_Info region(Handle c, Handle mask, GrB_BinaryOp accum, Handle a, Indices rows, Indices cols,
                GrB_Descriptor desc, Caller caller = {}) {
  const auto run = [&](const Output& output, const Descriptor& options) {
    extract(output, first_input(a, options), rows.as_rows(options), cols.as_cols(options));
  };
  return operation(c, mask, accum, desc, run, caller);
}

GrB_Info column(GrB_Vector w, GrB_Vector mask, GrB_BinaryOp accum, GrB_Matrix A, Indices rows,
                Index col, GrB_Descriptor desc, Caller caller = {}) {
  const auto run = [&](const Output& output, const Descriptor& options) {
    extract_col(output, first_input(A, options), rows.as_rows(options), col);
  };
  return operation(w, mask, accum, desc, run, caller);
}

}  // namespace

GrB_Info GrB_Vector_extract(GrB_Vector w, GrB_Vector mask, GrB_BinaryOp accum, GrB_Vector u,
                            const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc) {
  return region(w, mask, accum, u, {indices, n}, {}, desc);
}

GrB_Info GrB_Matrix_extract(GrB_Matrix C, GrB_Matrix Mask, GrB_BinaryOp accum, GrB_Matrix A,
                            const GrB_Index* rows, GrB_Index nrows, const GrB_Index* cols,
                            GrB_Index ncols, GrB_Descriptor desc) {
  return region(C, Mask, accum, A, {rows, nrows}, {cols, ncols}, desc);
}

GrB_Info GrB_Col_extract(GrB_Vector w, GrB_Vector mask, GrB_BinaryOp accum, GrB_Matrix A,
                         const GrB_Index* rows, GrB_Index nrows, GrB_Index j, GrB_Descriptor desc) {
  return column(w, mask, accum, A, {rows, nrows}, j, desc);
}

GrB_Info GxB_Vector_extract_Vector(GrB_Vector w, GrB_Vector mask, GrB_BinaryOp accum, GrB_Vector u,
                                   GrB_Vector indices, GrB_Descriptor desc) {
  return operation(w, mask, accum, desc, [&](const Output& output, const Descriptor& options) {
    const Input input = first_input(u, options);
    if (may_use_device() && indices != nullptr && options.row_list == GxB_USE_VALUES &&
        gpu::try_extract(output, input, required(indices, "the list of rows"))) {
      return;
    }
    extract(output, input, Indices(indices).as_rows(options), IndexList::all());
  });
}

GrB_Info GxB_Matrix_extract_Vector(GrB_Matrix C, GrB_Matrix Mask, GrB_BinaryOp accum, GrB_Matrix A,
                                   GrB_Vector rows, GrB_Vector cols, GrB_Descriptor desc) {
  return region(C, Mask, accum, A, rows, cols, desc);
}

GrB_Info GxB_Col_extract_Vector(GrB_Vector w, GrB_Vector mask, GrB_BinaryOp accum, GrB_Matrix A,
                                GrB_Vector rows, GrB_Index j, GrB_Descriptor desc) {
  return column(w, mask, accum, A, rows, j, desc);
}
