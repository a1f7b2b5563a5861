// Where a many-source search runs, and what it copies.
#include "fixtures.hpp"
#include "graphs.hpp"

namespace gpu_test {
namespace {

using emulator::counters;

// With a row or a column for each source.
class Searches {
 public:
  Searches(GrB_Matrix graph, GrB_Index count, bool by_vertex)
      : graph_(graph), by_vertex_(by_vertex) {
    GrB_Index n = 0;
    OK(GrB_Matrix_nrows(&n, graph));
    rows_ = by_vertex ? n : count;
    cols_ = by_vertex ? count : n;
    frontier = test::new_matrix(GrB_BOOL, rows_, cols_);
    seen = test::new_matrix(GrB_BOOL, rows_, cols_);
    for (GrB_Index search = 0; search < count; ++search) {
      const GrB_Index source = search * 7919 % n;
      OK(GrB_Matrix_setElement_BOOL(frontier, true, by_vertex ? source : search,
                                    by_vertex ? search : source));
    }
    OK(visit());
  }

  GrB_Info multiply() {
    return GrB_mxm(frontier, seen, nullptr, GxB_ANY_PAIR_BOOL, by_vertex_ ? graph_ : frontier,
                   by_vertex_ ? frontier : graph_, GrB_DESC_RSC);
  }
  GrB_Info visit() {
    return GrB_Matrix_assign_BOOL(seen, frontier, nullptr, true, GrB_ALL, rows_, GrB_ALL, cols_,
                                  GrB_DESC_S);
  }
  // Gives the size of the next frontier.
  GrB_Index advance() {
    OK(multiply());
    OK(visit());
    return test::nvals(frontier);
  }
  std::vector<GrB_Index> finish() {
    std::vector<GrB_Index> sizes{advance()};
    while (sizes.back() != 0) sizes.push_back(advance());
    return sizes;
  }

  test::Matrix frontier;
  test::Matrix seen;

 private:
  GrB_Matrix graph_;
  bool by_vertex_;
  GrB_Index rows_;
  GrB_Index cols_;
};

TEST_CASE("a round of many searches copies two counts, and is pushed or pulled", "[rounds]") {
  const demo::Matrix a = adjacency(demo::generate("kronecker", 10));
  const bool by_vertex = GENERATE(false, true);
  const std::vector<GrB_Index> expected = Searches(a, 70, by_vertex).finish();
  const test::Setting device(BitGB_DEVICE, "cuda");
  const test::Trace trace;
  // The first search uploads the graph in both directions.
  CHECK(Searches(a, 70, by_vertex).finish() == expected);
  CHECK(trace.contains("bin-bin-bin spmm-bits-pull pull masked"));
  CHECK(trace.contains("bin-bin-bin spmm-bits-push push masked"));

  Searches searches(a, 70, by_vertex);
  REQUIRE(expected.size() > 4);
  for (size_t round = 0; round < expected.size(); ++round) {
    CAPTURE(round, trace.text());
    const emulator::Counters before = counters();
    CHECK(searches.advance() == expected[round]);
    if (round < 2) continue;  // the sources are few, and start as lists
    CHECK(counters().bytes_copied() - before.bytes_copied() == 16);
    CHECK(counters().launches - before.launches == 6);
    CHECK(counters().allocations == before.allocations);
  }
}

TEST_CASE_METHOD(Repairer, "a failure in a round of many searches changes no set") {
  const demo::Matrix a = adjacency(demo::generate("kronecker", 9));
  const std::vector<GrB_Index> expected = Searches(a, 70, false).finish();
  const test::Setting device(BitGB_DEVICE, "cuda");
  const emulator::Event event =
      GENERATE(emulator::Event::Allocation, emulator::Event::Copy, emulator::Event::Launch);
  Searches searches(a, 70, false);
  for (const GrB_Index size : expected) {
    const auto retry = [&](GrB_Matrix output, auto call) {
      const GrB_Index before = test::nvals(output);
      for (uint64_t spared = 0;; ++spared) {
        emulator::inject(event, spared);
        const GrB_Info info = call();
        emulator::repair();
        if (info == GrB_SUCCESS) return;
        REQUIRE((info == GrB_OUT_OF_MEMORY || info == GrB_PANIC));
        REQUIRE(test::nvals(output) == before);
      }
    };
    retry(searches.frontier, [&] { return searches.multiply(); });
    retry(searches.seen, [&] { return searches.visit(); });
    CHECK(test::nvals(searches.frontier) == size);
  }
}

TEST_CASE_METHOD(Repairer, "under auto, small searches and a thin frontier stay on the CPU") {
  const test::Setting device(BitGB_DEVICE, "auto");
  REQUIRE(has_device());
  const demo::Matrix small = adjacency(demo::generate("kronecker", 10));
  const demo::Matrix roads = adjacency(demo::generate("streets", 400));
  const uint64_t before = counters().launches;
  for (int repeat = 0; repeat < 10; ++repeat) Searches(small, 64, false).finish();
  Searches few(roads, 4, false);
  for (int round = 0; round < 50; ++round) few.advance();
  CHECK(counters().launches == before);
}

// The emulator is hundreds of times slower than the CPU, so work that fits it soon leaves it too.
template <class Work>
void expect_trial_and_fallback(const std::string& kernel, Work work) {
  const auto expected = work();
  const test::Setting device(BitGB_DEVICE, "auto");
  REQUIRE(has_device());
  const bool fits = GENERATE(true, false);
  const Messages messages;
  if (!fits) emulator::limit_memory(200'000);
  test::Trace trace;
  for (int repeat = 0; repeat < 5; ++repeat) CHECK(work() == expected);
  CHECK(trace.contains("mxm cuda csr " + kernel) == fits);
  CHECK(messages.lines() == (fits ? 0 : 1));
  trace.clear();
  CHECK(work() == expected);
  CHECK(trace.contains("mxm cpu csr " + kernel));
  CHECK(!trace.contains("mxm cuda"));
}

TEST_CASE_METHOD(Repairer, "under auto, large searches try the GPU, and fall back") {
  const demo::Matrix a = adjacency(demo::generate("kronecker", 12));
  expect_trial_and_fallback("bin-bin-bin spmm-bits",
                            [&] { return Searches(a, 256, false).finish(); });
}

TEST_CASE_METHOD(Repairer, "under auto, large features try the GPU, and fall back") {
  constexpr GrB_Index kWidth = 64;
  const demo::Matrix a = adjacency(demo::generate("kronecker", 11));
  GrB_Index n = 0;
  OK(GrB_Matrix_nrows(&n, a));
  const test::Matrix x =
      model::make_matrix(model::Random(1).dense(model::Type::Fp32, n, kWidth, {1.0}), {GxB_FULL});
  const auto total = [&] {
    const test::Matrix y = test::new_matrix(GrB_FP32, n, kWidth);
    OK(GrB_mxm(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP32, a, x, nullptr));
    double sum = 0;
    OK(GrB_Matrix_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, y, nullptr));
    return sum;
  };
  expect_trial_and_fallback("bin-full-full spmm-features", total);
}

}  // namespace
}  // namespace gpu_test
