// The GPU must never cost a program much, whatever the hardware and whatever else the program does.
#include <sys/wait.h>

#include "fixtures.hpp"

namespace {

using namespace gpu_test;
using namespace model;
using emulator::counters;
using emulator::Defect;

TEST_CASE_METHOD(Repairer, "the GPU starts only once it would have saved what starting costs") {
  const test::Setting device(BitGB_DEVICE, "auto");
  const uint64_t before = counters().contexts_made;
  LargeProduct product;
  for (int round = 0; round < 20; ++round) OK(product.multiply());
  CHECK(counters().contexts_made == before);
  for (int round = 0; round < 10'000'000 && counters().contexts_made == before; ++round) {
    if (product.multiply() != GrB_SUCCESS) FAIL("a product failed");
  }
  CHECK(counters().contexts_made == before + 1);
  product.expect_right();
}

// The emulator is hundreds of times slower than the CPU.
TEST_CASE_METHOD(Repairer, "a matrix on which the CPU is faster goes back there") {
  const test::Setting device(BitGB_DEVICE, "auto");
  LargeProduct product;
  product.multiply_until_offloaded();
  for (int round = 0; round < 20; ++round) OK(product.multiply());
  const test::Trace trace;
  OK(product.multiply());
  CHECK(trace.contains("mxv cpu"));
  product.expect_right();

  LargeProduct another;
  another.multiply_until_offloaded();
}

TEST_CASE_METHOD(Repairer, "small updates of a product's result run on the host") {
  constexpr GrB_Index kSize = LargeProduct::kSize;
  const test::Setting device(BitGB_DEVICE, "auto");
  const test::Vector sparse = test::new_vector(GrB_INT64, kSize);
  const test::Vector single = test::new_vector(GrB_INT64, 1);
  const GrB_Index at = 7;
  OK(GrB_Vector_setElement_INT64(sparse, 5, at));
  OK(GrB_Vector_setElement_INT64(single, 5, 0));
  const std::function<GrB_Info(GrB_Vector, GrB_BinaryOp)> updates[] = {
      [&](GrB_Vector w, GrB_BinaryOp op) {
        return GrB_Vector_assign(w, nullptr, op, sparse, GrB_ALL, kSize, nullptr);
      },
      [&](GrB_Vector w, GrB_BinaryOp op) {
        return GrB_Vector_assign(w, nullptr, op, single, &at, 1, nullptr);
      },
      [&](GrB_Vector w, GrB_BinaryOp op) {
        return GrB_Vector_assign_INT64(w, sparse, op, 5, GrB_ALL, kSize, nullptr);
      }};
  for (const auto& update : updates) {
    LargeProduct product;
    product.multiply_until_offloaded();
    OK(update(product.w, GrB_PLUS_INT64));
    const emulator::Counters before = counters();
    OK(update(product.w, GrB_MINUS_INT64));
    product.expect_right();
    CHECK(counters().launches == before.launches);
    CHECK(counters().bytes_uploaded == before.bytes_uploaded);
    CHECK(counters().bytes_downloaded == before.bytes_downloaded);
  }
}

TEST_CASE_METHOD(Repairer, "a matrix that does not fit is not tried again, and evicts only once") {
  const test::Setting device(BitGB_DEVICE, "auto");
  REQUIRE(has_device());
  const Messages messages;
  LargeProduct product;
  emulator::limit_memory(20'000);
  for (int round = 0; round < 10; ++round) OK(product.multiply());
  REQUIRE(messages.lines() == 1);
  const emulator::Counters before = counters();
  for (int round = 0; round < 10; ++round) OK(product.multiply());
  CHECK(counters().allocations == before.allocations);
  CHECK(counters().bytes_uploaded == before.bytes_uploaded);
  product.expect_right();
}

// A column times a row, of 2^16 entries each, has 2^32 entries.
TEST_CASE_METHOD(Repairer, "a product that outgrows 32-bit indices evicts nothing") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  LargeProduct resident;
  OK(resident.multiply());
  {
    const test::Setting tiles(BitGB_TILES, "off");
    constexpr GrB_Index kLength = 1 << 16;
    const test::Matrix tall = test::new_matrix(GrB_BOOL, kLength, 2);
    const test::Matrix square = test::new_matrix(GrB_BOOL, kLength, kLength);
    for (GrB_Index at = 0; at < kLength; ++at) OK(GrB_Matrix_setElement_BOOL(tall, true, at, 0));
    RETURNS(GrB_OUT_OF_MEMORY,
            GrB_mxm(square, nullptr, nullptr, GxB_ANY_PAIR_BOOL, tall, tall, GrB_DESC_T1));
  }
  const uint64_t before = counters().bytes_uploaded;
  OK(resident.multiply());
  CHECK(counters().bytes_uploaded == before);
}

struct ValuedSquare {
  // Whether it ran on the GPU.
  bool multiply() const {
    const test::Matrix operand = make_matrix(a);
    const test::Matrix c = test::new_matrix(GrB_FP32, a.rows, a.cols);
    const test::Trace trace;
    OK(GrB_mxm(c, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP32, operand, operand, nullptr));
    expect(c, mxm(semiring("PLUS", "TIMES", Type::Fp32), a, a));
    return trace.contains("mxm cuda");
  }

  Random random{1};
  Dense a = random.dense(Type::Fp32, 60, 60, {.density = 0.5});
};

TEST_CASE_METHOD(Repairer, "cuSPARSE is loaded when first needed, and may fail alone") {
  const Defect defect = GENERATE(Defect::None, Defect::NoCusparse, Defect::WrongCusparse);
  emulator::set_defect(defect);
  const uint64_t before = counters().cusparse_loads;
  const test::Setting device(BitGB_DEVICE, "cuda");
  const Messages messages;
  LargeProduct structure;
  OK(structure.multiply());
  CHECK(counters().cusparse_loads == before);

  const ValuedSquare valued;
  for (int round = 0; round < 2; ++round) CHECK(valued.multiply() == (defect == Defect::None));
  CHECK(counters().cusparse_loads == before + 1);
  CHECK(messages.lines() == (defect == Defect::None ? 0 : 1));
  structure.multiply_until_offloaded();
  structure.expect_right();
}

// The emulator's three algorithms take 400, 40 and 4 bytes for each of about 1,800 entries.
TEST_CASE_METHOD(Repairer, "SpGEMM falls back on algorithms that need less memory") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  emulator::limit_memory(GENERATE(200'000, 70'000));
  CHECK(ValuedSquare().multiply());
}

TEST_CASE_METHOD(Repairer, "a program's own contexts are left as they were") {
  const int own = GENERATE(0, 1, 2);
  const emulator::Context* current = own == 0   ? nullptr
                                     : own == 1 ? emulator::set_device(1)
                                                : emulator::create_context(1);
  const uint64_t before = counters().contexts_made;
  {
    const test::Setting device(BitGB_DEVICE, "cuda");
    LargeProduct product;
    OK(product.multiply());
    CHECK(emulator::current_context() == current);
    CHECK(emulator::working_context()->device == (current != nullptr ? 1 : 0));

    emulator::leave_contexts();
    product.expect_right();
    CHECK(emulator::current_context() == nullptr);
  }
  CHECK(counters().contexts_made == before + 1);
  CHECK(!emulator::working_context()->is_alive);
}

TEST_CASE_METHOD(Repairer, "a program's cudaDeviceReset takes nothing of ours") {
  const emulator::Context* primary = emulator::set_device(0);
  const test::Setting device(BitGB_DEVICE, "cuda");
  LargeProduct product;
  OK(product.multiply());
  emulator::reset_device(0);
  CHECK(!primary->is_alive);
  product.expect_right();
  product.multiply_until_offloaded();
  emulator::leave_contexts();
}

// The emulator ends a child that calls the driver.
TEST_CASE_METHOD(Repairer, "the child of a fork reads the device's vectors, and works on the CPU") {
  const test::Setting device(BitGB_DEVICE, GENERATE("auto", "cuda"));
  LargeProduct product;
  product.multiply_until_offloaded();
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) {
    const auto is_right = [&] {
      constexpr GrB_Index kSize = LargeProduct::kSize;
      GrB_Index entries = 0;
      int64_t value = 0;
      return GrB_Vector_nvals(&entries, product.w) == GrB_SUCCESS && entries == kSize &&
             GrB_Vector_extractElement_INT64(&value, product.w, 1) == GrB_SUCCESS &&
             value == kSize * (kSize - 1) / 2 - 1;
    };
    const bool right = is_right() && product.multiply() == GrB_SUCCESS && is_right() &&
                       test::global_string(BitGB_DEVICE_STATUS).find("fork") != std::string::npos;
    _exit(right ? 0 : 1);
  }
  int status = -1;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK(status == 0);
  product.expect_right();
  CHECK(has_device());
}

TEST_CASE("a write through the pointer to a packed array is seen by the next call") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  constexpr GrB_Index kSize = 4;
  const test::Vector u = test::new_vector(GrB_INT32, kSize);
  OK(GrB_Vector_assign_INT32(u, nullptr, nullptr, 0, GrB_ALL, kSize, nullptr));
  void* array = nullptr;
  GrB_Index bytes = 0;
  OK(GxB_Vector_unpack_Full(u, &array, &bytes, nullptr, nullptr));
  auto* values = static_cast<int32_t*>(array);
  OK(GxB_Vector_pack_Full(u, &array, bytes, false, nullptr));
  for (int32_t written = 1; written < 3; ++written) {
    values[2] = written;
    int32_t sum = 0;
    OK(GrB_Vector_reduce_INT32(&sum, nullptr, GrB_PLUS_MONOID_INT32, u, nullptr));
    CHECK(sum == written);
  }
}

}  // namespace
