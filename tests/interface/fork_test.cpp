// The child of a fork, with no hook called. A child that hangs is ended by an alarm.
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <functional>
#include <thread>

#include "harness/settings.hpp"
#include "interface/support.hpp"

using model::Type;

namespace {

bool succeeds_in_child(const std::function<void()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    try {
      work();
    } catch (const std::exception&) {
      _exit(1);
    }
    _exit(0);
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

// Repeats the work on another thread while it lives.
class Busy {
 public:
  explicit Busy(const std::function<void()>& work)
      : thread_([work](const std::stop_token& stop) {
          while (!stop.stop_requested()) work();
        }) {}

 private:
  std::jthread thread_;
};

struct Square {
  model::Semiring ring = model::semiring("PLUS", "TIMES", Type::Int64);
  model::Dense a = model::Random(9).dense(Type::Int64, 30, 30);
  model::Dense expected = mxm(ring, a, a);

  void check(GrB_Matrix A) const {
    const test::Matrix C = test::new_matrix(GrB_INT64, 30, 30);
    OK(GrB_mxm(C, nullptr, nullptr, handle(ring), A, A, nullptr));
    model::expect(C, expected);
  }
};

}  // namespace

TEST_CASE("a child works after its parent has used threads, however many it asks for") {
  const test::ForcedThreads threads(4);
  const Square square;
  const test::Matrix A = model::make_matrix(square.a);
  square.check(A);
  const test::Extension<GxB_Context, GxB_Context_new, GxB_Context_free> context;
  OK(GxB_Context_engage(context));
  CHECK(succeeds_in_child([&] {
    square.check(A);
    OK(GxB_Context_disengage(context));
    OK(GrB_Global_set_INT32(GrB_GLOBAL, 4, GxB_NTHREADS));
    square.check(A);
  }));
  square.check(A);
}

TEST_CASE("a child works while other threads of its parent read options and multiply") {
  const Square square;
  const test::Matrix A = model::make_matrix(square.a);
  const Busy reader([] {
    int32_t threads = 0;
    GrB_Global_get_INT32(GrB_GLOBAL, &threads, GxB_NTHREADS);
  });
  // AddressSanitizer's allocator stays locked in the child if another thread was inside it.
#ifndef __SANITIZE_ADDRESS__
  const Busy multiplier([&] { square.check(A); });
#endif
  for (int round = 0; round < 30; ++round) {
    REQUIRE(succeeds_in_child([&] {
      OK(GxB_Global_Option_set_INT32(GxB_NTHREADS, 1));
      square.check(A);
    }));
  }
}

TEST_CASE("a child takes over the merge that another thread had begun") {
  // An allocator that holds up its caller keeps that thread inside the lock for the fork.
  static std::atomic<bool> holding_up;
  static std::atomic<bool> is_held_up;
  constexpr int kArena = 6;
  const auto allocate = [](size_t bytes) {
    if (holding_up && !is_held_up.exchange(true)) holding_up.wait(true);
    return std::malloc(bytes);
  };
  OK(GxB_arena_init(kArena, allocate, nullptr, nullptr, std::free));
  const Square square;
  const test::Matrix A = model::make_matrix(square.a, {.sparsity = GxB_SPARSE});
  OK(GrB_Matrix_set_INT32(A, kArena, GxB_ARENA_DATA));
  const model::Entry entry = square.a.entries().front();
  OK(GrB_Matrix_removeElement(A, entry.row, entry.col));
  OK(model::set_element(A, entry.value, entry.row, entry.col));

  holding_up = true;
  std::jthread merger([&] { GrB_Matrix_wait(A, GrB_MATERIALIZE); });
  while (!is_held_up) std::this_thread::yield();
  CHECK(succeeds_in_child([&] { square.check(A); }));
  holding_up = false;
  holding_up.notify_all();
  merger.join();
  square.check(A);
}
