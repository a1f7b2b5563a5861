// Vector operations on the device against the model, for every type, cast, mask and accumulator.
// Run with BITGB_DEVICE=cuda, on the emulator or on a GPU.
#include <numeric>

#include "harness/catch.hpp"
#include "trial.hpp"

namespace gpu_test {
namespace {

using namespace model;

constexpr int kTrials = 1500;

struct Trial {
  explicit Trial(int seed) : random(seed) {}

  Dense operand() {
    return random.dense(
        random.chance(0.5) ? type : random.pick(kBuiltinTypes), size, 1,
        random_fill(random, random.pick({Values::iso, Values::edges, Values::edges})));
  }
  // One that the device has, or a comparison, whose result has another type than its operands.
  const Operator& binary_operator() {
    if (random.chance(0.8)) return device_operator(random, type);
    return binary(random.pick({"EQ", "NE", "LT", "LE", "GT", "GE"}), type);
  }
  // They may repeat.
  Indices indices(Index count, Index bound) {
    Indices list(count);
    for (Index& index : list) index = random.below(bound);
    return list;
  }
  test::Vector as_vector(const Indices& list) {
    const Type listed = random.pick({Type::Int16, Type::Uint32, Type::Int64, Type::Uint64});
    return make_vector(vector(listed, Row(list.begin(), list.end())));
  }
  GrB_Descriptor flags() const { return descriptor(output.how); }

  Random random;
  Index size = random.pick<Index>({2, 31, 32, 33, 130});
  Type type = random.pick(kBuiltinTypes);
  Output output{random, random.chance(0.5) ? type : random.pick(kBuiltinTypes), size, 1, true};
  VectorOutput out{output};
};

template <class Check>
void for_each_trial(Check check) {
  for (int seed = 0; seed < kTrials; ++seed) {
    Trial trial(seed);
    CAPTURE(seed, trial.output.describe());
    check(trial, trial.out);
  }
}

TEST_CASE("element-wise operations") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    const Operator& op = trial.binary_operator();
    const Dense u = trial.operand();
    const Dense v = trial.operand();
    const bool add = trial.random.chance(0.5);
    OK((add ? GrB_Vector_eWiseAdd_BinaryOp : GrB_Vector_eWiseMult_BinaryOp)(
        out.w, out.mask, out.accum, handle(op), make_vector(u), make_vector(v), trial.flags()));
    const Dense expected = trial.output.after(add ? ewise_add(op, u, v) : ewise_mult(op, u, v));
    CHECK(test::nvals(out.w) == expected.nvals());
    expect(out.w, expected);
  });
}

TEST_CASE("ANY as an operator gives its second operand, as on the CPU") {
  const test::Vector u = make_vector(vector(Type::Int32, {1, 8, 3}));
  const test::Vector v = make_vector(vector(Type::Int32, {5, 2, none}));
  const test::Vector w = test::new_vector(GrB_INT32, 3);
  OK(GrB_Vector_eWiseMult_BinaryOp(w, nullptr, nullptr, GxB_ANY_INT32, u, v, nullptr));
  expect(w, vector(Type::Int32, {5, 2, none}));
  OK(GrB_Vector_assign(w, nullptr, GxB_ANY_INT32, u, GrB_ALL, 3, nullptr));
  expect(w, vector(Type::Int32, {1, 8, 3}));
}

TEST_CASE("assigning a vector or a scalar") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    Dense u = trial.operand();
    if (trial.random.chance(0.5)) {
      OK(GrB_Vector_assign(out.w, out.mask, out.accum, make_vector(u), GrB_ALL, trial.size,
                           trial.flags()));
    } else {
      const Value x = trial.random.value(u.type, Values::edges);
      u = filled(x, u.type, trial.size, 1);
      OK(GrB_Vector_assign_Scalar(out.w, out.mask, out.accum, make_scalar(x, u.type), GrB_ALL,
                                  trial.size, trial.flags()));
    }
    expect(out.w, trial.output.after(u));
  });
}

TEST_CASE("applying a unary operator or the row index") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    const Dense u = trial.operand();
    if (trial.random.chance(0.2)) {
      const Operator& op = index_unary("ROWINDEX", trial.random.pick({Type::Int32, Type::Int64}));
      OK(GrB_Vector_apply_IndexOp_INT64(out.w, out.mask, out.accum, index_handle(op),
                                        make_vector(u), -7, trial.flags()));
      return expect(out.w, trial.output.after(apply(op, u, integer(Type::Int64, -7))));
    }
    const Operator& op = unary(trial.random.pick({"IDENTITY", "ABS", "ONE"}), trial.type);
    OK(GrB_Vector_apply(out.w, out.mask, out.accum, unary_handle(op), make_vector(u),
                        trial.flags()));
    expect(out.w, trial.output.after(apply(op, u)));
  });
}

TEST_CASE("applying a binary operator with a bound scalar") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    const Operator& op = trial.binary_operator();
    const Dense u = trial.operand();
    const Value x = trial.random.value(trial.random.pick(kBuiltinTypes), Values::edges);
    if (trial.random.chance(0.5)) {
      OK(GrB_Vector_apply_BinaryOp1st_Scalar(out.w, out.mask, out.accum, handle(op),
                                             make_scalar(x, x.type), make_vector(u),
                                             trial.flags()));
      return expect(out.w, trial.output.after(apply_bound_first(op, x, u)));
    }
    OK(GrB_Vector_apply_BinaryOp2nd_Scalar(out.w, out.mask, out.accum, handle(op), make_vector(u),
                                           make_scalar(x, x.type), trial.flags()));
    expect(out.w, trial.output.after(apply(op, u, x)));
  });
}

TEST_CASE("selecting by value") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    const Operator& op = value_test(trial.random, trial.type);
    const Dense u = trial.operand();
    const Value y = trial.random.value(trial.random.pick(kBuiltinTypes), Values::edges);
    OK(GrB_Vector_select_Scalar(out.w, out.mask, out.accum, index_handle(op), make_vector(u),
                                make_scalar(y, y.type), trial.flags()));
    expect(out.w, trial.output.after(select(op, u, y)));
  });
}

TEST_CASE("extracting by a list in an array or in a vector") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    const Dense u = trial.operand();
    const Index size = trial.size + trial.random.below(40);
    Dense longer(u.type, size, 1);
    std::copy(u.cells.begin(), u.cells.end(), longer.cells.end() - static_cast<long>(u.rows));
    Indices list = trial.indices(trial.size, size);
    if (trial.random.chance(0.2)) std::iota(list.begin(), list.end(), size - trial.size);
    if (trial.random.chance(0.5)) {
      OK(GrB_Vector_extract(out.w, out.mask, out.accum, make_vector(longer), list.data(),
                            list.size(), trial.flags()));
    } else {
      OK(GxB_Vector_extract_Vector(out.w, out.mask, out.accum, make_vector(longer),
                                   trial.as_vector(list), trial.flags()));
    }
    expect(out.w, trial.output.after(extract(longer, list, {0})));
  });
}

TEST_CASE("assigning by a list, in which the last of equal indices wins") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    const Dense u = trial.operand();
    const Indices list = trial.indices(trial.size, trial.size);
    OK(GrB_Vector_assign(out.w, out.mask, out.accum, make_vector(u), list.data(), list.size(),
                         trial.flags()));
    expect(out.w, assign(trial.output.old, u, list, {0}, trial.output.how));
  });
}

TEST_CASE("building from vectors, with an operator for equal indices") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    const Operator& dup = device_operator(trial.random, trial.type);
    const Dense values = trial.random.dense(trial.random.pick({trial.type, Type::Int16}), 70, 1,
                                            {1.0, Values::edges});
    const Indices list = trial.indices(values.rows, trial.size);
    std::vector<Entry> tuples = values.entries();
    for (Entry& tuple : tuples) tuple.row = list[tuple.row];
    OK(GrB_Vector_clear(out.w));
    OK(GxB_Vector_build_Vector(out.w, trial.as_vector(list), make_vector(values), handle(dup),
                               nullptr));
    expect(out.w, build(trial.output.old.type, trial.size, 1, tuples, &dup));
  });
}

TEST_CASE("an index out of range in a vector is an error that changes nothing") {
  const Dense old = vector(Type::Int32, {7, 8, 9});
  const test::Vector w = make_vector(old);
  const test::Vector empty = test::new_vector(GrB_INT32, 3);
  const test::Vector list = make_vector(vector(Type::Int32, {0, GENERATE(3.0, -1.0), 1}));
  RETURNS(GrB_INDEX_OUT_OF_BOUNDS,
          GxB_Vector_extract_Vector(w, nullptr, nullptr, w, list, nullptr));
  RETURNS(GrB_INDEX_OUT_OF_BOUNDS, GxB_Vector_build_Vector(empty, list, w, GrB_MIN_INT32, nullptr));
  expect(w, old);
  CHECK(test::nvals(empty) == 0);
}

TEST_CASE("updates in place never show in a vector that shared the arrays") {
  for_each_trial([](Trial& trial, VectorOutput& out) {
    const Operator& identity = unary("IDENTITY", trial.output.old.type);
    Dense w = trial.output.old;
    const test::Vector copy = test::new_vector(handle(w.type), trial.size);
    Dense copied(w.type, trial.size, 1);
    for (int round = 0; round < 4; ++round) {
      const Dense u = trial.operand();
      OK(GrB_Vector_assign(out.w, out.mask, out.accum, make_vector(u), GrB_ALL, trial.size,
                           trial.flags()));
      w = write(w, u, trial.output.how);
      if (trial.random.chance(0.5) && w.is_definite()) CHECK(test::nvals(out.w) == w.nvals());
      if (trial.random.chance(0.7)) continue;
      OK(GrB_Vector_apply(copy, nullptr, nullptr, unary_handle(identity), out.w, nullptr));
      copied = w;
    }
    expect(out.w, w);
    expect(copy, copied);
  });
}

// Small pushes list their words, operations within a list pass it on, and freed bits are cleared
// through it. Any mix of those with dense work must give the same.
TEST_CASE("sequences of small pushes and of operations on their results") {
  constexpr Index kSize = 1100;
  Random random(13);
  Dense a(Type::Int32, kSize, kSize);
  for (Index row = 0; row < kSize; ++row) {
    for (int k = 0; k < 2; ++k) a.at(row, random.below(kSize)) = integer(a.type, 1 + k);
  }
  const test::Matrix matrix = make_matrix(a);
  const Semiring ring = semiring("MIN", "PLUS", a.type);
  std::vector<Dense> dense(5, Dense(a.type, kSize, 1));
  std::vector<test::Vector> vectors;
  vectors.reserve(dense.size());
  for (const Dense& empty : dense) vectors.push_back(make_vector(empty));

  for (int step = 0; step < 1500; ++step) {
    CAPTURE(step);
    const auto any = [&] { return random.below(dense.size()); };
    const Index w = any();
    const Index u = any();
    const Index v = any();
    const Index m = any();
    const Operator& op = binary(random.pick({"MIN", "MAX", "SECOND"}), a.type);
    Write how;
    if (random.chance(0.3)) how.accum = &op;
    if (random.chance(0.5)) {
      how.mask = &dense[m];
      how.replace = random.chance(0.5);
      how.complement = random.chance(0.2);
      how.structure = random.chance(0.5);
    }
    GrB_Vector mask = how.mask != nullptr ? static_cast<GrB_Vector>(vectors[m]) : nullptr;
    GrB_BinaryOp accum = handle(how.accum);
    Dense result(a.type, kSize, 1);
    if (const Index kind = random.below(6); kind < 2) {
      const Index source = random.below(kSize);
      Dense frontier(a.type, kSize, 1);
      frontier.at(source) = integer(a.type, step % 5 - 2);
      for (Index col = 0; col < kSize; ++col) {
        if (const Cell& weight = a.at(source, col)) {
          result.at(col) = (*ring.multiply)(*frontier.at(source), *weight);
        }
      }
      OK(GrB_vxm(vectors[w], mask, accum, handle(ring), make_vector(frontier), matrix,
                 descriptor(how)));
    } else if (kind == 2) {
      const Value x = integer(a.type, step % 3);
      result = filled(x, a.type, kSize, 1);
      OK(GrB_Vector_assign_Scalar(vectors[w], mask, accum, make_scalar(x, a.type), GrB_ALL, kSize,
                                  descriptor(how)));
    } else if (kind == 3) {
      result = select(index_unary("VALUEGT", a.type), dense[u], integer(a.type, 0));
      OK(GrB_Vector_select_INT32(vectors[w], mask, accum, GrB_VALUEGT_INT32, vectors[u], 0,
                                 descriptor(how)));
    } else {
      result = (kind == 4 ? ewise_add : ewise_mult)(op, dense[u], dense[v]);
      OK((kind == 4 ? GrB_Vector_eWiseAdd_BinaryOp : GrB_Vector_eWiseMult_BinaryOp)(
          vectors[w], mask, accum, handle(op), vectors[u], vectors[v], descriptor(how)));
    }
    dense[w] = write(dense[w], result, how);
    if (random.chance(0.4)) REQUIRE(test::nvals(vectors[w]) == dense[w].nvals());
    if (random.chance(0.1)) expect(vectors[u], dense[u]);
  }
}

TEST_CASE("reductions by every monoid, within a block and across blocks") {
  Random random(1);
  for (const Monoid& add : monoids()) {
    if (is_user(add.type())) continue;
    for (const Index size : {2, 70, 2500}) {
      const Dense u = random.dense(random.pick(kBuiltinTypes), size, 1,
                                   random_fill(random, size < 100 ? Values::edges : Values::small));
      const test::Scalar sum = test::new_scalar(handle(add.type()));
      CAPTURE(add.symbol, size);
      OK(GrB_Vector_reduce_Monoid_Scalar(sum, nullptr, handle(add), make_vector(u), nullptr));
      expect(sum, reduce_all(add, u));
    }
  }
}

TEST_CASE("a result on the device may be an output, its input and its mask at once") {
  Random random(2);
  Dense u = random.dense(Type::Int16, 100, 1, {.density = 0.7});
  const test::Vector w = make_vector(u);
  const Operator& plus = binary("PLUS", Type::Int16);
  for (int round = 0; round < 3; ++round) {
    OK(GrB_Vector_eWiseAdd_BinaryOp(w, w, handle(plus), handle(plus), w, w, GrB_DESC_R));
    u = write(u, ewise_add(plus, u, u), {.mask = &u, .accum = &plus, .replace = true});
  }
  expect(w, u);
}

TEST_CASE("changing a vector on the host drops its copy on the device") {
  const test::Vector u = make_vector(vector(Type::Int32, {1, 2, none, 4}));
  const auto sum = [&] {
    int32_t value = 0;
    OK(GrB_Vector_reduce_INT32(&value, nullptr, GrB_PLUS_MONOID_INT32, u, nullptr));
    return value;
  };
  CHECK(sum() == 7);
  OK(GrB_Vector_setElement_INT32(u, 10, 0));
  CHECK(sum() == 16);
  OK(GrB_Vector_removeElement(u, 1));
  CHECK(sum() == 14);
  OK(GrB_Vector_apply_BinaryOp2nd_INT32(u, nullptr, nullptr, GrB_TIMES_INT32, u, 2, nullptr));
  OK(GrB_Vector_setElement_INT32(u, 5, 2));
  CHECK(sum() == 33);
  OK(GrB_Vector_resize(u, 3));
  CHECK(sum() == 25);
}

}  // namespace
}  // namespace gpu_test
