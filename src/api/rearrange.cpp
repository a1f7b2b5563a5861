// The entry points that move entries about: transpose, diag, concat, split, reshape and sort.
#include "api/arguments.hpp"
#include "ops/concat.hpp"
#include "ops/diag.hpp"
#include "ops/reshape.hpp"
#include "ops/sort.hpp"
#include "ops/split.hpp"
#include "ops/transpose.hpp"

using namespace bitgb;

namespace {

GrB_Info new_diagonal(GrB_Matrix* A, GrB_Vector v, int64_t k, Arenas arenas, Caller caller = {}) {
  const auto run = [&] {
    GrB_Matrix& result = new_handle(A);
    const Matrix& vector = required(v, "the input");
    const Index order = diagonal_matrix_order(vector, k);
    Owned<Collection> matrix = make_collection(vector.type(), order, order, arenas);
    vector_to_diagonal(*matrix, vector, k);
    result = publish<GrB_Matrix>(std::move(matrix));
  };
  return guarded(run, caller);
}

GrB_Info new_reshaped(GrB_Matrix* C, GrB_Matrix A, bool by_col, Index nrows, Index ncols,
                      Arenas arenas, Caller caller = {}) {
  const auto run = [&] {
    GrB_Matrix& result = new_handle(C);
    Owned<Collection> matrix =
        make_collection(reshaped(required(A, "the input"), by_col, nrows, ncols), arenas);
    matrix->settle();
    result = publish<GrB_Matrix>(std::move(matrix));
  };
  return guarded(run, caller);
}

Index grid_size(Index m, Index n) {
  if (m == 0 || n == 0 || saturated_area(m, n) > GxB_INDEX_MAX) {
    fail(GrB_INVALID_VALUE, "there cannot be %" PRIu64 "x%" PRIu64 " blocks", m, n);
  }
  return m * n;
}

GrB_Info new_blocks(GrB_Matrix* blocks, std::span<const Index> heights,
                    std::span<const Index> widths, GrB_Matrix A, Arenas arenas,
                    Caller caller = {}) {
  const auto run = [&] {
    const Matrix& matrix = required(A, "the input");
    std::fill_n(non_null(blocks, "the array of blocks"), grid_size(heights.size(), widths.size()),
                nullptr);
    non_null(heights.data(), "the array of heights");
    non_null(widths.data(), "the array of widths");
    List<Owned<Collection>> made;
    for (Content& content : split(matrix, heights, widths)) {
      made.push_back(make_collection(std::move(content), arenas, matrix.policy()));
      made.back()->settle();
    }
    for (Owned<Collection>& block : made) *blocks++ = publish<GrB_Matrix>(std::move(block));
  };
  return guarded(run, caller);
}

template <class Handle>
GrB_Info sort_lines(Handle sorted, Handle permutation, GrB_BinaryOp before, Handle a,
                    GrB_Descriptor desc, Caller caller = {}) {
  const auto run = [&] {
    if (sorted == nullptr && permutation == nullptr) fail_null("each of the two outputs");
    const bool columns = descriptor(desc).transpose0 || std::is_same_v<Handle, GrB_Vector>;
    sort(sorted != nullptr ? &writable(sorted, "the sorted output") : nullptr,
         permutation != nullptr ? &writable(permutation, "the permutation") : nullptr,
         required(before, "the operator"), required(a, "the input"), columns);
  };
  return guarded(sorted != nullptr ? sorted : permutation, run, caller);
}

}  // namespace

GrB_Info GrB_transpose(GrB_Matrix C, GrB_Matrix Mask, GrB_BinaryOp accum, GrB_Matrix A,
                       GrB_Descriptor desc) {
  return operation(C, Mask, accum, desc, [&](const Output& output, const Descriptor& options) {
    transpose(output, first_input(A, options));
  });
}

GrB_Info GrB_Matrix_diag(GrB_Matrix* A, GrB_Vector v, int64_t k) {
  return new_diagonal(A, v, k, {});
}

GrB_Info GxB_Matrix_diag_arena(GrB_Matrix* A, GrB_Vector v, int64_t k, int header_arena,
                               int data_arena) {
  return new_diagonal(A, v, k, {header_arena, data_arena});
}

GrB_Info GxB_Matrix_diag(GrB_Matrix A, GrB_Vector v, int64_t k, GrB_Descriptor /*desc*/) {
  return guarded(
      A, [&] { vector_to_diagonal(writable(A, "the output"), required(v, "the input"), k); });
}

GrB_Info GxB_Vector_diag(GrB_Vector v, GrB_Matrix A, int64_t k, GrB_Descriptor /*desc*/) {
  return guarded(
      v, [&] { diagonal_to_vector(writable(v, "the output"), required(A, "the input"), k); });
}

GrB_Info GxB_Matrix_concat(GrB_Matrix A, const GrB_Matrix* blocks, GrB_Index m, GrB_Index n,
                           GrB_Descriptor /*desc*/) {
  return guarded(A, [&] {
    Matrix& matrix = writable(A, "the output");
    List<const Matrix*> grid;
    for (GrB_Matrix block : std::span(non_null(blocks, "the array of blocks"), grid_size(m, n))) {
      grid.push_back(&required(block, "a block"));
    }
    concat(matrix, grid, n);
  });
}

GrB_Info GxB_Matrix_split(GrB_Matrix* blocks, GrB_Index m, GrB_Index n,
                          const GrB_Index* block_nrows, const GrB_Index* block_ncols, GrB_Matrix A,
                          GrB_Descriptor /*desc*/) {
  return new_blocks(blocks, {block_nrows, m}, {block_ncols, n}, A, {});
}

GrB_Info GxB_Matrix_split_arena(GrB_Matrix* blocks, GrB_Index m, GrB_Index n,
                                const GrB_Index* block_nrows, const GrB_Index* block_ncols,
                                GrB_Matrix A, int header_arena, int data_arena,
                                GrB_Descriptor /*desc*/) {
  return new_blocks(blocks, {block_nrows, m}, {block_ncols, n}, A, {header_arena, data_arena});
}

GrB_Info GxB_Matrix_reshape(GrB_Matrix A, bool by_col, GrB_Index nrows, GrB_Index ncols,
                            GrB_Descriptor /*desc*/) {
  return guarded(A, [&] { reshape(writable(A, "the output"), by_col, nrows, ncols); });
}

GrB_Info GxB_Matrix_reshapeDup(GrB_Matrix* C, GrB_Matrix A, bool by_col, GrB_Index nrows,
                               GrB_Index ncols, GrB_Descriptor /*desc*/) {
  return new_reshaped(C, A, by_col, nrows, ncols, {});
}

GrB_Info GxB_Matrix_reshapeDup_arena(GrB_Matrix* C, GrB_Matrix A, bool by_col, GrB_Index nrows,
                                     GrB_Index ncols, int header_arena, int data_arena,
                                     GrB_Descriptor /*desc*/) {
  return new_reshaped(C, A, by_col, nrows, ncols, {header_arena, data_arena});
}

GrB_Info GxB_Vector_sort(GrB_Vector sorted, GrB_Vector permutation, GrB_BinaryOp before,
                         GrB_Vector v, GrB_Descriptor desc) {
  return sort_lines(sorted, permutation, before, v, desc);
}

GrB_Info GxB_Matrix_sort(GrB_Matrix sorted, GrB_Matrix permutation, GrB_BinaryOp before,
                         GrB_Matrix A, GrB_Descriptor desc) {
  return sort_lines(sorted, permutation, before, A, desc);
}
