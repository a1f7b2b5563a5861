// The distributed products against the library's own, on a whole matrix that every rank also holds.
#include <bit>
#include <random>

#include "graphs/generators.hpp"
#include "harness/catch.hpp"
#include "mpi/tool/machine.hpp"
#include "world.hpp"

namespace {

using demo::Entries;
using demo::mpi::DistributedMatrix;
using demo::mpi::Grid;
using demo::mpi::Partition;

int largest_given = 0;  // of the counts and offsets that MPI has been given

void watch(const int* counts, const int* offsets, MPI_Comm communicator) {
  int size = 0;
  MPI_Comm_size(communicator, &size);
  for (int at = 0; at < size; ++at)
    largest_given = std::max(largest_given, offsets[at] + counts[at]);
}

// One graph, both whole and spread.
struct Twins {
  Twins(Grid& grid, const demo::Graph& graph)
      : n(graph.rows), whole(demo::new_matrix(GrB_INT64, n, n)), spread(grid, GrB_INT64, n) {
    std::vector<double> weights(graph.sources.size());
    for (size_t edge = 0; edge < weights.size(); ++edge)
      weights[edge] = graph.weights.empty() ? 1 : graph.weights[edge];
    demo::check(GrB_Matrix_build_FP64(whole, graph.sources.data(), graph.targets.data(),
                                      weights.data(), weights.size(), GrB_PLUS_INT64));
    const size_t begin = weights.size() * grid.rank() / grid.size();
    const size_t count = weights.size() * (grid.rank() + 1) / grid.size() - begin;
    spread.insert(std::span(graph.sources).subspan(begin, count),
                  std::span(graph.targets).subspan(begin, count),
                  std::span(weights).subspan(begin, count), GrB_PLUS_INT64);
  }

  demo::Vector piece_of(GrB_Vector vector) const {
    const int rank = spread.grid().rank();
    std::vector<GrB_Index> vertices(spread.partition().size(rank));
    for (size_t at = 0; at < vertices.size(); ++at)
      vertices[at] = spread.partition().vertex({rank, at});
    demo::Vector piece = spread.new_piece(GrB_INT64);
    if (vertices.empty()) return piece;
    demo::check(GrB_Vector_extract(piece, nullptr, nullptr, vector, vertices.data(),
                                   vertices.size(), nullptr));
    return piece;
  }

  GrB_Index n;
  demo::Matrix whole;
  DistributedMatrix spread;
};

demo::Graph random_graph(uint64_t n) {
  std::mt19937_64 random(n);
  demo::Graph graph;
  graph.rows = n;
  for (uint64_t edge = 0; edge < 4 * n; ++edge) {
    const uint64_t source = random() % n;
    graph.add_edge(source, random() % n);
    graph.weights.push_back(static_cast<double>(random() % 9) - 4);
  }
  return graph;
}

demo::Vector every(uint64_t step, uint64_t n) {
  demo::Vector vector = demo::new_vector(GrB_INT64, n);
  for (uint64_t at = step - 1; at < n; at += step)
    demo::check(GrB_Vector_setElement_UINT64(vector, at % 7, at));
  return vector;
}

void compare_vector_products(const Twins& A, uint64_t step) {
  GrB_Semiring semiring = GrB_MIN_PLUS_SEMIRING_INT64;
  const demo::Vector u = every(step, A.n), u_piece = A.piece_of(u);
  for (const bool adds : {false, true}) {
    for (const bool on_left : {false, true}) {
      CAPTURE(adds, on_left);
      const demo::Vector w = every(1, A.n), piece = A.piece_of(w);
      GrB_BinaryOp plus = adds ? GrB_MIN_INT64 : nullptr;
      if (on_left) {
        demo::check(GrB_vxm(w, nullptr, plus, semiring, u, A.whole, nullptr));
        (adds ? demo::mpi::vxm_add : demo::mpi::vxm)(piece, semiring, u_piece, A.spread);
      } else {
        demo::check(GrB_mxv(w, nullptr, plus, semiring, A.whole, u, nullptr));
        (adds ? demo::mpi::mxv_add : demo::mpi::mxv)(piece, semiring, A.spread, u_piece);
      }
      REQUIRE(Entries(piece) == Entries(A.piece_of(w)));
    }
  }
  const demo::Vector visited = every(3, A.n), next = demo::new_vector(GrB_BOOL, A.n);
  demo::check(GrB_vxm(next, visited, nullptr, GxB_ANY_PAIR_BOOL, u, A.whole, GrB_DESC_SC));
  REQUIRE(advance(u_piece, A.piece_of(visited), A.spread) == (step <= A.n));
  REQUIRE(Entries(u_piece) == Entries(A.piece_of(next)));
}

uint64_t tiles_of(GrB_Matrix matrix, int size_index) {
  BitGB_Profile profile{};
  demo::check(BitGB_Matrix_profile(&profile, matrix, true));
  return profile.sizes[size_index].tiles;
}

}  // namespace

// MPI's profiling interface lets a program stand between its calls and the library.
int MPI_Allgatherv(const void* send, int count, MPI_Datatype type, void* receive, const int* counts,
                   const int* offsets, MPI_Datatype receive_type, MPI_Comm communicator) {
  watch(counts, offsets, communicator);
  return PMPI_Allgatherv(send, count, type, receive, counts, offsets, receive_type, communicator);
}

int MPI_Alltoallv(const void* send, const int* send_counts, const int* send_offsets,
                  MPI_Datatype type, void* receive, const int* counts, const int* offsets,
                  MPI_Datatype receive_type, MPI_Comm communicator) {
  watch(send_counts, send_offsets, communicator);
  watch(counts, offsets, communicator);
  return PMPI_Alltoallv(send, send_counts, send_offsets, type, receive, counts, offsets,
                        receive_type, communicator);
}

TEST_CASE("vector products equal those of one process, also past the range of MPI's counts",
          "[products]") {
  const int largest_count = GENERATE(INT_MAX, 20);
  Grid grid(world(), largest_count);
  largest_given = 0;
  grid.run([&] {
    for (const uint64_t n : {1, 70, 3001}) {
      const Twins A(grid, random_graph(n));
      REQUIRE(A.spread.entries() == demo::entry_count(A.whole));
      for (const uint64_t step : {1, 2, 100, 5000}) {  // full, bits, a list, and empty
        CAPTURE(n, step);
        compare_vector_products(A, step);
      }
    }
  });
  CHECK((largest_given <= 20) == (largest_count == 20));
}

TEST_CASE("long messages of unlike lengths arrive whole", "[products]") {
  Grid grid(world(), GENERATE(INT_MAX, 20));
  grid.run([&] {
    const auto message = [](int from, int to) {
      return std::vector<char>(from == 0 ? 300'001 * to : to, static_cast<char>(8 * from + to));
    };
    std::vector<std::vector<char>> messages(grid.size());
    for (int to = 0; to < grid.size(); ++to) messages[to] = message(grid.rank(), to);
    const auto received = grid.all_to_all(demo::mpi::Among::kAll, messages);
    for (int from = 0; from < grid.size(); ++from)
      CHECK(std::ranges::equal(received[from], message(from, grid.rank())));
  });
}

TEST_CASE("the stages of a matrix product add up to it", "[products]") {
  Grid grid(world());
  grid.run([&] {
    for (const uint64_t n : {1, 70, 1001}) {
      const Twins A(grid, random_graph(n));
      const DistributedMatrix product(grid, GrB_INT64, n);
      GrB_Semiring semiring = GrB_PLUS_TIMES_SEMIRING_INT64;
      mxm_in_stages(A.spread, A.spread.below_diagonal(), [&](GrB_Matrix left, GrB_Matrix right) {
        demo::check(
            GrB_mxm(product.block(), nullptr, GrB_PLUS_INT64, semiring, left, right, nullptr));
      });
      const demo::Matrix whole = demo::new_matrix(GrB_INT64, n, n);
      demo::check(GrB_Matrix_select_INT64(whole, nullptr, nullptr, GrB_TRIL, A.whole, -1, nullptr));
      demo::check(GrB_mxm(whole, nullptr, nullptr, semiring, A.whole, whole, nullptr));
      REQUIRE(product.entries() == demo::entry_count(whole));

      const demo::Vector u = every(1, n), piece = A.piece_of(u);
      demo::check(GrB_vxm(u, nullptr, nullptr, semiring, u, whole, nullptr));
      vxm(piece, semiring, piece, product);
      REQUIRE(Entries(piece) == Entries(A.piece_of(u)));
    }
  });
}

TEST_CASE("a dense frontier travels as bits, and a sparse one as a list", "[products]") {
  Grid grid(world());
  grid.run([&] {
    constexpr uint64_t kPiece = 6400, kHeader = 8;
    const DistributedMatrix A(grid, GrB_BOOL, kPiece * grid.size());
    const auto bytes_sent = [&](uint64_t step) {
      const uint64_t before = grid.traffic().bytes;
      advance(every(step, kPiece), A.new_piece(GrB_BOOL), A);
      return grid.traffic().bytes - before;
    };
    CHECK(bytes_sent(2) == (kHeader + kPiece / 8) * (grid.columns() - 1));
    CHECK(bytes_sent(kPiece / 10) == (kHeader + 10 * sizeof(uint32_t)) * (grid.columns() - 1));
  });
}

TEST_CASE("the blocks have the tiles of the whole matrix, and no more", "[products]") {
  Grid grid(world());
  grid.run([&] {
    const Twins A(grid, demo::generate("solid", 6));
    for (int size = 0; size < 4; ++size)
      CHECK(grid.sum(tiles_of(A.spread.block(), size)) == tiles_of(A.whole, size));
  });
}

TEST_CASE("each vertex has one place, and hubs are spread over the ranks", "[products]") {
  for (const int ranks : {1, 3, 64}) {
    for (const uint64_t n : {1, 33, 70, 2048, 5000, 5001}) {
      const Partition partition(n, ranks,
                                n % 2 == 0 ? std::vector{n - 1, n / 2} : std::vector<uint64_t>());
      std::vector<uint64_t> sizes(ranks);
      bool is_sound = true;
      for (uint64_t vertex = 0; vertex < n; ++vertex) {
        const Partition::Place place = partition.place(vertex);
        is_sound &= place.index == sizes.at(place.rank)++ && partition.vertex(place) == vertex;
      }
      for (int rank = 0; rank < ranks; ++rank) is_sound &= partition.size(rank) == sizes[rank];
      CHECK(is_sound);
    }
  }
  // In R-MAT each set bit of a vertex's number cuts its degree to about a third. Of four ranks, one
  // would have 58% of the edges with either equal ranges or a plain cyclic deal.
  const Partition partition(1 << 20, 4);
  std::array<double, 4> shares{};
  for (uint64_t first = 0; first < 1 << 20; first += Partition::kChunk) {
    shares[partition.place(first).rank] +=
        std::pow(0.24, std::popcount(first)) * std::pow(0.76, 15 - std::popcount(first));
  }
  CHECK(std::ranges::max(shares) < 0.28);
}

TEST_CASE("a wrong argument on one rank fails on all", "[products]") {
  Grid grid(world());
  const bool errs = grid.rank() == grid.size() - 1;
  const auto failure_of = [&](auto work) {
    try {
      grid.run([&] {
        DistributedMatrix A(grid, GrB_BOOL, 32 * grid.size());
        work(A);
      });
    } catch (const demo::mpi::Failure& failure) {
      CHECK(failure.rank == grid.size() - 1);
      return std::string(failure.what());
    }
    return std::string();
  };
  CHECK(failure_of([&](DistributedMatrix& A) {
          const std::vector<GrB_Index> ends{errs ? 1000U : 0U};
          A.insert(ends, ends, {}, GrB_LOR);
        }).starts_with("the entry (1000, 1000) lies outside"));
  CHECK(failure_of([&](DistributedMatrix& A) {
          vxm(A.new_piece(GrB_BOOL), GxB_ANY_PAIR_BOOL, every(1, errs ? 5 : 32), A);
        }) == "a vector has size 5, but this rank's piece has 32");
  CHECK(failure_of([&](DistributedMatrix& A) {
          vxm_add(every(errs ? 2 : 1, 32), GxB_PLUS_PAIR_INT64, every(1, 32), A);
        }) == "a product can only be added to a full vector");
}

TEST_CASE("each rank of a machine sees a GPU of its own", "[products]") {
  using demo::mpi::visible_gpu;
  CHECK(visible_gpu(2, nullptr) == "2");
  CHECK(visible_gpu(1, "4,GPU-8932f937,6") == "GPU-8932f937");
  CHECK(visible_gpu(3, "4,5,6").empty());
  CHECK(visible_gpu(3, "7") == "7");
  CHECK(visible_gpu(0, "").empty());
}
