// Whatever goes wrong on the device, a call ends in the right result or in a clean error.
#include <functional>

#include "emulator/emulator.hpp"
#include "fixtures.hpp"
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace {

using namespace gpu_test;
using namespace model;
using emulator::Event;
using emulator::Lasting;

bool is_device_error(GrB_Info info) { return info == GrB_OUT_OF_MEMORY || info == GrB_PANIC; }

// One call on fresh objects, so that it uploads and packs all that it needs.
struct Job {
  const char* name;
  std::function<GrB_Info(GrB_Matrix c, GrB_Matrix a, GrB_Vector u)> call;
  Dense old;
  Dense expected;
  const char* kernel = "auto";
};

GrB_Vector as_vector(GrB_Matrix column) { return reinterpret_cast<GrB_Vector>(column); }

struct Jobs {
  Random random{1};
  Dense a = random.dense(Type::Fp32, 20, 20, {.density = 0.3});
  Dense u = random.dense(Type::Fp32, 20, 1, {.density = 0.6});
  Dense one = vector(Type::Fp32, [] {
    Row row(20);
    row[3] = 2;
    return row;
  }());
  Dense old = random.dense(Type::Fp32, 20, 1);
  Indices list{3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 3, 2, 3, 8, 4};
  Dense blank{Type::Fp32, 20, 20};
  Semiring second = semiring("MIN", "SECOND", Type::Fp32);
  Semiring pair = semiring("PLUS", "ONEB", Type::Fp32);
  Semiring any = semiring("ANY", "ONEB", Type::Fp32);
  Semiring times = semiring("PLUS", "TIMES", Type::Fp32);
  const Operator& plus = binary("PLUS", Type::Fp32);

  std::vector<Job> all() const {
    return {
        {"pull",
         [](GrB_Matrix w, GrB_Matrix m, GrB_Vector x) {
           return GrB_mxv(as_vector(w), x, GrB_PLUS_FP32, GrB_MIN_SECOND_SEMIRING_FP32, m, x,
                          nullptr);
         },
         old, write(old, mxm(second, a, u), {.mask = &u, .accum = &plus})},
        {"push",
         [this](GrB_Matrix w, GrB_Matrix m, GrB_Vector) {
           return GrB_mxv(as_vector(w), nullptr, nullptr, GxB_PLUS_PAIR_FP32, m, make_vector(one),
                          nullptr);
         },
         old, mxm(pair, a, one)},
        {"spmv",
         [](GrB_Matrix w, GrB_Matrix m, GrB_Vector x) {
           return GrB_mxv(as_vector(w), nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP32, m, x,
                          nullptr);
         },
         old, mxm(times, a, u)},
        {"with values",
         [](GrB_Matrix w, GrB_Matrix m, GrB_Vector x) {
           return GrB_vxm(as_vector(w), nullptr, nullptr, GrB_MIN_PLUS_SEMIRING_FP32, x, m,
                          nullptr);
         },
         old, vxm(semiring("MIN", "PLUS", Type::Fp32), u, a)},
        {"scatter and gather",
         [this](GrB_Matrix w, GrB_Matrix, GrB_Vector x) {
           return GrB_Vector_assign(as_vector(w), nullptr, GrB_PLUS_FP32, x, list.data(),
                                    list.size(), nullptr);
         },
         old, assign(old, u, list, {0}, {.accum = &plus})},
        {"selected counts",
         [](GrB_Matrix kept, GrB_Matrix m, GrB_Vector) {
           const test::Matrix c = test::new_matrix(GrB_FP32, 20, 20);
           const GrB_Info info = GrB_mxm(c, m, nullptr, GxB_PLUS_PAIR_FP32, m, m, GrB_DESC_S);
           if (info != GrB_SUCCESS) return info;
           return GrB_Matrix_select_FP32(kept, nullptr, nullptr, GrB_VALUEGE_FP32, c, 2, nullptr);
         },
         a,
         select(index_unary("VALUEGE", Type::Fp32),
                write(blank, mxm(pair, a, a), {.mask = &a, .structure = true}),
                integer(Type::Fp32, 2))},
        {"element-wise",
         [](GrB_Matrix w, GrB_Matrix, GrB_Vector x) {
           return GrB_Vector_eWiseAdd_BinaryOp(as_vector(w), nullptr, nullptr, GrB_PLUS_FP32,
                                               as_vector(w), x, nullptr);
         },
         old, ewise_add(plus, old, u)},
        {"counting mxm",
         [](GrB_Matrix c, GrB_Matrix m, GrB_Vector) {
           return GrB_mxm(c, nullptr, GrB_PLUS_FP32, GxB_PLUS_PAIR_FP32, m, m, nullptr);
         },
         a, ewise_add(plus, a, mxm(pair, a, a))},
        {"spgemm",
         [](GrB_Matrix c, GrB_Matrix m, GrB_Vector) {
           return GrB_mxm(c, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP32, m, m, nullptr);
         },
         a, mxm(times, a, a)},
        {"features",
         [](GrB_Matrix c, GrB_Matrix m, GrB_Vector) {
           return GrB_mxm(c, nullptr, nullptr, GrB_MIN_SECOND_SEMIRING_FP32, m, m, nullptr);
         },
         a, mxm(second, a, a), "spmm-features"},
        {"bits",
         [](GrB_Matrix c, GrB_Matrix m, GrB_Vector) {
           return GrB_mxm(c, m, nullptr, GxB_ANY_PAIR_FP32, m, m, GrB_DESC_SC);
         },
         blank, write(blank, mxm(any, a, a), {.mask = &a, .complement = true, .structure = true}),
         "spmm-bits-pull"},
        {"fused sum",
         [](GrB_Matrix sum, GrB_Matrix m, GrB_Vector) {
           const test::Matrix c = test::new_matrix(GrB_INT64, 20, 20);
           const GrB_Info info = GrB_mxm(c, m, nullptr, GxB_PLUS_PAIR_INT64, m, m, GrB_DESC_S);
           if (info != GrB_SUCCESS) return info;
           return GrB_Matrix_reduce_Monoid_Scalar(reinterpret_cast<GrB_Scalar>(sum), nullptr,
                                                  GrB_PLUS_MONOID_INT64, c, nullptr);
         },
         vector(Type::Fp32, {-1}),
         reduce_all(*pair.add, write(blank, mxm(pair, a, a), {.mask = &a, .structure = true}))},
    };
  }
};

// False once the job has no more events of that kind to fail.
bool survives(const Jobs& jobs, const Job& job, Event event, uint64_t spared, Lasting lasting) {
  CAPTURE(job.name, static_cast<int>(event), spared, static_cast<bool>(lasting));
  const test::Matrix a = make_matrix(jobs.a);
  const test::Vector u = make_vector(jobs.u);
  const test::Matrix c = make_matrix(job.old, {.by_column = true});
  const test::Setting forced(BitGB_KERNEL, job.kernel);
  emulator::inject(event, spared, lasting);
  const GrB_Info called = job.call(c, a, u);
  const GrB_Info waited = GrB_Matrix_wait(c, GrB_MATERIALIZE);
  const bool struck = emulator::injection_struck();
  emulator::repair();

  for (const GrB_Info info : {called, waited}) {
    REQUIRE((info == GrB_SUCCESS || (struck && is_device_error(info))));
  }
  if (struck && (event != Event::Allocation || lasting == Lasting::Yes)) {
    CHECK((called != GrB_SUCCESS || waited != GrB_SUCCESS));
  }
  if (called != GrB_SUCCESS && std::string(job.name) != "fused sum") {
    CHECK(test::error_text(c).find("the GPU failed") != std::string::npos);
  }
  expect(c, called == GrB_SUCCESS ? job.expected : job.old);
  expect(a, jobs.a);
  expect(u, jobs.u);
  return struck;
}

TEST_CASE_METHOD(Repairer, "under cuda, each failed allocation, copy and launch is a clean error") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  const test::Setting tiles(BitGB_TILES, "8");
  const Jobs jobs;
  const Event event = GENERATE(Event::Allocation, Event::Copy, Event::Launch);
  const Lasting lasting = GENERATE(Lasting::No, Lasting::Yes);
  for (const Job& job : jobs.all()) {
    uint64_t spared = 0;
    while (survives(jobs, job, event, spared, lasting)) ++spared;
    CHECK(spared > 0);
    CHECK(emulator::counters().bytes_in_use == 0);
  }
}

TEST_CASE_METHOD(Repairer, "a lack of host memory during work on the device loses nothing") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  const test::Setting tiles(BitGB_TILES, "8");
  const Jobs jobs;
  for (const Job& job : jobs.all()) {
    const std::string name = job.name;
    if (name == "push" || name == "fused sum" || name == "selected counts") continue;
    const test::Setting forced(BitGB_KERNEL, job.kernel);
    for (long granted = 0, struck = 1; struck != 0; ++granted) {
      CAPTURE(job.name, granted);
      const test::Matrix a = make_matrix(jobs.a);
      const test::Vector u = make_vector(jobs.u);
      const test::Matrix c = make_matrix(job.old, {.by_column = true});
      GrB_Info info = GrB_SUCCESS;
      {
        const test::AllocationFault fault(granted);
        info = job.call(c, a, u);
        struck = fault.struck();
      }
      REQUIRE((info == GrB_SUCCESS || info == GrB_OUT_OF_MEMORY));
      expect(c, info == GrB_SUCCESS ? job.expected : job.old);
    }
    CHECK(emulator::counters().bytes_in_use == 0);
  }
}

TEST_CASE_METHOD(Repairer, "an update in place that fails leaves the old value") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  const test::Vector w = make_vector(vector(Type::Int32, {1, none, 3}));
  const test::Vector ones = make_vector(vector(Type::Int32, {1, none, 1}));
  const auto add_ones = [&] {
    return GrB_Vector_assign(w, nullptr, GrB_PLUS_INT32, ones, GrB_ALL, 3, nullptr);
  };
  OK(add_ones());
  double added = 1;
  for (long granted = 0; granted < 8; ++granted) {
    const test::AllocationFault fault(granted);
    added += add_ones() == GrB_SUCCESS ? 1 : 0;
  }
  emulator::inject(Event::Launch, 0);
  while (add_ones() == GrB_SUCCESS) ++added;
  emulator::repair();
  expect(w, vector(Type::Int32, {1 + added, none, 3 + added}));
}

TEST_CASE_METHOD(Repairer, "under auto, small work and a first product stay on the CPU") {
  const test::Setting device(BitGB_DEVICE, "auto");
  const emulator::Counters before = emulator::counters();
  const Jobs jobs;
  for (const Job& job : jobs.all()) {
    OK(job.call(make_matrix(job.old, {.by_column = true}), make_matrix(jobs.a),
                make_vector(jobs.u)));
  }
  LargeProduct product;
  OK(product.multiply());
  CHECK(emulator::counters().launches == before.launches);
  product.multiply_until_offloaded();
  product.expect_right();
}

TEST_CASE_METHOD(Repairer, "under auto, the CPU takes over from each failure and says why once") {
  const Event event = GENERATE(Event::Allocation, Event::Copy, Event::Launch);
  for (uint64_t spared = 0, struck = 1; struck != 0; ++spared) {
    CAPTURE(static_cast<int>(event), spared);
    const test::Setting device(BitGB_DEVICE, "auto");
    LargeProduct product;
    REQUIRE(has_device());
    const Messages messages;
    emulator::inject(event, spared, Lasting::Yes);
    for (int round = 0; round < 4; ++round) OK(product.multiply());
    struck = emulator::injection_struck();
    if (struck == 0) emulator::repair();
    OK(product.multiply());
    product.expect_right();
    emulator::repair();
    CHECK(messages.lines() == static_cast<long>(struck));
    CHECK(has_device() == (struck == 0 || event == Event::Allocation));
    CHECK((struck != 0 || spared > 0));
  }
}

TEST_CASE_METHOD(Repairer, "a fault that takes the only copy of a result is an error") {
  const test::Setting device(BitGB_DEVICE, "auto");
  const Messages messages;
  LargeProduct product;
  product.multiply_until_offloaded();
  emulator::inject(Event::Copy, 0, Lasting::Yes);
  int64_t value = -1;
  GrB_Index count = 0;
  RETURNS(GrB_PANIC, GrB_Vector_extractElement_INT64(&value, product.w, 0));
  RETURNS(GrB_PANIC, GrB_Vector_nvals(&count, product.w));
  RETURNS(GrB_PANIC,
          GrB_Vector_reduce_INT64(&value, nullptr, GrB_PLUS_MONOID_INT64, product.w, nullptr));
  CHECK(value == -1);
  OK(GrB_Vector_clear(product.w));
  OK(product.multiply());
  product.expect_right();
  CHECK(messages.lines() == 1);
}

TEST_CASE_METHOD(Repairer, "a device that does not work is refused, with the reason") {
  using emulator::Defect;
  const auto [defect, reason] = GENERATE(std::pair{Defect::NoDriver, "no driver"},
                                         std::pair{Defect::OldDriver, "driver is old"},
                                         std::pair{Defect::WrongArithmetic, "self-test"});
  emulator::set_defect(defect);
  {
    const test::Setting device(BitGB_DEVICE, "auto");
    const Messages messages;
    LargeProduct product;
    CHECK(test::global_string(BitGB_DEVICE_STATUS).find(reason) != std::string::npos);
    for (int round = 0; round < 6; ++round) OK(product.multiply());
    product.expect_right();
    CHECK(messages.lines() == (defect == Defect::NoDriver ? 0 : 1));
  }
  RETURNS(GrB_INVALID_VALUE,
          GrB_Global_set_String(GrB_GLOBAL, const_cast<char*>("cuda"), BitGB_DEVICE));
  CHECK(test::global_string(BitGB_DEVICE) == "cpu");
  CHECK(emulator::counters().bytes_in_use == 0);
}

TEST_CASE("a file that is no plug-in is refused, with the reason") {
  const auto [path, reason] = GENERATE(std::pair{"/no/such/file.so", "does not load"},
                                       std::pair{"libm.so.6", "not built with this version"});
  const test::Setting plugin(BitGB_CUDA_PLUGIN, path);
  const test::Setting device(BitGB_DEVICE, "auto");
  const Messages messages;
  CHECK(test::global_string(BitGB_DEVICE_STATUS).find(reason) != std::string::npos);
  CHECK(messages.lines() == 1);
}

TEST_CASE_METHOD(Repairer, "copies are evicted when device memory runs short") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  const uint64_t at_start = emulator::counters().bytes_in_use;
  std::vector<LargeProduct> products(3);
  OK(products[0].multiply());
  const uint64_t for_one = emulator::counters().bytes_in_use - at_start;
  emulator::limit_memory(for_one * 3 / 2);
  for (LargeProduct& product : products) OK(product.multiply());
  OK(products[0].multiply());
  for (const LargeProduct& product : products) product.expect_right();

  emulator::limit_memory(for_one / 2);
  RETURNS(GrB_OUT_OF_MEMORY, products[1].multiply());
  products[1].expect_right();
}

TEST_CASE_METHOD(Repairer, "in blocking mode a call's result is on the host when it returns") {
  OK(test::finalize());
  OK(test::init(GrB_BLOCKING));
  {
    const test::Setting device(BitGB_DEVICE, "cuda");
    LargeProduct product;
    OK(product.multiply());
    emulator::inject(Event::Copy, 0, Lasting::Yes);
    RETURNS(GrB_PANIC, product.multiply());
    product.expect_right();
  }
  OK(test::finalize());
  OK(test::init(GrB_NONBLOCKING));
}

TEST_CASE("a result outlives the setting that put it on the device") {
  LargeProduct product;
  {
    const test::Setting device(BitGB_DEVICE, "cuda");
    OK(product.multiply());
  }
  REQUIRE(!has_device());
  CHECK(emulator::counters().bytes_in_use != 0);
  product.expect_right();
}

}  // namespace
