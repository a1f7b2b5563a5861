// Sparse SUMMA (Buluc and Gilbert, "Parallel sparse matrix-matrix multiplication and indexing",
// 2012), for a grid that need not be square.
//
// The inner dimension is cut by the vertices' owners. Stage s takes the ranks on one wrapped
// diagonal of the grid, (k, k + s) for each row k. A's columns for their vertices are then spread
// along each row of the grid, and B's rows along each column, so one gather in each direction
// brings a rank its two operands. Neither is larger than a block.
#include "mpi/distributed.hpp"
#include "mpi/distributed/band.hpp"
#include "mpi/distributed/library_array.hpp"

namespace demo::mpi {
namespace {

// The columns of the block for one piece of its band if `among` is kRow, since they then travel
// along the row, or else the rows. The slice is as wide as the stride.
Matrix slice(const DistributedMatrix& A, Among among, int piece) {
  const Band rows(A.grid(), A.partition(), Among::kRow),
      columns(A.grid(), A.partition(), Among::kColumn);
  const bool of_columns = among == Among::kRow;
  const uint64_t stride = rows.stride, size = (of_columns ? columns : rows).sizes[piece];
  const uint64_t height = of_columns ? rows.length() : size,
                 width = of_columns ? size : columns.length();
  GrB_Type type = nullptr;
  check(GxB_Matrix_type(&type, A.block()));
  Matrix part = new_matrix(type, height, width);
  const GrB_Index range[] = {piece * stride, piece * stride + size - 1};
  if (size > 0) {
    check(of_columns ? GrB_Matrix_extract(part, nullptr, nullptr, A.block(), GrB_ALL, height, range,
                                          GxB_RANGE, nullptr)
                     : GrB_Matrix_extract(part, nullptr, nullptr, A.block(), range, GxB_RANGE,
                                          GrB_ALL, width, nullptr));
  }
  check(GrB_Matrix_resize(part, of_columns ? height : stride, of_columns ? stride : width));
  return part;
}

// Gathers the slices of a stage, and joins them in the order of the diagonal.
Matrix operand(const DistributedMatrix& A, Among among, int stage) {
  Grid& grid = A.grid();
  const int row = grid.rank() / grid.columns(), column = grid.rank() % grid.columns();
  const bool is_left = among == Among::kRow;
  const int piece = (is_left ? column + grid.columns() - stage : row + stage) % grid.columns();

  Received<char> blobs;
  {
    LibraryArray<char> blob;
    if (!is_left || piece < grid.rows()) {
      Owned<GrB_Descriptor, GrB_Descriptor_free> plain;
      check(GrB_Descriptor_new(plain.out()));
      check(GrB_Descriptor_set_INT32(plain, GxB_COMPRESSION_NONE, GxB_COMPRESSION));
      check(GxB_Matrix_serialize(blob.untyped(), &blob.bytes, slice(A, among, piece), plain));
    }
    blobs = grid.all_gather(among, std::span<const char>(blob.data, blob.bytes));
  }

  GrB_Type type = nullptr;
  check(GxB_Matrix_type(&type, A.block()));
  std::vector<Matrix> slices(grid.rows());
  for (int k = 0; k < grid.rows(); ++k) {
    const std::span<const char> blob = blobs[is_left ? (k + stage) % grid.columns() : k];
    check(GxB_Matrix_deserialize(slices[k].out(), type, blob.data(), blob.size(), nullptr));
  }
  const uint64_t inner = grid.rows() * A.partition().stride(),
                 outer = Band(grid, A.partition(), among).length();
  Matrix joined = is_left ? new_matrix(type, outer, inner) : new_matrix(type, inner, outer);
  const std::vector<GrB_Matrix> handles(slices.begin(), slices.end());
  check(GxB_Matrix_concat(joined, handles.data(), is_left ? 1 : handles.size(),
                          is_left ? handles.size() : 1, nullptr));
  return joined;
}

}  // namespace

void mxm_in_stages(const DistributedMatrix& A, const DistributedMatrix& B,
                   const std::function<void(GrB_Matrix left, GrB_Matrix right)>& stage) {
  if (&A.grid() != &B.grid() || A.partition() != B.partition()) {
    throw std::invalid_argument("the matrices differ in their grid or their partition");
  }
  for (int index = 0; index < A.grid().columns(); ++index) {
    const Matrix left = operand(A, Among::kRow, index);
    stage(left, operand(B, Among::kColumn, index));
  }
}

}  // namespace demo::mpi
