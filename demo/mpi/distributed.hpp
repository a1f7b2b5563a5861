// GraphBLAS products on a square matrix that is spread over the ranks of an MPI program, in the
// two-dimensional layout of CombBLAS and Graph500. example.cpp is a whole program.
//
// A vector is spread too. Each rank holds its *piece* in an ordinary GrB_Vector, so an element-wise
// operation is a plain GraphBLAS call. All ranks must make the calls marked "collective" in the
// same order, from inside Grid::run. Errors are exceptions.
#pragma once

#include <functional>

#include "algorithms/handles.hpp"
#include "mpi/distributed/grid.hpp"
#include "mpi/distributed/partition.hpp"

namespace demo::mpi {

// Collective. A partition of n vertices that also spreads neighbouring hubs of these entries.
Partition balanced_partition(Grid& grid, GrB_Index n, std::span<const GrB_Index> rows,
                             std::span<const GrB_Index> columns);

// The rank in row r and column c of the grid holds the entries (i, j) for which i belongs to a rank
// of row r, and j to a rank of column c.
class DistributedMatrix {
 public:
  // An empty matrix. Blocks held by row suit `vxm`, and by column `vxm_add`.
  DistributedMatrix(Grid& grid, GrB_Type type, Partition partition,
                    GrB_Orientation orientation = GrB_ROWMAJOR);
  DistributedMatrix(Grid& grid, GrB_Type type, GrB_Index n)
      : DistributedMatrix(grid, type, Partition(n, grid.size())) {}

  // Collective. Any rank may give any entries. With no values, each is 1. `dup` merges those that
  // repeat, or that the matrix has already.
  void insert(std::span<const GrB_Index> rows, std::span<const GrB_Index> columns,
              std::span<const double> values, GrB_BinaryOp dup);

  GrB_Index entries() const { return grid_->sum(entry_count(block_)); }  // collective
  DistributedMatrix without_diagonal() const;
  DistributedMatrix below_diagonal() const;

  // An empty piece of a vector that fits this matrix.
  Vector new_piece(GrB_Type type) const { return new_vector(type, partition_.size(grid_->rank())); }

  Grid& grid() const { return *grid_; }
  const Partition& partition() const { return partition_; }

  // Its rows are the pieces of this rank's row of the grid, each starting at a multiple of the
  // partition's stride. Its columns are likewise those of this rank's column.
  GrB_Matrix block() const { return block_; }

  // What a row or a column of the block stands for.
  GrB_Index vertex_of_row(GrB_Index row) const { return vertex_at(Among::kRow, row); }
  GrB_Index vertex_of_column(GrB_Index column) const { return vertex_at(Among::kColumn, column); }

 private:
  GrB_Index vertex_at(Among band, GrB_Index place) const;
  DistributedMatrix select(GxB_index_unary_function keeps) const;

  Grid* grid_;
  Partition partition_;
  Matrix block_;
};

// The products are collective, and take and give pieces. A semiring must not read indices.

// w = u * A, and w = A * u. They cost what the entries of u reach.
void vxm(GrB_Vector w, GrB_Semiring semiring, GrB_Vector u, const DistributedMatrix& A);
void mxv(GrB_Vector w, GrB_Semiring semiring, const DistributedMatrix& A, GrB_Vector u);

// w += u * A, and w += A * u, where w is full and the monoid is not ANY.
void vxm_add(GrB_Vector w, GrB_Semiring semiring, GrB_Vector u, const DistributedMatrix& A);
void mxv_add(GrB_Vector w, GrB_Semiring semiring, const DistributedMatrix& A, GrB_Vector u);

// frontier<!visited> = frontier * A, a step of a search, which reads and sends no values.
// False, on all ranks, if the frontier was empty on all.
bool advance(GrB_Vector frontier, GrB_Vector visited, const DistributedMatrix& A);

// Calls `stage` with pairs of matrices whose products add up to this rank's block of A * B.
void mxm_in_stages(const DistributedMatrix& A, const DistributedMatrix& B,
                   const std::function<void(GrB_Matrix left, GrB_Matrix right)>& stage);

}  // namespace demo::mpi
