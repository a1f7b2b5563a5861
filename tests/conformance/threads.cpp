// Many threads work on separate objects, and read one matrix with no GrB_wait first.
#include <atomic>
#include <mutex>
#include <thread>

#include "harness/catch.hpp"
#include "model/model.hpp"
#include "sequences/sequence.hpp"

namespace {

using namespace model;
using enum Type;

constexpr int kThreads = 4;
constexpr Index kSharedSize = 45;

// Starts work(0), work(1) and so on together. Fails with what they threw.
void on_threads(const std::function<void(int)>& work) {
  std::atomic<int> ready{0};
  std::mutex mutex;
  std::string failures;
  std::vector<std::thread> threads;
  threads.reserve(kThreads);
  for (int k = 0; k < kThreads; ++k) {
    threads.emplace_back([&, k] {
      for (++ready; ready < kThreads;) std::this_thread::yield();
      try {
        work(k);
      } catch (const std::exception& error) {
        const std::lock_guard lock(mutex);
        failures += std::string(error.what()) + '\n';
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  INFO(failures);
  REQUIRE(failures.empty());
}

// A matrix and a vector that all threads read, in a state that the first read must change.
struct Shared {
  explicit Shared(std::uint64_t seed) : random(seed) {
    const Layout layout{.sparsity = 1 << random.below(3),
                        .by_column = random.chance(0.5),
                        .pending = seed % 4 == 0,
                        .tile_size = seed % 4 == 1 ? 8 : 0,
                        .tiles_only = seed % 4 == 1};
    A = make_matrix(a, layout);
    if (seed % 4 == 2) {  // a product that may be held as tiles, or not yet computed
      OK(GrB_mxm(A, A, nullptr, handle(count), A, A, GrB_DESC_RST1));
      a = write(a, mxm(count, a, transpose(a)), {.mask = &a, .replace = true, .structure = true});
    }
  }

  void read(Index way) const;

  Random random;
  Semiring count = semiring("PLUS", "PAIR", Int64), sum = semiring("PLUS", "TIMES", Int64);
  Dense a = random.dense(Int64, kSharedSize, kSharedSize,
                         {0.15, random.pick({Values::ones, Values::small})});
  Dense u = random.dense(Int64, kSharedSize, 1, {random.pick({0.1, 0.9})});
  test::Matrix A;
  test::Vector U = make_vector(u, {.pending = true});
};

constexpr Index kWaysToRead = 9;

void Shared::read(Index way) const {
  test::Matrix C = test::new_matrix(GrB_INT64, kSharedSize, kSharedSize);
  const test::Vector w = test::new_vector(GrB_INT64, kSharedSize);
  const test::Scalar s = test::new_scalar(GrB_INT64);
  switch (way) {
    case 0: return expect(A, a);
    case 1:
      OK(GrB_mxv(w, nullptr, nullptr, handle(sum), A, U, nullptr));
      return expect(w, mxm(sum, a, u));
    case 2:
      OK(GrB_vxm(w, U, nullptr, handle(count), U, A, GrB_DESC_SC));
      return expect(w, write(Dense(Int64, kSharedSize, 1), vxm(count, u, a),
                             {.mask = &u, .complement = true, .structure = true}));
    case 3:
      OK(GrB_mxm(C, A, nullptr, handle(count), A, A, GrB_DESC_T1));
      return expect(C, write(Dense(Int64, kSharedSize, kSharedSize), mxm(count, a, transpose(a)),
                             {.mask = &a}));
    case 4: OK(GrB_transpose(C, nullptr, nullptr, A, nullptr)); return expect(C, transpose(a));
    case 5:  // the copy shares arrays with A until it changes
      OK(GrB_Matrix_dup(C.out(), A));
      OK(GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_INT64, C, nullptr));
      return expect(C, apply(unary("AINV", Int64), a));
    case 6:
      OK(GrB_Matrix_reduce_Monoid_Scalar(s, nullptr, GrB_PLUS_MONOID_INT64, A, nullptr));
      return expect(s, reduce_all(*sum.add, a));
    case 7:
      OK(GrB_Matrix_extractElement_Scalar(s, A, 3, 4));
      return expect(s, extract(a, {3}, {4}));
    default:
      if (test::nvals(A) != a.nvals() || test::nvals(U) != u.nvals()) test::fail("nvals is wrong");
  }
}

}  // namespace

TEST_CASE("threads run random sequences on their own objects", "[threads]") {
  for (const char* tiles : {"auto", "always"}) {
    const test::Setting setting(BitGB_TILES, tiles);
    on_threads([](int thread) {
      sequences::Sequence sequence(thread + 1, {});
      for (int k = 0; k < 200; ++k) sequence.step();
      sequence.check_every_object();
    });
  }
}

TEST_CASE("threads read one matrix that has pending updates or unbuilt tiles", "[threads]") {
  for (std::uint64_t seed = 0; seed < 96; ++seed) {
    const test::Setting tiles(BitGB_TILES, std::array{"auto", "always", "4"}[seed % 3]);
    const Shared shared(seed);
    INFO("seed " << seed);
    on_threads([&](int thread) {
      Random random(seed * kThreads + thread);
      for (int k = 0; k < 3; ++k) shared.read(random.below(kWaysToRead));
    });
  }
}

TEST_CASE("threads that misread one matrix each get the error", "[threads]") {
  const Shared shared(0);
  on_threads([&](int) {
    int64_t x = 0;
    for (int k = 0; k < 100; ++k) {
      RETURNS(GrB_INVALID_INDEX, GrB_Matrix_extractElement_INT64(&x, shared.A, kSharedSize + k, 0));
    }
  });
}

TEST_CASE("threads read the entries of a matrix with changes, until one of them merges those") {
  constexpr GrB_Index kOrder = 20000;
  const test::Matrix A = test::new_matrix(GrB_INT64, kOrder, kOrder);
  for (GrB_Index k = 0; k < kOrder; ++k) OK(GrB_Matrix_setElement_INT64(A, k, k, k));
  OK(GrB_Matrix_wait(A, GrB_MATERIALIZE));
  for (GrB_Index k = 0; k < 100; ++k) OK(GrB_Matrix_setElement_INT64(A, -1, k, k + 1));
  std::atomic<int> wrong = 0;
  {
    std::vector<std::jthread> readers;
    readers.reserve(4);
    for (int reader = 0; reader < 4; ++reader) {
      readers.emplace_back([&] {
        for (GrB_Index k = 0; k < 3000; ++k) {
          int64_t value = 0;
          GrB_Index entries = 0;
          GrB_Matrix_extractElement_INT64(&value, A, k % 100, k % 100 + 1);
          GrB_Matrix_nvals(&entries, A);
          if (value != -1 || entries != kOrder + 100) ++wrong;
        }
      });
    }
  }
  CHECK(wrong == 0);
}
