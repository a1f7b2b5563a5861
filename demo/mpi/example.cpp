// A program of your own on distributed.hpp: counts the walks of ten steps from one vertex of a
// ring.
#include <cstdio>

#include "mpi/distributed.hpp"

using demo::check;
using namespace demo::mpi;

static void count_walks(Grid& grid) {
  constexpr GrB_Index kVertices = 1000;

  // Each rank makes some of the edges, and `insert` sends them to their blocks.
  std::vector<GrB_Index> from, to;
  for (GrB_Index vertex = grid.rank(); vertex < kVertices; vertex += grid.size()) {
    from.push_back(vertex);
    to.push_back((vertex + 1) % kVertices);
  }
  DistributedMatrix A(grid, GrB_BOOL, kVertices);
  A.insert(from, to, {}, GrB_LOR);
  A.insert(to, from, {}, GrB_LOR);

  const demo::Vector walks = A.new_piece(GrB_INT64);
  const Partition::Place start = A.partition().place(0);
  if (start.rank == grid.rank()) check(GrB_Vector_setElement_INT64(walks, 1, start.index));
  for (int step = 0; step < 10; ++step) vxm(walks, GrB_PLUS_TIMES_SEMIRING_INT64, walks, A);

  int64_t mine = 0;
  check(GrB_Vector_reduce_INT64(&mine, nullptr, GrB_PLUS_MONOID_INT64, walks, nullptr));
  const long long all = grid.sum(mine), ends = grid.sum(demo::entry_count(walks));
  if (grid.rank() == 0) std::printf("%lld walks end at %lld vertices\n", all, ends);
}

int main(int argc, char** argv) {
  int provided = 0, status = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  {
    Grid grid(MPI_COMM_WORLD);
    try {
      grid.run([&] {
        check(GrB_init(GrB_NONBLOCKING));
        count_walks(grid);
      });
    } catch (const Failure& failure) {
      if (grid.rank() == 0) std::fprintf(stderr, "rank %d: %s\n", failure.rank, failure.what());
      status = 1;
    }
  }
  GrB_finalize();
  MPI_Finalize();
  return status;
}
