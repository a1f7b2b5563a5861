// Counting products that stay on the device, against the model. Run with BITGB_DEVICE=cuda, on the
// emulator or on a GPU.
#include "harness/catch.hpp"
#include "trial.hpp"

namespace gpu_test {
namespace {

using namespace model;

// A square matrix in the library and in the model.
struct Square {
  test::Matrix object;
  Dense dense;

  Dense read_as(bool transposed) const { return transposed ? transpose(dense) : dense; }
};

void multiply_into(Square& c, const Square& mask, const Square& a, const Square& b,
                   Random& random) {
  const Semiring ring = semiring("PLUS", "ONEB", c.dense.type);
  const Write how{.mask = &mask.dense, .replace = true, .structure = true};
  const bool flip_a = random.chance(0.5);
  const bool flip_b = random.chance(0.5);
  OK(GrB_mxm(c.object, mask.object, nullptr, handle(ring), a.object, b.object,
             descriptor(how, flip_a, flip_b)));
  c.dense = write(c.dense, mxm(ring, a.read_as(flip_a), b.read_as(flip_b)), how);
}

void select_in(Square& c, Random& random) {
  const Operator& op = value_test(random, random.pick({c.dense.type, Type::Int8, Type::Fp64}));
  const Value y = integer(Type::Int32, random.between(1, 4));
  const bool flip = random.chance(0.3);
  OK(GrB_Matrix_select_Scalar(c.object, nullptr, nullptr, index_handle(op), c.object,
                              make_scalar(y, y.type), descriptor({}, flip)));
  c.dense = select(op, c.read_as(flip), y);
}

TEST_CASE("chains of masked counting products and selections") {
  const test::Setting tiles(BitGB_TILES, GENERATE("4", "8", "16", "32", "off"));
  const test::Trace trace;
  for (int seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Index size = random.pick<Index>({9, 37});
    const Dense graph = random.dense(Type::Bool, size, size, {0.35, Values::ones});
    const Square a{make_matrix(graph, {.by_column = random.chance(0.5)}), graph};
    const Dense blank(random.pick({Type::Uint32, Type::Int8, Type::Int64, Type::Fp32}), size, size);
    Square c{make_matrix(blank, {.by_column = random.chance(0.5)}), blank};
    multiply_into(c, a, a, a, random);
    for (int round = 0; round < 2; ++round) {
      select_in(c, random);
      CHECK(test::nvals(c.object) == c.dense.nvals());
      const auto either = [&]() -> const Square& { return random.chance(0.7) ? c : a; };
      multiply_into(c, either(), either(), either(), random);
    }
    expect(c.object, c.dense);
  }
  CHECK(trace.contains("an operand is there"));
}

TEST_CASE("a count is compared as the matrix's type holds it") {
  const test::Matrix ones = make_matrix(filled(integer(Type::Bool, 1), Type::Bool, 2, 200));
  const test::Matrix c = test::new_matrix(GrB_INT8, 2, 2);
  OK(GrB_mxm(c, nullptr, nullptr, GxB_PLUS_PAIR_INT8, ones, ones, GrB_DESC_T1));
  OK(GrB_Matrix_select_INT64(c, nullptr, nullptr, GrB_VALUELT_INT64, c, 0, nullptr));
  expect(c, filled(integer(Type::Int8, 200 - 256), Type::Int8, 2, 2));
}

}  // namespace
}  // namespace gpu_test
