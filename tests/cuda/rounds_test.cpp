// What a round of an algorithm costs the device, once it is under way. A round runs from one
// product to the next. The algorithms are those of demo/, and others that make the calls that
// LAGraph's do.
#include <cstdio>
#include <functional>
#include <numeric>

#include "emulator/emulator.hpp"
#include "graphs.hpp"
#include "harness/catch.hpp"

namespace {

using demo::entry_count;
using demo::new_vector;
using gpu_test::adjacency;

// A few counts and sums, and no array.
constexpr uint64_t kFewBytes = 128;

struct RoundCost {
  uint64_t launches = 0;
  uint64_t allocations = 0;
  uint64_t bytes = 0;
  uint64_t accesses = 0;
};

using Algorithm = std::function<void(demo::Vector& result)>;

std::vector<emulator::Counters> counters_at_products(const Algorithm& algorithm,
                                                     demo::Vector& result) {
  struct Watch {
    Watch() {
      const auto mark = [](const char* line, void* watch) {
        if (std::string_view(line).find(" cuda ") == std::string_view::npos) return;
        static_cast<Watch*>(watch)->marks.push_back(emulator::counters());
      };
      OK(BitGB_set_trace_function(mark, this));
    }
    Watch(const Watch&) = delete;
    ~Watch() { BitGB_set_trace_function(nullptr, nullptr); }

    std::vector<emulator::Counters> marks;
  } watch;
  algorithm(result);
  return watch.marks;
}

// The most of each cost, after so many rounds that upload matrices and make the blocks that later
// rounds use again. The result must be the CPU's.
RoundCost worst_round(const char* name, size_t settling_rounds, const Algorithm& algorithm) {
  demo::Vector on_cpu;
  demo::Vector on_device;
  algorithm(on_cpu);
  const test::Setting device(BitGB_DEVICE, "cuda");
  const auto marks = counters_at_products(algorithm, on_device);
  REQUIRE(marks.size() > settling_rounds + 2);
  RoundCost most;
  for (size_t round = settling_rounds; round + 1 < marks.size(); ++round) {
    const emulator::Counters& start = marks[round];
    const emulator::Counters& end = marks[round + 1];
    most = {std::max(most.launches, end.launches - start.launches),
            std::max(most.allocations, end.allocations - start.allocations),
            std::max(most.bytes, end.bytes_copied() - start.bytes_copied()),
            std::max(most.accesses, end.accesses - start.accesses)};
  }
  std::printf("%s: a round takes at most %lu launches, %lu allocations, %lu bytes, %lu accesses\n",
              name, most.launches, most.allocations, most.bytes, most.accesses);

  const demo::Entries expected(on_cpu);
  const demo::Entries actual(on_device);
  REQUIRE(actual.indices == expected.indices);
  for (size_t at = 0; at < actual.size(); ++at) {
    if (actual.values[at] != Approx(expected.values[at])) FAIL(name << " differs at " << at);
  }
  return most;
}

void check_lean(const RoundCost& cost) {
  CHECK(cost.launches <= 4);
  CHECK(cost.allocations == 0);
  CHECK(cost.bytes <= kFewBytes);
}

GrB_Index order_of(GrB_Matrix a) {
  GrB_Index n = 0;
  OK(GrB_Matrix_nrows(&n, a));
  return n;
}

// Finds levels and parents, and sums the frontier's degrees, as a search that picks its own
// direction does.
void weighing_search(demo::Vector& parents, GrB_Matrix a, GrB_Index source) {
  const GrB_Index n = order_of(a);
  const demo::Vector degrees = new_vector(GrB_INT64, n);
  const demo::Vector levels = new_vector(GrB_INT32, n);
  const demo::Vector frontier = new_vector(GrB_INT32, n);
  const demo::Vector weights = new_vector(GrB_INT64, n);
  parents = new_vector(GrB_INT32, n);
  OK(GrB_Matrix_reduce_Monoid(degrees, nullptr, nullptr, GrB_PLUS_MONOID_INT64, a, nullptr));
  OK(GrB_Vector_setElement_INT32(levels, 0, source));
  OK(GrB_Vector_setElement_UINT64(parents, source, source));
  OK(GrB_Vector_setElement_UINT64(frontier, source, source));
  for (int32_t level = 1; entry_count(frontier) != 0; ++level) {
    int64_t edges = 0;
    OK(GrB_Vector_assign(weights, frontier, nullptr, degrees, GrB_ALL, n, GrB_DESC_RS));
    OK(GrB_Vector_reduce_INT64(&edges, nullptr, GrB_PLUS_MONOID_INT64, weights, nullptr));
    OK(GrB_vxm(frontier, parents, nullptr, GxB_MIN_SECONDI_INT32, frontier, a, GrB_DESC_RSC));
    if (entry_count(frontier) == 0) break;
    OK(GrB_Vector_assign(parents, frontier, nullptr, frontier, GrB_ALL, n, GrB_DESC_S));
    OK(GrB_Vector_assign_INT32(levels, frontier, nullptr, level, GrB_ALL, n, GrB_DESC_S));
  }
}

TEST_CASE("a round of BFS or PageRank makes four launches, and allocates nothing", "[rounds]") {
  const demo::Matrix a = adjacency(demo::generate("streets", 64));
  const GrB_Index middle = 64 * 32 + 32;
  int rounds = 0;
  check_lean(worst_round("BFS levels", 3,
                         [&](demo::Vector& out) { OK(bfs_levels(out.out(), a, middle)); }));
  check_lean(worst_round("BFS parents", 3,
                         [&](demo::Vector& out) { OK(bfs_parents(out.out(), a, middle)); }));
  check_lean(worst_round("BFS with degrees", 3,
                         [&](demo::Vector& out) { weighing_search(out, a, middle); }));
  check_lean(worst_round("PageRank", 3, [&](demo::Vector& out) {
    OK(pagerank(out.out(), &rounds, a, 0.85F, 0, 12));
  }));
}

// The search goes down a chain of bicliques, so a frontier has few vertices, but too many edges
// to push.
TEST_CASE("a round of BFS makes four launches when a push gives way to a pull", "[rounds]") {
  constexpr GrB_Index kWidth = 56;
  demo::Graph chain;
  chain.rows = 8 * kWidth;
  for (GrB_Index v = kWidth; v < chain.rows; ++v) {
    for (GrB_Index k = 0; k < kWidth; ++k) chain.add_edge(v, (v / kWidth - 1) * kWidth + k);
  }
  const demo::Matrix a = adjacency(chain);
  const test::Setting tiles(BitGB_TILES, "off");
  const auto search = [&](demo::Vector& out) { weighing_search(out, a, 0); };
  check_lean(worst_round("BFS that pulls", 3, search));
  const test::Setting device(BitGB_DEVICE, "cuda");
  const test::Trace trace;
  demo::Vector parents;
  search(parents);
  CHECK(trace.contains(" pull"));
}

TEST_CASE("a round with a small frontier does no more in a larger graph", "[rounds]") {
  const auto cost_among = [](GrB_Index vertices) {
    demo::Graph path;
    path.rows = vertices;
    const GrB_Index gap = vertices / 20;
    for (GrB_Index step = 1; step < 16; ++step) path.add_edge(step * gap, (step - 1) * gap);
    const demo::Matrix a = adjacency(path);
    return worst_round("BFS on a path", 8, [&](demo::Vector& out) { weighing_search(out, a, 0); });
  };
  const test::Setting tiles(BitGB_TILES, "off");
  const RoundCost large = cost_among(1 << 18);
  check_lean(large);
  CHECK(large.accesses <= cost_among(1 << 12).accesses);
}

// Weights from 1 to 9.
demo::Matrix weighted(GrB_Matrix a) {
  const GrB_Index n = order_of(a);
  GrB_Index count = entry_count(a);
  std::vector<GrB_Index> rows(count);
  std::vector<GrB_Index> cols(count);
  std::vector<int32_t> weights(count);
  OK(GrB_Matrix_extractTuples_INT32(rows.data(), cols.data(), nullptr, &count, a));
  for (GrB_Index k = 0; k < count; ++k) {
    weights[k] = static_cast<int32_t>((rows[k] + 1) * (cols[k] + 1) % 9 + 1);
  }
  demo::Matrix result = demo::new_matrix(GrB_INT32, n, n);
  OK(GrB_Matrix_build_INT32(result, rows.data(), cols.data(), weights.data(), count, nullptr));
  return result;
}

// Meyer and Sanders's buckets, with light and heavy edges.
class DeltaStepping {
 public:
  DeltaStepping(GrB_Matrix a, int32_t delta) : n_(order_of(a)), delta_(delta) {
    OK(GrB_Matrix_select_INT32(light_, nullptr, nullptr, GrB_VALUELE_INT32, a, delta, nullptr));
    OK(GrB_Matrix_select_INT32(heavy_, nullptr, nullptr, GrB_VALUEGT_INT32, a, delta, nullptr));
  }

  demo::Vector run(GrB_Index source) && {
    OK(GrB_Vector_assign_INT32(distance_, nullptr, nullptr, INT32_MAX, GrB_ALL, n_, nullptr));
    OK(GrB_Vector_setElement_INT32(distance_, 0, source));
    OK(GrB_Vector_setElement_BOOL(open_, true, source));
    const demo::Vector nothing = new_vector(GrB_BOOL, n_);
    for (int32_t limit = delta_; entry_count(open_) != 0; limit += delta_) {
      OK(GrB_Vector_clear(settled_));
      empty_bucket(limit);
      OK(GrB_Vector_assign(bucket_, settled_, nullptr, distance_, GrB_ALL, n_, GrB_DESC_RS));
      relax(heavy_);
      OK(GrB_Vector_assign(open_, settled_, nullptr, nothing, GrB_ALL, n_, GrB_DESC_S));
    }
    return std::move(distance_);
  }

 private:
  void empty_bucket(int32_t limit) {
    OK(GrB_Vector_clear(bucket_));
    OK(GrB_Vector_assign(bucket_, open_, nullptr, distance_, GrB_ALL, n_, nullptr));
    OK(GrB_Vector_select_INT32(bucket_, nullptr, nullptr, GrB_VALUELT_INT32, bucket_, limit,
                               nullptr));
    while (entry_count(bucket_) != 0) {
      OK(GrB_Vector_assign_BOOL(settled_, bucket_, nullptr, true, GrB_ALL, n_, GrB_DESC_S));
      relax(light_);
      OK(GrB_Vector_select_INT32(bucket_, shorter_, nullptr, GrB_VALUELT_INT32, offers_, limit,
                                 GrB_DESC_RS));
    }
  }

  void relax(GrB_Matrix edges) {
    OK(GrB_vxm(offers_, nullptr, nullptr, GrB_MIN_PLUS_SEMIRING_INT32, bucket_, edges, nullptr));
    OK(GrB_Vector_eWiseMult_BinaryOp(shorter_, nullptr, nullptr, GrB_LT_INT32, offers_, distance_,
                                     nullptr));
    OK(GrB_Vector_select_INT32(shorter_, nullptr, nullptr, GrB_VALUENE_INT32, shorter_, 0,
                               nullptr));
    OK(GrB_Vector_assign(distance_, shorter_, nullptr, offers_, GrB_ALL, n_, GrB_DESC_S));
    OK(GrB_Vector_assign_BOOL(open_, shorter_, nullptr, true, GrB_ALL, n_, GrB_DESC_S));
  }

  GrB_Index n_;
  int32_t delta_;
  demo::Matrix light_ = demo::new_matrix(GrB_INT32, n_, n_);
  demo::Matrix heavy_ = demo::new_matrix(GrB_INT32, n_, n_);
  demo::Vector distance_ = new_vector(GrB_INT32, n_);
  demo::Vector bucket_ = new_vector(GrB_INT32, n_);
  demo::Vector offers_ = new_vector(GrB_INT32, n_);
  demo::Vector shorter_ = new_vector(GrB_BOOL, n_);
  demo::Vector settled_ = new_vector(GrB_BOOL, n_);
  demo::Vector open_ = new_vector(GrB_BOOL, n_);
};

TEST_CASE("a round of shortest paths copies no vector or matrix", "[rounds]") {
  const demo::Matrix a = weighted(adjacency(demo::generate("streets", 40)));
  const GrB_Index middle = 40 * 20 + 20;
  // The second leaves no heavy edges. Those of the first are uploaded after the first bucket.
  for (const int32_t delta : {5, 20}) {
    const auto stepping = [&](demo::Vector& out) { out = DeltaStepping(a, delta).run(middle); };
    CHECK(worst_round("delta-stepping", 6, stepping).bytes <= kFewBytes);
  }
  const auto by_nearest = [&](demo::Vector& out) { OK(sssp(out.out(), a, middle, 8)); };
  CHECK(worst_round("SSSP", 1, by_nearest).bytes <= kFewBytes);
}

// FastSV, where `hook` lowers the label of each vertex's parent to `least` at that vertex, and
// `jump` gives the parents' parents.
using ParentStep = std::function<void(GrB_Vector out, GrB_Vector parents)>;
void fast_sv(demo::Vector& parents, GrB_Matrix a, const ParentStep& hook, const ParentStep& jump) {
  const GrB_Index n = order_of(a);
  parents = new_vector(GrB_UINT32, n);
  OK(GrB_Vector_assign_UINT32(parents, nullptr, nullptr, 0, GrB_ALL, n, nullptr));
  OK(GrB_Vector_apply_IndexOp_INT32(parents, nullptr, nullptr, GrB_ROWINDEX_INT32, parents, 0,
                                    nullptr));
  demo::Vector least;
  demo::Vector grandparents;
  demo::Vector next = new_vector(GrB_UINT32, n);
  const demo::Vector same = new_vector(GrB_BOOL, n);
  OK(GrB_Vector_dup(least.out(), parents));
  OK(GrB_Vector_dup(grandparents.out(), parents));
  for (bool done = false; !done; std::swap(grandparents, next)) {
    OK(GrB_mxv(least, nullptr, GrB_MIN_UINT32, GrB_MIN_SECOND_SEMIRING_UINT32, a, grandparents,
               nullptr));
    hook(least, parents);
    OK(GrB_Vector_eWiseAdd_BinaryOp(parents, nullptr, GrB_MIN_UINT32, GrB_MIN_UINT32, least,
                                    grandparents, nullptr));
    jump(next, parents);
    OK(GrB_Vector_eWiseMult_BinaryOp(same, nullptr, nullptr, GrB_EQ_UINT32, next, grandparents,
                                     nullptr));
    OK(GrB_Vector_reduce_BOOL(&done, nullptr, GrB_LAND_MONOID_BOOL, same, nullptr));
  }
}

TEST_CASE("a round of components whose lists are vectors copies no vector", "[rounds]") {
  const demo::Matrix a = adjacency(demo::generate("streets", 64));
  const GrB_Index n = order_of(a);
  const auto hook = [&](GrB_Vector least, GrB_Vector parents) {
    const demo::Vector offers = new_vector(GrB_UINT32, n);
    OK(GxB_Vector_build_Vector(offers, parents, least, GrB_MIN_UINT32, nullptr));
    OK(GrB_Vector_assign(parents, nullptr, GrB_MIN_UINT32, offers, GrB_ALL, n, nullptr));
  };
  const auto jump = [](GrB_Vector next, GrB_Vector parents) {
    OK(GxB_Vector_extract_Vector(next, nullptr, nullptr, parents, parents, nullptr));
  };
  const auto algorithm = [&](demo::Vector& out) { fast_sv(out, a, hook, jump); };
  CHECK(worst_round("FastSV on vectors", 1, algorithm).bytes <= kFewBytes);
}

// The program reads the parents into an array, and hands that back as a list and as a matrix.
TEST_CASE("a round of components whose lists are arrays copies only those", "[rounds]") {
  const demo::Matrix a = adjacency(demo::generate("streets", 64));
  GrB_Index n = order_of(a);
  std::vector<GrB_Index> vertices(n + 1);
  std::iota(vertices.begin(), vertices.end(), 0);
  std::vector<GrB_Index> list;
  const auto hook = [&](GrB_Vector least, GrB_Vector parents) {
    const std::vector<uint8_t> ones(n, 1);
    demo::Matrix children;
    OK(GrB_Matrix_import_UINT8(children.out(), GrB_UINT8, n, n, vertices.data(), list.data(),
                               ones.data(), n + 1, n, n, GrB_CSC_FORMAT));
    OK(GrB_mxv(parents, nullptr, GrB_MIN_UINT32, GrB_MIN_SECOND_SEMIRING_UINT32, children, least,
               nullptr));
  };
  const auto jump = [&](GrB_Vector next, GrB_Vector parents) {
    OK(GrB_Vector_extractTuples_UINT64(nullptr, list.data(), &n, parents));
    OK(GrB_Vector_extract(next, nullptr, nullptr, parents, list.data(), n, nullptr));
  };
  // The two products cut a round in two. One part has the matrix, and the other the parents and the
  // list, at four bytes for each number.
  const RoundCost cost = worst_round("FastSV on arrays", 2, [&](demo::Vector& out) {
    list.assign(vertices.begin(), vertices.end() - 1);
    fast_sv(out, a, hook, jump);
  });
  CHECK(cost.bytes <= 2 * (4 * n) + kFewBytes);
}

TEST_CASE("a round of k-truss copies no matrix", "[rounds]") {
  const demo::Matrix a = adjacency(demo::generate("kronecker", 7));
  const RoundCost cost = worst_round("k-truss", 1, [&](demo::Vector& supports) {
    demo::Matrix truss;
    OK(k_truss(truss.out(), a, 8));
    REQUIRE(entry_count(truss) != 0);
    supports = new_vector(GrB_INT64, order_of(a));
    OK(GrB_Matrix_reduce_Monoid(supports, nullptr, nullptr, GrB_PLUS_MONOID_INT64, truss, nullptr));
  });
  CHECK(cost.bytes <= kFewBytes);
}

}  // namespace
