// Each kernel, forced by BITGB_KERNEL: it runs where it can, and nothing is wrong where it cannot.
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace forced_kernels {

using model::Dense;
using model::Type;
using model::Values;

enum class Shape {
  sum,
  least,
  listed,
  frontier,
  thin,
  features,
  masked_count,
  count,
  reach,
  valued_vector,
  valued,
  valued_dense,
  uniform
};

constexpr std::pair<const char*, Shape> kKernels[] = {
    {"spmv-csr", Shape::sum},
    {"spmv-csr-gather", Shape::sum},
    {"spmv-csr-regular", Shape::sum},
    {"spmv-csr-listed", Shape::listed},
    {"spmv-sell", Shape::sum},
    {"spmv-b2sr", Shape::sum},
    {"spmspv-csr", Shape::frontier},
    {"spmspv-csr-dense", Shape::frontier},
    {"spmspv-csr-map", Shape::least},
    {"spmspv-b2sr", Shape::frontier},
    {"spmm-by-vector", Shape::thin},
    {"spmm-bits-pull", Shape::reach},
    {"spmm-bits-push", Shape::reach},
    {"spmm-features", Shape::features},
    {"spgemm-masked-dot", Shape::masked_count},
    {"spgemm-masked-saxpy", Shape::masked_count},
    {"spgemm-symbolic", Shape::reach},
    {"spgemm-symbolic-words", Shape::reach},
    {"spgemm-b2sr-dot", Shape::masked_count},
    {"spgemm-b2sr-saxpy", Shape::reach},
    {"spgemm-b2sr-sum", Shape::count},
    {"spmv-valued", Shape::valued_vector},
    {"spmv-valued-segmented", Shape::valued_vector},
    {"spmspv-valued", Shape::valued_vector},
    {"spmspv-valued-dense", Shape::valued_vector},
    {"spmspv-valued-buckets", Shape::valued_vector},
    {"spmm-dense", Shape::valued_dense},
    {"spgemm-dot", Shape::valued},
    {"spgemm-saxpy-spa", Shape::valued},
    {"spgemm-saxpy-hash", Shape::valued},
    {"spgemm-uniform", Shape::uniform}};

// Runs C = A * B, sums C, and checks both against the model. Returns the trace.
std::string check_product(Shape shape, bool by_column) {
  constexpr model::Index kSize = 140;
  const bool is_vector = shape <= Shape::frontier || shape == Shape::valued_vector;
  const bool counts = shape == Shape::masked_count || shape == Shape::count;
  const bool has_values = shape >= Shape::valued_vector && shape != Shape::uniform;
  const model::Semiring ring =
      shape == Shape::least   ? model::semiring("MIN", "FIRST", Type::Int64)
      : shape == Shape::reach ? model::semiring("MAX", "ONEB", Type::Int64)
                              : model::semiring("PLUS", counts ? "ONEB" : "TIMES", Type::Int64);
  const bool left_is_full =
      shape <= Shape::least || shape == Shape::features || shape == Shape::uniform;
  const bool right_is_full = shape == Shape::valued_dense || shape == Shape::uniform;
  model::Random random(static_cast<int>(shape));
  const Dense a = random.dense(
      Type::Int64, is_vector ? 1 : 30, kSize,
      {left_is_full ? 1 : 0.2, shape == Shape::uniform ? Values::ones : Values::small});
  const Dense b =
      random.dense(Type::Int64, kSize, kSize,
                   {right_is_full ? 1 : 0.08, has_values ? Values::small : Values::ones});
  const Dense mask = random.dense(Type::Bool, a.rows, kSize, {0.3, Values::ones});
  // Only a product that accumulates into a full output can run in place.
  const Dense old = shape == Shape::least ? random.dense(Type::Int64, 1, kSize, {.density = 1})
                                          : Dense(Type::Int64, a.rows, kSize);
  const model::Write how{
      .mask = shape == Shape::masked_count || shape == Shape::listed ? &mask : nullptr,
      .accum = shape == Shape::least ? ring.add->op : nullptr};
  const Dense expected = model::write(old, model::mxm(ring, a, b), how);

  const auto c = model::make_matrix(old, {shape == Shape::least ? GxB_FULL : GxB_SPARSE});
  const auto m = model::make_matrix(mask, {GxB_SPARSE});
  const test::Trace trace;
  OK(GrB_mxm(c, how.mask != nullptr ? GrB_Matrix{m} : nullptr, model::handle(how.accum),
             model::handle(ring),
             model::make_matrix(a, {left_is_full ? GxB_FULL : GxB_SPARSE, by_column && !is_vector}),
             model::make_matrix(b, {right_is_full ? GxB_FULL : GxB_SPARSE,
                                    by_column && shape != Shape::valued_dense}),
             nullptr));
  int64_t total = 0;
  OK(GrB_Matrix_reduce_INT64(&total, nullptr, GrB_PLUS_MONOID_INT64, c, nullptr));
  INFO(trace.text());
  const model::Semiring plus = model::semiring("PLUS", "TIMES", Type::Int64);
  CHECK(static_cast<uint64_t>(total) ==
        model::reduce_all(*plus.add, expected).at(0).value_or(model::Value{}).word);
  model::expect(c, expected);
  return trace.text();
}

TEST_CASE("each kernel runs when it is forced, and matches the model") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  for (const auto& [name, shape] : kKernels) {
    const test::Setting kernel(BitGB_KERNEL, name);
    CHECK(test::global_string(BitGB_KERNEL) == name);
    for (const std::string& isa : test::available_isas()) {
      const bool needs_vectors = name == std::string("spmv-csr-gather") || shape == Shape::listed;
      if (isa == "scalar" && needs_vectors) continue;
      const test::Setting isa_setting(BitGB_ISA, isa);
      for (const bool by_column : {false, true}) {
        const std::string trace = check_product(shape, by_column);
        INFO(name << " on " << isa << ": " << trace);
        CHECK(trace.find(std::string(" ") + name + " ") != std::string::npos);
      }
    }
  }
}

TEST_CASE("a forced kernel leaves the products that it cannot run to the planner") {
  for (const auto& [name, own_shape] : kKernels) {
    const test::Setting kernel(BitGB_KERNEL, name);
    for (int shape = 0; shape <= static_cast<int>(Shape::uniform); ++shape)
      check_product(static_cast<Shape>(shape), shape % 2 == 0);
  }
}

TEST_CASE("a forced kernel sends no product to the others of its family") {
  for (const char* name : {"spmv-sell", "spmspv-csr-map", "spgemm-uniform", "spmm-dense"}) {
    const test::Setting kernel(BitGB_KERNEL, name);
    const std::string trace = check_product(Shape::masked_count, false);
    INFO(name << ": " << trace);
    CHECK(trace.find(" spgemm-masked-") != std::string::npos);
  }
}

TEST_CASE("an unknown kernel is refused, and the setting stays") {
  for (std::string name : {"spmv", "none", "spgemm-cusparse"}) {
    CHECK(GrB_Global_set_String(GrB_GLOBAL, name.data(), BitGB_KERNEL) == GrB_INVALID_VALUE);
    CHECK(test::global_string(BitGB_KERNEL) == "auto");
  }
}

}  // namespace forced_kernels
