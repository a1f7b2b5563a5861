// Every matrix-matrix kernel on tiles: boolean, counting, and fused with its sum.
#include "cpu/cases.hpp"
#include "harness/catch.hpp"

namespace {

using model::Dense;
using model::Index;
using model::Type;
using model::Values;
using products::Call;
using products::Masking;

const model::Layout kByRow{.sparsity = GxB_SPARSE};
const model::Layout kByColumn{.sparsity = GxB_SPARSE, .by_column = true};

Dense pattern(Index rows, Index cols, double density, Values values = Values::ones) {
  return model::Random(rows + cols)
      .dense(Type::Bool, rows, cols, {.density = density, .values = values});
}

// The saxpy method without a positive mask, and dot products under a thin one.
void check_methods(const model::Semiring& ring, const Dense& a, const Dense& b,
                   const char* scheme) {
  products::check_everywhere({Call::mxm, ring, a, b, kByRow, kByRow}, scheme, "saxpy");
  products::check_everywhere({Call::mxm, ring, a, b, kByColumn, kByColumn, Masking::complemented},
                             scheme, "saxpy masked");
  products::check_everywhere({Call::mxm, ring, a, b, kByRow, kByColumn, Masking::positive, 0.05},
                             scheme, "dot masked");
}

}  // namespace

TEST_CASE("tile times tile gives a boolean matrix") {
  const auto ring = model::semiring("ANY", "ONEB", Type::Bool);
  check_methods(ring, pattern(70, 101, 0.06), pattern(101, 83, 0.04), "bin-bin-bin");
  check_methods(model::semiring("MIN", "PLUS", Type::Fp64), pattern(33, 9, 0.5),
                pattern(9, 130, 0.3), "bin-bin-bin");
  products::check_everywhere({Call::mxm, ring, pattern(70, 101, 0.01), pattern(101, 83, 0.03),
                              kByRow, kByRow, Masking::positive, 0.9},
                             "bin-bin-bin", "saxpy masked");
}

TEST_CASE("tile times tile gives a counting matrix") {
  const Dense a = pattern(70, 101, 0.1);
  const Dense b = pattern(101, 83, 0.1);
  check_methods(model::semiring("PLUS", "ONEB", Type::Int64), a, b, "bin-bin-full");
  check_methods(model::semiring("PLUS", "PLUS", Type::Fp32), a, b, "bin-bin-full");
  check_methods(model::semiring("TIMES", "PLUS", Type::Uint8), a, b, "bin-bin-full");
  check_methods(model::semiring("LXOR", "LAND", Type::Bool), a, b, "bin-bin-full");
  products::check_everywhere(
      {Call::mxm, model::semiring("PLUS", "SECONDJ", Type::Int32), a, b, kByRow, kByRow},
      "bin-bin-full", "saxpy");
}

TEST_CASE("counts of a tile product outgrow a byte, and threads split the tile rows") {
  const test::ForcedThreads threads(3);
  const auto ring = model::semiring("PLUS", "ONEB", Type::Uint32);
  check_methods(ring, pattern(9, 600, 0.9), pattern(600, 11, 0.9), "bin-bin-full");
  check_methods(ring, pattern(270, 20, 0.2), pattern(20, 21, 0.2), "bin-bin-full");
}

TEST_CASE("boolean matrices that store false multiply as four products of patterns") {
  const Dense a = pattern(40, 45, 0.2, Values::small);
  const Dense b = pattern(45, 37, 0.2, Values::small);
  for (const Masking masking : products::kMaskings) {
    products::check_everywhere(
        {Call::mxm, model::semiring("PLUS", "PLUS", Type::Int32), a, b, kByRow, kByRow, masking},
        "bin-bin-full", "");
  }
}

TEST_CASE("a counting product that is only summed runs fused, and can still be read") {
  const auto ring = model::semiring("PLUS", "ONEB", Type::Int64);
  const Dense a = pattern(50, 310, 0.6);
  const Dense b = pattern(310, 45, 0.6);
  const Dense mask = pattern(50, 45, 0.3);
  const Dense whole = model::mxm(ring, a, b);
  for (const bool masked : {false, true}) {
    const Dense expected =
        model::write(Dense(Type::Int64, 50, 45), whole, {.mask = masked ? &mask : nullptr});
    const auto total = model::reduce_all(*ring.add, expected).at(0).value_or(model::Value{}).word;
    products::for_each_kernel_setting([&](const products::Kernels& kernels) {
      const test::Trace trace;
      const auto c = test::new_matrix(GrB_INT64, 50, 45);
      const auto left = model::make_matrix(a, kByRow);
      const auto m = model::make_matrix(mask, kByRow);
      OK(GrB_mxm(c, masked ? GrB_Matrix{m} : nullptr, nullptr, model::handle(ring), left,
                 model::make_matrix(b, kByColumn), nullptr));
      OK(GrB_Matrix_clear(left));  // the product holds on to the old value
      uint64_t sum = 0;
      OK(GrB_Matrix_reduce_UINT64(&sum, nullptr, GrB_PLUS_MONOID_INT64, c, nullptr));
      CHECK(sum == total);
      // On CSR only the masked product has a fused kernel.
      if (masked || kernels.tiles != "off")
        CHECK(trace.contains(kernels.format() + " bin-bin-sum"));
      model::expect(c, expected);
    });
  }
}
