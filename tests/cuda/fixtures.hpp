// What the tests of failures and of the planner share.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "emulator/emulator.hpp"
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace gpu_test {

// What the library writes to stderr during a scope.
class Messages {
 public:
  Messages() { dup2(fileno(file_), STDERR_FILENO); }
  Messages(const Messages&) = delete;
  ~Messages() {
    dup2(saved_, STDERR_FILENO);
    close(saved_);
    std::fclose(file_);
  }

  std::string text() const {
    std::string all(4096, '\0');
    all.resize(pread(fileno(file_), all.data(), all.size(), 0));
    return all;
  }
  long lines() const {
    const std::string all = text();
    return std::count(all.begin(), all.end(), '\n');
  }

 private:
  std::FILE* file_ = std::tmpfile();
  int saved_ = dup(STDERR_FILENO);
};

// Leaves the device closed and in good health, for the next test.
struct Repairer {
  ~Repairer() { emulator::repair(); }
};

inline bool has_device() { return !test::global_string(BitGB_DEVICE_STATUS).starts_with("none: "); }

// A product large enough for the planner to send it to the device by itself.
class LargeProduct {
 public:
  LargeProduct() {
    std::vector<GrB_Index> rows;
    std::vector<GrB_Index> cols;
    for (GrB_Index at = 0; at < kSize * kSize; ++at) {
      if (at % kSize == at / kSize) continue;
      rows.push_back(at / kSize);
      cols.push_back(at % kSize);
    }
    OK(GxB_Matrix_build_Scalar(
        a_, rows.data(), cols.data(),
        model::make_scalar(model::integer(model::Type::Bool, 1), model::Type::Bool), rows.size()));
    OK(GrB_Matrix_set_INT32(a_, GxB_SPARSE, GxB_SPARSITY_CONTROL));
    OK(GrB_Matrix_set_INT32(a_, 32, BitGB_TILE_SIZE));
    for (GrB_Index at = 0; at < kSize; ++at) OK(GrB_Vector_setElement_UINT64(u_, at, at));
  }

  GrB_Info multiply() {
    return GrB_mxv(w, nullptr, nullptr, GxB_PLUS_SECOND_INT64, a_, u_, nullptr);
  }
  void multiply_until_offloaded() {
    REQUIRE(has_device());  // asking opens it, so the products need not pay for that
    const test::Trace trace;
    for (int round = 0; round < 10 && !trace.contains("mxv cuda"); ++round) OK(multiply());
    REQUIRE(trace.contains("mxv cuda"));
  }
  void expect_right() const {
    model::Row sums(kSize);
    for (GrB_Index at = 0; at < kSize; ++at) sums[at] = kSize * (kSize - 1) / 2 - at;
    model::expect(w, model::vector(model::Type::Int64, sums));
  }

  static constexpr GrB_Index kSize = 520;
  test::Vector w = test::new_vector(GrB_INT64, kSize);

 private:
  test::Matrix a_ = test::new_matrix(GrB_BOOL, kSize, kSize);
  test::Vector u_ = test::new_vector(GrB_INT64, kSize);
};

}  // namespace gpu_test
