// Jobs written as a program would write them, each a short loop around one product: the traversals
// of a graph database, a layer of a graph neural network, and a path problem on another semiring.
#include <algorithm>
#include <array>

#include "job.hpp"

namespace bench {
namespace {

constexpr int kDeepest = 40;

// A row for each search, with a pseudo-random vertex in each.
Matrix start_vertices(const State& state, GrB_Index searches, uint64_t seed) {
  Matrix start = demo::new_matrix(GrB_BOOL, searches, state.graph.vertices);
  for (GrB_Index row = 0; row < searches; ++row) {
    const GrB_Index vertex = scramble(seed * searches + row) % state.graph.vertices;
    check(GrB_Matrix_setElement_BOOL(start, true, row, vertex));
  }
  return start;
}

Matrix copy_of(GrB_Matrix matrix) {
  Matrix copy;
  check(GrB_Matrix_dup(copy.out(), matrix));
  return copy;
}

// 64 searches at once. The count is the sum of all distances.
void many_bfs(State& state) {
  const Matrix frontier = start_vertices(state, 64, 1);
  Matrix seen = copy_of(frontier);
  for (int depth = 1; depth <= kDeepest && demo::entry_count(frontier) != 0; ++depth) {
    check(GrB_mxm(frontier, seen, nullptr, GxB_ANY_PAIR_BOOL, frontier, state.A, GrB_DESC_RSC));
    check(GrB_Matrix_assign_BOOL(seen, frontier, nullptr, true, GrB_ALL, 64, GrB_ALL,
                                 state.graph.vertices, GrB_DESC_S));
    state.result.count += depth * demo::entry_count(frontier);
  }
  state.result.matrix = std::move(seen);
}

using Labels = std::array<Matrix, 3>;

// Each direction of an edge gets one of three labels.
void make_labels(State& state) {
  const Workload& graph = state.graph;
  const auto labels = std::make_shared<Labels>();
  for (size_t label = 0; label < labels->size(); ++label) {
    std::vector<GrB_Index> rows, columns;
    for (uint64_t entry = 0; entry < graph.entries(); ++entry) {
      if (scramble(entry) % labels->size() != label) continue;
      rows.push_back(graph.rows[entry]);
      columns.push_back(graph.columns[entry]);
    }
    (*labels)[label] = demo::pattern_matrix(graph.vertices, graph.vertices, rows, columns);
    check(GrB_Matrix_wait((*labels)[label], GrB_MATERIALIZE));
  }
  state.kept = labels;
}

// The ends of the paths a b* c from 256 vertices.
void path_query(State& state) {
  const auto& [a, b, c] = *static_cast<const Labels*>(state.kept.get());
  GrB_Semiring ring = GrB_LOR_LAND_SEMIRING_BOOL;
  Matrix frontier = start_vertices(state, 256, 1);
  check(GrB_mxm(frontier, nullptr, nullptr, ring, frontier, a, nullptr));
  const Matrix seen = copy_of(frontier);
  for (int depth = 1; depth <= kDeepest && demo::entry_count(frontier) != 0; ++depth) {
    check(GrB_mxm(frontier, seen, nullptr, ring, frontier, b, GrB_DESC_RC));
    check(GrB_Matrix_eWiseAdd_BinaryOp(seen, nullptr, nullptr, GrB_LOR, seen, frontier, nullptr));
  }
  check(GrB_mxm(frontier, nullptr, nullptr, ring, seen, c, nullptr));
  state.result.matrix = std::move(frontier);
}

// A sum over the entries' places, read with a row iterator.
uint64_t read_entries(GrB_Matrix matrix) {
  demo::Owned<GxB_Iterator, GxB_Iterator_free> owner;
  check(GxB_Iterator_new(owner.out()));
  GxB_Iterator iterator = owner;
  check(GxB_rowIterator_attach(iterator, matrix, nullptr));
  uint64_t sum = 0;
  for (GrB_Info info = GxB_rowIterator_seekRow(iterator, 0); info != GxB_EXHAUSTED;
       info = GxB_rowIterator_nextRow(iterator)) {
    const GrB_Index row = GxB_rowIterator_getRowIndex(iterator);
    for (; info == GrB_SUCCESS; info = GxB_rowIterator_nextCol(iterator))
      sum += (row + 1) * (GxB_rowIterator_getColIndex(iterator) + 1);
  }
  return sum;
}

// Batches of 16 records, as a graph database expands them.
template <int Hops, int Batches>
void hops(State& state) {
  for (int batch = 0; batch < Batches; ++batch) {
    const Matrix records = start_vertices(state, 16, batch);
    for (int hop = 0; hop < Hops; ++hop)
      check(GrB_mxm(records, nullptr, nullptr, GxB_ANY_PAIR_BOOL, records, state.A, nullptr));
    state.result.count += read_entries(records);
  }
}

// B is the subgraph on the first 1,500 vertices.
void make_corner(State& state) {
  const Workload& graph = state.graph;
  const GrB_Index size = std::min<GrB_Index>(1500, graph.vertices);
  std::vector<GrB_Index> rows, columns;
  for (uint64_t entry = 0; entry < graph.starts[size]; ++entry) {
    if (graph.columns[entry] >= size) continue;
    rows.push_back(graph.rows[entry]);
    columns.push_back(graph.columns[entry]);
  }
  state.B = demo::pattern_matrix(size, size, rows, columns);
  check(GrB_Matrix_wait(state.B, GrB_MATERIALIZE));
}

void closure(State& state) {
  Matrix paths = copy_of(state.B);
  for (GrB_Index before = 0; before != demo::entry_count(paths);) {
    before = demo::entry_count(paths);
    check(GrB_mxm(paths, nullptr, GrB_LOR, GrB_LOR_LAND_SEMIRING_BOOL, paths, paths, nullptr));
  }
  state.result.matrix = std::move(paths);
}

constexpr GrB_Index kFeatures = 32;

// Zeros and ones, so that sums of FP32 stay exact in any order.
void make_features(State& state) {
  const GrB_Index cells = state.graph.vertices * kFeatures;
  std::vector<GrB_Index> rows(cells), columns(cells);
  std::vector<float> values(cells);
  for (GrB_Index cell = 0; cell < cells; ++cell) {
    rows[cell] = cell / kFeatures;
    columns[cell] = cell % kFeatures;
    values[cell] = static_cast<float>(scramble(cell) % 2);
  }
  state.B = demo::new_matrix(GrB_FP32, state.graph.vertices, kFeatures);
  check(GrB_Matrix_build_FP32(state.B, rows.data(), columns.data(), values.data(), cells,
                              GrB_PLUS_FP32));
  check(GrB_Matrix_wait(state.B, GrB_MATERIALIZE));
}

// Two rounds of summing the neighbours' features.
void features(State& state) {
  const Matrix hidden = demo::new_matrix(GrB_FP32, state.graph.vertices, kFeatures);
  state.result.matrix = demo::new_matrix(GrB_FP32, state.graph.vertices, kFeatures);
  check(GrB_mxm(hidden, nullptr, nullptr, GxB_PLUS_SECOND_FP32, state.A, state.B, nullptr));
  check(GrB_mxm(state.result.matrix, nullptr, nullptr, GxB_PLUS_SECOND_FP32, state.A, hidden,
                nullptr));
}

// Ten rounds towards the widest paths from one vertex.
void widest_path(State& state) {
  constexpr int32_t kUnlimited = 1000;
  const GrB_Index n = state.graph.vertices;
  Vector width = demo::new_vector(GrB_INT32, n);
  check(GrB_Vector_assign_INT32(width, nullptr, nullptr, 0, GrB_ALL, n, nullptr));
  check(GrB_Vector_setElement_INT32(width, kUnlimited, state.graph.sources[0]));
  for (int round = 0; round < 10; ++round) {
    check(GrB_mxv(width, nullptr, GrB_MAX_INT32, GrB_MAX_MIN_SEMIRING_INT32, state.A, width,
                  nullptr));
  }
  state.result.vector = std::move(width);
}

// Forty times: twenty edges come, twenty go, and then two hops from one vertex. All is then undone,
// so that each run starts from the same graph.
void changing_graph(State& state) {
  constexpr uint64_t kRounds = 40, kChanges = 20;
  const Workload& graph = state.graph;
  const auto set = [&](GrB_Index i, GrB_Index j, bool present) {
    check(present ? GrB_Matrix_setElement_BOOL(state.A, true, i, j)
                  : GrB_Matrix_removeElement(state.A, i, j));
  };
  const auto change = [&](uint64_t round, bool undo) {
    for (uint64_t k = round * kChanges; k < (round + 1) * kChanges; ++k) {
      const GrB_Index i = scramble(3 * k) % graph.vertices,
                      j = scramble(3 * k + 1) % graph.vertices;
      const uint64_t old = scramble(3 * k + 2) % graph.entries();
      set(i, j, !undo || graph.has_edge(i, j));
      set(graph.rows[old], graph.columns[old], undo);
    }
  };
  const Vector reached = demo::new_vector(GrB_BOOL, graph.vertices);
  for (uint64_t round = 0; round < kRounds; ++round) {
    change(round, false);
    check(GrB_Vector_clear(reached));
    check(
        GrB_Vector_setElement_BOOL(reached, true, scramble(3 * round * kChanges) % graph.vertices));
    for (int hop = 0; hop < 2; ++hop)
      check(GrB_vxm(reached, nullptr, nullptr, GxB_ANY_PAIR_BOOL, reached, state.A, nullptr));
    state.result.count += demo::entry_count(reached);
  }
  for (uint64_t round = 0; round < kRounds; ++round) change(round, true);
}

constexpr Job kTraversalJobs[] = {
    {"many-bfs", Input::kPattern, many_bfs},
    {"path-query", Input::kNone, path_query, digest_exact, make_labels},
    {"one-hop", Input::kPattern, hops<1, 256>},
    {"three-hops", Input::kPattern, hops<3, 16>},
    {"closure", Input::kNone, closure, digest_exact, make_corner},
    {"features", Input::kPattern, features, digest_exact, make_features},
    {"widest-path", Input::kWeights, widest_path},
    {"changing-graph", Input::kPattern, changing_graph},
};

}  // namespace

std::span<const Job> traversal_jobs() { return kTraversalJobs; }

}  // namespace bench
