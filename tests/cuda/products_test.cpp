// Products on the device against the model, at every tile size and on CSR. Each proves by the
// trace that the device ran it. Run with BITGB_DEVICE=cuda, on the emulator or on a GPU.
#include <cmath>

#include "harness/catch.hpp"
#include "trial.hpp"

namespace gpu_test {
namespace {

using namespace model;

// Never empty, since an empty matrix stays on the host.
Dense random_matrix(Random& random, Type type, Index rows, Index cols, Values values) {
  const Shape shape =
      random.pick({Shape::scattered, Shape::banded, Shape::blocks, Shape::few_rows});
  while (true) {
    Dense a = random.dense(type, rows, cols, {random.pick({0.02, 0.3, 0.9}), values, shape});
    if (a.nvals() != 0) return a;
    if (rows * cols < 200) return random.dense(type, rows, cols, {1.0, values});
  }
}

Layout random_layout(Random& random) {
  Layout layout = random.pick(storage_layouts());
  if (random.chance(0.2)) layout = {.tile_size = random.pick({4, 8, 16, 32}), .tiles_only = true};
  return layout;
}

// By GrB_mxv or GrB_vxm, with the matrix transposed or not.
void check_vector_product(Random& random, const Semiring& ring, const Dense& a, const Dense& u) {
  const Output output(random, random.chance(0.7) ? ring.add->type() : random.pick(kBuiltinTypes),
                      a.rows, 1, random.chance(0.7));
  const VectorOutput out(output);
  const bool on_left = random.chance(0.5);
  const bool flipped = random.chance(0.5);
  const test::Matrix matrix =
      make_matrix(on_left != flipped ? transpose(a) : a, random_layout(random));
  CAPTURE(ring.name(), output.describe(), on_left, flipped);
  if (on_left) {
    OK(GrB_vxm(out.w, out.mask, out.accum, handle(ring), make_vector(u), matrix,
               descriptor(output.how, false, flipped)));
  } else {
    OK(GrB_mxv(out.w, out.mask, out.accum, handle(ring), matrix, make_vector(u),
               descriptor(output.how, flipped)));
  }
  const Dense expected = output.after(on_left ? vxm(ring, u, transpose(a)) : mxm(ring, a, u));
  CHECK(test::nvals(out.w) == expected.nvals());
  expect(out.w, expected);
}

Index random_length(Random& random) { return random.pick<Index>({2, 7, 32, 45, 97}); }

TEST_CASE("structure-only vector products with every built-in monoid") {
  Format format = EVERY_FORMAT;
  Random random(format.name.size() + format.name.back());
  for (const Monoid& add : monoids()) {
    if (add.symbol.empty()) continue;
    for (int trial = 0; trial < 6; ++trial) {
      const Semiring ring{&add, &any_operator(random, add.type())};
      const bool split = trial == 0;
      const Dense a = random_matrix(random, split ? Type::Bool : add.type(), random_length(random),
                                    random_length(random), split ? Values::small : Values::iso);
      const Values values = random.pick({Values::iso, Values::small, Values::edges});
      check_vector_product(random, ring, a,
                           random.dense(add.type(), a.cols, 1, random_fill(random, values)));
      format.expect_ran("bin-");
    }
  }
}

TEST_CASE("vector products with values, with every built-in monoid") {
  Format format("off");
  Random random(9);
  for (const Monoid& add : monoids()) {
    if (add.symbol.empty() || add.type() == Type::Bool) continue;
    for (int trial = 0; trial < 8; ++trial) {
      const Semiring ring{&add, &device_operator(random, add.type())};
      const Values values = random.pick({Values::small, Values::edges});
      const Dense a = random_matrix(random, random.pick({add.type(), Type::Int16}),
                                    random_length(random), random_length(random), values);
      check_vector_product(random, ring, a,
                           random.dense(add.type(), a.cols, 1,
                                        random_fill(random, random.pick({Values::iso, values}))));
    }
    format.expect_ran("general");
  }
}

TEST_CASE("a push that reaches a small part of a long output") {
  Format format = EVERY_FORMAT;
  Random random(10);
  const Values weights = GENERATE(Values::iso, Values::small);
  const Dense a = random.dense(Type::Int32, 12, 4000, {0.002, weights, Shape::scattered});
  Dense meeting = a;  // two rows reach the same outputs
  for (Index col = 0; col < a.cols; ++col) meeting.at(4, col) = a.at(3, col);
  Dense u(Type::Int32, a.rows, 1);
  u.at(3) = integer(Type::Int32, 5);
  u.at(4) = integer(Type::Int32, -2);
  for (const char* add : {"PLUS", "MIN", "MAX", "TIMES"}) {
    const Semiring ring = semiring(add, "PLUS", Type::Int32);
    const test::Vector w = test::new_vector(GrB_INT32, a.cols);
    OK(GrB_vxm(w, nullptr, nullptr, handle(ring), make_vector(u), make_matrix(meeting), nullptr));
    CHECK(format.trace.contains("vxm cuda"));
    const Dense expected = vxm(ring, u, meeting);
    CHECK(test::nvals(w) == expected.nvals());
    expect(w, expected);
  }
}

TEST_CASE("positional multiplies, as for BFS parents") {
  Format format = EVERY_FORMAT;
  Random random(3);
  for (const char* multiply : {"FIRSTI", "FIRSTI1", "FIRSTJ", "SECONDI", "SECONDI1", "SECONDJ"}) {
    for (const char* add : {"ANY", "MIN", "MAX", "PLUS", "TIMES"}) {
      const Semiring ring = semiring(add, multiply, random.pick({Type::Int32, Type::Int64}));
      const Dense a = random_matrix(random, Type::Fp32, 45, 70, Values::small);
      check_vector_product(random, ring, a,
                           random.dense(Type::Int8, 70, 1, {random.pick({0.05, 0.6})}));
      format.expect_ran("bin-");
    }
  }
}

TEST_CASE("each scheme, pushed and pulled, on tile rows that span warps or are empty") {
  Format format = EVERY_FORMAT;
  Random random(4);
  Dense a = random.dense(Type::Bool, 140, 2600, {0.004, Values::ones});
  for (Index col = 0; col < a.cols; ++col) {
    a.at(5, col) = integer(Type::Bool, 1);
    for (Index row = 64; row < 128; ++row) a.at(row, col).reset();
  }
  const auto check = [&](const Semiring& ring, Values values, const std::string& scheme) {
    const test::Matrix matrix = make_matrix(a);
    const Dense wide = random.dense(ring.add->type(), a.cols, 1, {0.7, values});
    const test::Vector w = test::new_vector(handle(wide.type), a.rows);
    OK(GrB_mxv(w, nullptr, nullptr, handle(ring), matrix, make_vector(wide), nullptr));
    expect(w, mxm(ring, a, wide));
    format.expect_ran(scheme + " spmv-", "pull");

    Dense few = random.dense(wide.type, a.rows, 1, {0.03, values});
    few.at(5) = few.entries().at(0).value;
    if (values == Values::small) few.at(6) = integer(wide.type, 9);
    const test::Vector v = test::new_vector(handle(wide.type), a.cols);
    OK(GrB_mxv(v, nullptr, nullptr, handle(ring), matrix, make_vector(few), GrB_DESC_T0));
    expect(v, mxm(ring, transpose(a), few));
    format.expect_ran(scheme + " spmspv-", "push");
  };
  check(semiring("LOR", "LAND", Type::Bool), Values::ones, "bin-bin-bin");
  check(semiring("PLUS", "ONEB", Type::Int64), Values::ones, "bin-bin-full");
  check(semiring("PLUS", "SECOND", Type::Int32), Values::small, "bin-full-full");
}

TEST_CASE("a monoid made from an operator of no built-in monoid stays on the CPU") {
  test::Monoid add;
  test::Semiring ring;
  OK(GrB_Monoid_new_INT32(add.out(), GENERATE(false, true) ? GrB_FIRST_INT32 : GrB_SECOND_INT32,
                          0));
  OK(GrB_Semiring_new(ring.out(), add, GrB_SECOND_INT32));
  const test::Vector w = test::new_vector(GrB_INT32, 2);
  OK(GrB_mxv(w, nullptr, nullptr, ring,
             make_matrix(matrix(Type::Bool, {{1, 1, none}, {none, none, 1}})),
             make_vector(vector(Type::Int32, {5, 5, 9})), nullptr));
  expect(w, vector(Type::Int32, {5, 9}));
}

TEST_CASE("a sum of subnormal floats is not flushed to zero") {
  const Dense a = filled(integer(Type::Bool, 1), Type::Bool, 2, 3);
  const double least = std::ldexp(1.0, -149);
  const test::Vector w = test::new_vector(GrB_FP32, 2);
  OK(GrB_mxv(w, nullptr, nullptr, GxB_PLUS_SECOND_FP32, make_matrix(a),
             make_vector(vector(Type::Fp32, {least, 2 * least, 4 * least})), nullptr));
  expect(w, vector(Type::Fp32, {7 * least, 7 * least}));
}

void check_matrix_product(Random& random, const Semiring& ring, Type type, Values values) {
  const Dense a = random_matrix(random, type, random_length(random), random_length(random), values);
  const Dense b = random_matrix(random, type, a.cols, random_length(random), values);
  const Output output(random, ring.add->type(), a.rows, b.cols, random.chance(0.8));
  const bool flip_a = random.chance(0.5);
  const bool flip_b = random.chance(0.5);
  const test::Matrix c = make_matrix(output.old, random.pick(storage_layouts()));
  const test::Matrix mask = output.how.mask != nullptr
                                ? make_matrix(output.mask, random.pick(storage_layouts()))
                                : test::Matrix();
  CAPTURE(ring.name(), output.describe(), flip_a, flip_b);
  OK(GrB_mxm(c, mask, handle(output.how.accum), handle(ring),
             make_matrix(flip_a ? transpose(a) : a, random_layout(random)),
             make_matrix(flip_b ? transpose(b) : b, random_layout(random)),
             descriptor(output.how, flip_a, flip_b)));
  expect(c, output.after(mxm(ring, a, b)));
}

TEST_CASE("products of patterns, to a boolean or a counting matrix") {
  Format format = EVERY_FORMAT;
  Random random(5);
  for (int trial = 0; trial < 20; ++trial) {
    check_matrix_product(random, semiring("LOR", "LAND", Type::Bool), Type::Bool, Values::ones);
  }
  format.expect_ran("bin-bin-bin");
  for (int trial = 0; trial < 20; ++trial) {
    check_matrix_product(random, semiring("PLUS", "ONEB", Type::Int32), Type::Fp32, Values::small);
  }
  format.expect_ran("bin-bin-full");
}

TEST_CASE("a product that is only reduced runs as the fused sum") {
  Format format = EVERY_FORMAT;
  Random random(6);
  const Semiring ring = semiring("PLUS", "ONEB", Type::Int64);
  const Dense a = random.dense(Type::Bool, 70, 1200, {0.1, Values::ones});
  const Dense b = random.dense(Type::Bool, 1200, 37, {0.05, Values::ones});
  const Dense mask = random.dense(Type::Bool, 70, 37, {0.3, Values::ones});
  const bool by_column = GENERATE(false, true);
  for (const bool masked : {false, true}) {
    const Write how{.mask = masked ? &mask : nullptr, .structure = masked};
    const test::Matrix c = test::new_matrix(GrB_INT64, a.rows, b.cols);
    const test::Scalar sum = test::new_scalar(GrB_INT64);
    OK(GrB_mxm(c, masked ? make_matrix(mask) : test::Matrix(), nullptr, handle(ring),
               make_matrix(a), make_matrix(b, {.by_column = by_column}), descriptor(how)));
    OK(GrB_Matrix_reduce_Monoid_Scalar(sum, nullptr, GrB_PLUS_MONOID_INT64, c, nullptr));
    format.expect_ran("bin-bin-sum", masked ? "dot masked" : "dot,");
    const Dense product = write(Dense(Type::Int64, a.rows, b.cols), mxm(ring, a, b), how);
    expect(sum, reduce_all(*ring.add, product));
    expect(c, product);
  }
}

TEST_CASE("a masked sum over short tile rows, empty ones and a few very long ones") {
  Format format = EVERY_FORMAT;
  Random random(8);
  const Semiring ring = semiring("PLUS", "ONEB", Type::Int64);
  Dense a = random.dense(Type::Bool, 300, 300, {0.002, Values::ones});
  for (Index at = 0; at < a.cols; ++at) {
    a.at(7, at) = a.at(290, at) = a.at(at, 7) = integer(Type::Bool, 1);
    for (Index row = 100; row < 200; ++row) a.at(row, at).reset();
  }
  const test::Matrix matrix = make_matrix(a);
  const test::Matrix c = test::new_matrix(GrB_INT64, a.rows, a.cols);
  const test::Scalar sum = test::new_scalar(GrB_INT64);
  OK(GrB_mxm(c, matrix, nullptr, handle(ring), matrix, matrix, GrB_DESC_ST1));
  OK(GrB_Matrix_reduce_Monoid_Scalar(sum, nullptr, GrB_PLUS_MONOID_INT64, c, nullptr));
  format.expect_ran("bin-bin-sum");
  const Dense blank(Type::Int64, a.rows, a.cols);
  expect(sum, reduce_all(*ring.add, write(blank, mxm(ring, a, transpose(a)),
                                          {.mask = &a, .structure = true})));
}

TEST_CASE("dot products of tile rows that are too long for one warp") {
  Format format = EVERY_FORMAT;
  Random random(11);
  Dense a = random.dense(Type::Bool, 3, 9000, {0.6, Values::ones});
  for (Index col = 40; col < a.cols; ++col) a.at(1, col).reset();
  const Dense mask = matrix(Type::Bool, {{1, 1, 1}, {none, 1, none}, {1, none, 1}});
  const test::Matrix operand = make_matrix(a);
  for (const Semiring& ring :
       {semiring("PLUS", "ONEB", Type::Int64), semiring("LOR", "LAND", Type::Bool)}) {
    const Dense expected = write(Dense(ring.add->type(), 3, 3), mxm(ring, a, transpose(a)),
                                 {.mask = &mask, .structure = true});
    const test::Matrix c = test::new_matrix(handle(expected.type), 3, 3);
    const test::Scalar sum = test::new_scalar(handle(expected.type));
    OK(GrB_mxm(c, make_matrix(mask), nullptr, handle(ring), operand, operand, GrB_DESC_ST1));
    OK(GrB_Matrix_reduce_Monoid_Scalar(sum, nullptr, handle(*ring.add), c, nullptr));
    expect(sum, reduce_all(*ring.add, expected));
    expect(c, expected);
    format.expect_ran("bin-bin-");
  }
}

TEST_CASE("a product with many times the tiles of its operands") {
  Format format = EVERY_FORMAT;
  Random random(12);
  const Semiring ring = semiring("PLUS", "ONEB", Type::Int32);
  const Dense a = random.dense(Type::Bool, 300, 2, {0.6, Values::ones});
  const test::Matrix c = test::new_matrix(GrB_INT32, a.rows, a.rows);
  const test::Matrix operand = make_matrix(a);
  OK(GrB_mxm(c, nullptr, nullptr, handle(ring), operand, operand, GrB_DESC_T1));
  expect(c, mxm(ring, a, transpose(a)));
  format.expect_ran("bin-bin-full");
}

TEST_CASE("floating-point plus.times keeps GraphBLAS's structure on cuSPARSE") {
  Format format("off");
  Random random(7);
  const Type type = GENERATE(Type::Fp32, Type::Fp64);
  const Semiring ring = semiring("PLUS", "TIMES", type);
  for (int trial = 0; trial < 150; ++trial) {
    const Dense a =
        random_matrix(random, random.pick({type, Type::Int8}), random_length(random),
                      random_length(random), random.pick({Values::small, Values::edges}));
    const Values values = random.pick({Values::iso, Values::small, Values::edges});
    check_vector_product(random, ring, a,
                         random.dense(type, a.cols, 1, random_fill(random, values)));
  }
  format.expect_ran("cusparse spm");
  for (int trial = 0; trial < 30; ++trial) check_matrix_product(random, ring, type, Values::small);
  format.expect_ran("cusparse spgemm-cusparse");
}

TEST_CASE("changing a matrix drops its copies on the device") {
  const test::Matrix a = make_matrix(matrix(Type::Fp64, {{1, 2}, {none, 3}}));
  const test::Vector u = make_vector(vector(Type::Fp64, {1, 10}));
  const test::Vector w = test::new_vector(GrB_FP64, 2);
  const auto check = [&](GrB_Semiring ring, const Row& expected) {
    OK(GrB_mxv(w, nullptr, nullptr, ring, a, u, nullptr));
    expect(w, vector(Type::Fp64, expected));
  };
  check(GrB_PLUS_TIMES_SEMIRING_FP64, {21, 30});
  check(GxB_PLUS_SECOND_FP64, {11, 10});
  OK(GrB_Matrix_setElement_FP64(a, 5, 0, 0));
  check(GrB_PLUS_TIMES_SEMIRING_FP64, {25, 30});
  OK(GrB_Matrix_setElement_FP64(a, 7, 1, 0));
  check(GrB_PLUS_TIMES_SEMIRING_FP64, {25, 37});
  check(GxB_PLUS_SECOND_FP64, {11, 11});
}

}  // namespace
}  // namespace gpu_test
