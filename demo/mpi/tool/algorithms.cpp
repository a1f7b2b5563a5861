// Each follows its namesake in demo/algorithms, which explains the method. A product becomes a
// distributed one, a reduction gains a collective, and all else is a plain call on pieces.
#include "mpi/tool/algorithms.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "mpi/tool/lookup.hpp"

namespace demo::mpi {
namespace {

GrB_Index piece_size(const DistributedMatrix& A) { return A.partition().size(A.grid().rank()); }

void fill(const DistributedMatrix& A, GrB_Vector piece, double value) {
  check(GrB_Vector_assign_FP64(piece, nullptr, nullptr, value, GrB_ALL, piece_size(A), nullptr));
}

Vector full_piece(const DistributedMatrix& A, GrB_Type type, double value) {
  Vector piece = A.new_piece(type);
  fill(A, piece, value);
  return piece;
}

void set_at(const DistributedMatrix& A, GrB_Vector piece, GrB_Index vertex, double value) {
  const Partition::Place place = A.partition().place(vertex);
  if (place.rank == A.grid().rank()) check(GrB_Vector_setElement_FP64(piece, value, place.index));
}

double reduced(GrB_Monoid monoid, GrB_Vector piece) {
  double result = 0;
  check(GrB_Vector_reduce_FP64(&result, nullptr, monoid, piece, nullptr));
  return result;
}

// Numbers from +0 to infinity are in the order of their bits.
double least_distance(Grid& grid, double distance) {
  return std::bit_cast<double>(~grid.max(~std::bit_cast<uint64_t>(distance)));
}

Vector piece_of(const Integers& values) {
  Vector piece = new_vector(GrB_UINT64, values.size());
  Integers indices(values.size());
  std::iota(indices.begin(), indices.end(), 0);
  if (!values.empty())
    check(GrB_Vector_build_UINT64(piece, indices.data(), values.data(), values.size(), nullptr));
  return piece;
}

// Calls `use` with terms that add up to this rank's block of (A * A)<A>.
void for_shared_neighbours(const DistributedMatrix& A, const std::function<void(GrB_Matrix)>& use) {
  GrB_Index rows = 0, columns = 0;
  check(GrB_Matrix_nrows(&rows, A.block()));
  check(GrB_Matrix_ncols(&columns, A.block()));
  mxm_in_stages(A, A, [&](GrB_Matrix left, GrB_Matrix right) {
    const Matrix C = new_matrix(GrB_INT64, rows, columns);
    check(GrB_mxm(C, A.block(), nullptr, GxB_PLUS_PAIR_INT64, left, right, GrB_DESC_S));
    use(C);
  });
}

}  // namespace

Vector bfs_levels(const DistributedMatrix& A, GrB_Index source) {
  Vector level = A.new_piece(GrB_INT64);
  const Vector frontier = A.new_piece(GrB_BOOL);
  set_at(A, frontier, source, 1);
  int64_t depth = 0;
  do {
    check(GrB_Vector_assign_INT64(level, frontier, nullptr, depth++, GrB_ALL, piece_size(A),
                                  GrB_DESC_S));
  } while (advance(frontier, level, A));
  return level;
}

Vector sssp(const DistributedMatrix& A, GrB_Index source, double delta) {
  Vector distance = full_piece(A, GrB_FP64, INFINITY);
  const Vector pending = A.new_piece(GrB_FP64), offer = A.new_piece(GrB_FP64),
               no_better = A.new_piece(GrB_BOOL);
  set_at(A, distance, source, 0);
  set_at(A, pending, source, 0);

  for (double nearest = 0; nearest < INFINITY;
       nearest = least_distance(A.grid(), reduced(GrB_MIN_MONOID_FP64, pending))) {
    check(GrB_Vector_select_FP64(offer, nullptr, nullptr, GrB_VALUELE_FP64, pending,
                                 nearest + delta, nullptr));
    check(GrB_Vector_select_FP64(pending, nullptr, nullptr, GrB_VALUEGT_FP64, pending,
                                 nearest + delta, nullptr));

    vxm(offer, GrB_MIN_PLUS_SEMIRING_FP64, offer, A);
    check(GrB_Vector_eWiseMult_BinaryOp(no_better, nullptr, nullptr, GrB_GE_FP64, offer, distance,
                                        nullptr));
    check(GrB_Vector_apply(offer, no_better, nullptr, GrB_IDENTITY_FP64, offer, GrB_DESC_RC));

    check(
        GrB_Vector_assign(distance, nullptr, GrB_MIN_FP64, offer, GrB_ALL, piece_size(A), nullptr));
    check(GrB_Vector_eWiseAdd_BinaryOp(pending, nullptr, nullptr, GrB_MIN_FP64, pending, offer,
                                       nullptr));
  }
  check(GrB_Vector_select_FP64(distance, nullptr, nullptr, GrB_VALUELT_FP64, distance, INFINITY,
                               nullptr));
  return distance;
}

// A vertex with no edge out has a share of 0, and not none, so that the shares travel without
// positions.
Vector pagerank(const DistributedMatrix& A, const PageRankOptions& options, int& rounds) {
  const GrB_Index n = A.partition().vertices();
  const float damping = options.damping;
  const Vector scale = full_piece(A, GrB_FP32, 0), is_sink = A.new_piece(GrB_FP32),
               share = A.new_piece(GrB_FP32);
  {
    const Vector degree = full_piece(A, GrB_FP64, 0), any = full_piece(A, GrB_BOOL, 1);
    options.is_symmetric ? vxm_add(degree, GxB_PLUS_PAIR_FP64, any, A)
                         : mxv_add(degree, GxB_PLUS_PAIR_FP64, A, any);
    check(GrB_Vector_apply_BinaryOp1st_FP32(scale, degree, nullptr, GrB_DIV_FP32, damping, degree,
                                            nullptr));
    check(GrB_Vector_apply_BinaryOp2nd_FP64(is_sink, nullptr, nullptr, GrB_EQ_FP64, degree, 0,
                                            nullptr));
  }

  Vector rank = full_piece(A, GrB_FP32, 1.0F / n), previous = A.new_piece(GrB_FP32);
  double change = 1 + options.tolerance;
  for (rounds = 0; rounds < options.max_rounds && change > options.tolerance; ++rounds) {
    std::swap(rank, previous);
    check(GrB_Vector_eWiseMult_BinaryOp(share, nullptr, nullptr, GrB_TIMES_FP32, previous, is_sink,
                                        nullptr));
    const double stranded = A.grid().sum(reduced(GrB_PLUS_MONOID_FP64, share));
    fill(A, rank, (1 - damping + damping * stranded) / n);

    check(GrB_Vector_eWiseMult_BinaryOp(share, nullptr, nullptr, GrB_TIMES_FP32, previous, scale,
                                        nullptr));
    vxm_add(rank, GxB_PLUS_FIRST_FP32, share, A);

    check(GrB_Vector_eWiseMult_BinaryOp(previous, nullptr, nullptr, GrB_MINUS_FP32, previous, rank,
                                        nullptr));
    check(GrB_Vector_apply(previous, nullptr, nullptr, GrB_ABS_FP32, previous, nullptr));
    change = A.grid().sum(reduced(GrB_PLUS_MONOID_FP64, previous));
  }
  return rank;
}

Vector components(const DistributedMatrix& A) {
  Grid& grid = A.grid();
  Integers parents(piece_size(A));
  for (uint64_t index = 0; index < parents.size(); ++index)
    parents[index] = A.partition().vertex({grid.rank(), index});
  Integers grandparents = parents;
  Vector label = piece_of(parents);
  const Vector least = piece_of(parents);

  for (bool changed = true; changed;) {
    const Vector grandparent = piece_of(grandparents);
    check(GrB_Vector_eWiseAdd_BinaryOp(least, nullptr, nullptr, GrB_MIN_UINT64, least, grandparent,
                                       nullptr));
    vxm_add(least, GrB_MIN_FIRST_SEMIRING_UINT64, grandparent, A);

    // A parent's label is the grandparent, so only an offer below that is worth sending.
    const Integers offers = values_of(least);
    Integers hooked, hooks;
    for (size_t at = 0; at < offers.size(); ++at) {
      if (offers[at] == grandparents[at]) continue;
      hooked.push_back(parents[at]);
      hooks.push_back(offers[at]);
    }
    scatter(grid, A.partition(), label, GrB_MIN_UINT64, hooked, hooks);
    check(GrB_Vector_eWiseAdd_BinaryOp(label, nullptr, nullptr, GrB_MIN_UINT64, label, least,
                                       nullptr));

    parents = values_of(label);
    const Integers before =
        std::exchange(grandparents, gather(grid, A.partition(), parents, parents));
    changed = grid.max(before != grandparents ? 1 : 0) > 0;
  }
  return label;
}

// In the lower triangle, each triangle appears once, as a path from i through k to j with i > k >
// j.
uint64_t triangles(const DistributedMatrix& A) {
  uint64_t count = 0;
  for_shared_neighbours(A.below_diagonal(), [&](GrB_Matrix C) {
    check(GrB_Matrix_reduce_UINT64(&count, GrB_PLUS_UINT64, GrB_PLUS_MONOID_INT64, C, nullptr));
  });
  return A.grid().sum(count);
}

// A triangle at i appears twice in row i.
Vector triangles_by_vertex(const DistributedMatrix& A) {
  GrB_Index rows = 0;
  check(GrB_Matrix_nrows(&rows, A.block()));
  const Vector row_sums = new_vector(GrB_INT64, rows);
  for_shared_neighbours(A, [&](GrB_Matrix C) {
    check(GrB_Matrix_reduce_Monoid(row_sums, nullptr, GrB_PLUS_INT64, GrB_PLUS_MONOID_INT64, C,
                                   nullptr));
  });
  Integers vertices = indices_of(row_sums);
  for (uint64_t& row : vertices) row = A.vertex_of_row(row);
  Vector count = A.new_piece(GrB_UINT64);
  scatter(A.grid(), A.partition(), count, GrB_PLUS_UINT64, vertices, values_of(row_sums));
  check(GrB_Vector_apply_BinaryOp2nd_INT64(count, nullptr, nullptr, GrB_DIV_INT64, count, 2,
                                           nullptr));
  return count;
}

}  // namespace demo::mpi
