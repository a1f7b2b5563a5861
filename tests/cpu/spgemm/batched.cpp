// Products with values that multiply whole lines as batches, and those with a diagonal operand.
#include "cpu/spgemm/trial.hpp"

namespace csr::batched {

using model::semiring;
using model::Values;

// Every size of value, each kind of monoid, and both kinds of user type.
std::vector<model::Semiring> semirings() {
  return {semiring("MAX", "MIN", Type::Int32),
          semiring("MIN", "TIMES", Type::Fp64),
          semiring("MIN", "MINUS", Type::Fp64),
          semiring("MAX", "MINUS", Type::Int32),
          semiring("PLUS", "MINUS", Type::Int16),
          semiring("MIN", "MAX", Type::Int8),
          semiring("BXOR", "BAND", Type::Uint64),
          semiring("LXOR", "GT", Type::Fp32),
          semiring("ANY", "MINUS", Type::Int32),
          semiring("USER_PLUS", "USER_SKEW", Type::Wide),
          semiring("USER_TIMES", "USER_SKEW", Type::Small)};
}

Type operand_type(const model::Semiring& ring) {
  return ring.add->type() == Type::Bool ? Type::Fp32 : ring.add->type();
}

// Checks C<M> += A * B against the model, and returns the trace.
std::string check(const model::Semiring& ring, const Dense& a, const Dense& b, const Dense& old,
                  const model::Write& how, const Storage& storage) {
  const test::Setting tiles(BitGB_TILES, "off");
  const test::Matrix C = stored(old, {});
  const test::Matrix M = how.mask != nullptr ? stored(*how.mask, storage.mask) : test::Matrix();
  const test::Trace trace;
  OK(GrB_mxm(C, M, model::handle(how.accum), model::handle(ring), stored(a, storage.left),
             stored(b, storage.right, storage), model::descriptor(how)));
  INFO(ring.name() << '\n' << trace.text());
  model::expect(C, model::write(old, model::mxm(ring, a, b), how));
  return trace.text();
}

bool ran(const std::string& trace, const std::string& kernel) {
  return trace.find(" " + kernel + " ") != std::string::npos;
}

TEST_CASE("the batched vector kernels take every kind of semiring, vector and mask") {
  const std::string name =
      GENERATE("spmv-valued-segmented", "spmspv-valued-dense", "spmspv-valued-buckets");
  const test::Setting kernel(BitGB_KERNEL, name);
  model::Random random(5);
  for (const model::Semiring& ring : semirings()) {
    const Type type = operand_type(ring);
    // 64 columns hold more terms than one batch.
    const Dense b = random.dense(type, 90, 150, {.density = 0.5});
    const Dense mask = random.dense(Type::Bool, 1, 150, {.density = 0.2});
    const Dense empty(ring.add->type(), 1, 150);
    const Dense full = random.dense(ring.add->type(), 1, 150, {.density = 1});
    for (const double density : {1.0, 0.97, 0.05}) {
      const Dense a = random.dense(type, 1, 90, {.density = density});
      const test::ForcedThreads threads(density == 0.97 ? 1 : 5);
      const Storage storage{.left = {}, .mask = {GxB_BITMAP}, .wide = density == 0.05};
      INFO(name << ", density " << density);
      // The wide user type is too large for these kernels, and is left to the general ones.
      CHECK(ran(check(ring, a, b, empty, {}, storage), name) == (type != Type::Wide));
      check(ring, a, b, full, {.accum = ring.add->op}, storage);
      check(ring, a, b, empty, {.mask = &mask, .structure = true}, storage);
      check(ring, a, b, empty, {.mask = &mask, .complement = true, .structure = true}, storage);
    }
  }
}

TEST_CASE("matrices are multiplied in batches, by a sparse or a full operand") {
  model::Random random(6);
  for (const model::Semiring& ring : semirings()) {
    const Type type = operand_type(ring);
    const Dense a = random.dense(type, 19, 60);
    const Dense mask = random.dense(Type::Bool, 19, 70, {.density = 0.03});
    Trial(ring, a, random.dense(type, 60, 70, {.density = 0.8}), mask).check_all();
    Trial(ring, a, random.dense(type, 60, 70, {.density = 1}), mask)
        .check_all({.right = {GxB_FULL}});
  }
}

TEST_CASE("a diagonal operand on either side scales the other") {
  constexpr Index kSize = 70;
  const test::ForcedThreads threads(GENERATE(1, 3));
  model::Random random(7);
  for (const model::Semiring& ring : semirings()) {
    const Type type = operand_type(ring);
    for (const Values values : {Values::small, Values::iso}) {
      const Dense scales = random.dense(type, 1, kSize, {1, values});
      Dense d(type, kSize, kSize);
      for (Index k = 0; k < kSize; ++k) d.at(k, k) = scales.at(0, k);
      const Dense a = random.dense(type, kSize, kSize, {0.04, values});
      const Dense mask = random.dense(Type::Bool, kSize, kSize);
      const Dense empty(ring.add->type(), kSize, kSize);
      const model::Write masked{.mask = &mask, .structure = true};
      CHECK(ran(check(ring, a, d, empty, {}, {}), "spgemm-diagonal"));
      CHECK(ran(check(ring, d, a, empty, {}, {.right = {GxB_HYPERSPARSE}}), "spgemm-diagonal"));
      CHECK(
          ran(check(ring, d, a, empty, masked, {.right = {GxB_SPARSE, true}}), "spgemm-diagonal"));
      // As many entries as rows, but the last is off the diagonal.
      std::swap(d.at(kSize - 1, kSize - 1), d.at(kSize - 1, 0));
      CHECK_FALSE(ran(check(ring, a, d, empty, {}, {}), "spgemm-diagonal"));
    }
  }
}

TEST_CASE("a diagonal with gaps selects rows or columns, under any multiply") {
  constexpr Index kSize = 150;
  const test::ForcedThreads threads(GENERATE(1, 3));
  model::Random random(10);
  std::vector<model::Semiring> rings = semirings();
  for (const char* index : {"FIRSTI", "FIRSTJ", "SECONDI1", "SECONDJ"})
    rings.push_back(semiring("MIN", index, Type::Int64));
  rings.push_back(semiring("LOR", "LAND", Type::Bool));
  rings.push_back(semiring("PLUS", "PAIR", Type::Int32));
  for (const model::Semiring& ring : rings) {
    const Type type = operand_type(ring);
    for (const Values values : {Values::small, Values::iso}) {
      const Dense scales = random.dense(type, 1, kSize, {0.4, values});
      Dense d(type, kSize, kSize);
      for (Index k = 0; k < kSize; ++k) d.at(k, k) = scales.at(0, k);
      const Dense a = random.dense(type, kSize, kSize, {0.03, values});
      const Dense mask = random.dense(Type::Bool, kSize, kSize);
      const Dense empty(ring.add->type(), kSize, kSize);
      const Storage hyper{.left = {GxB_HYPERSPARSE}, .right = {GxB_HYPERSPARSE}, .wide = true};
      CHECK(ran(check(ring, a, d, empty, {}, {}), "spgemm-diagonal"));
      CHECK(ran(check(ring, d, a, empty, {}, hyper), "spgemm-diagonal"));
      CHECK(ran(check(ring, a, d, empty, {.mask = &mask, .structure = true},
                      {.left = {GxB_SPARSE, true}, .right = {GxB_SPARSE, true}}),
                "spgemm-diagonal"));
      // A row that begins on the diagonal, and goes on.
      d.at(kSize - 2, kSize - 2) = d.at(kSize - 2, kSize - 1) = random.value(type, Values::ones);
      CHECK_FALSE(ran(check(ring, a, d, empty, {}, {}), "spgemm-diagonal"));
    }
  }
}

// Among the values are those that stand in the gaps, and those that make a NaN of one.
TEST_CASE("a pull tells the gaps of a vector from its entries, whatever their values") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  model::Random random(11);
  const std::pair<const char*, const char*> operators[] = {
      {"PLUS", "TIMES"}, {"MIN", "PLUS"}, {"MAX", "PLUS"},   {"MIN", "TIMES"}, {"MAX", "TIMES"},
      {"MIN", "MAX"},    {"MAX", "MIN"},  {"PLUS", "FIRST"}, {"MIN", "FIRST"}, {"TIMES", "FIRST"}};
  for (const auto& [add, multiply] : operators) {
    const bool is_structure = std::string(multiply) == "FIRST";
    const std::string name = is_structure ? "spmv-csr" : "spmv-valued";
    const test::Setting kernel(BitGB_KERNEL, name);
    for (const Type type : {Type::Fp32, Type::Fp64, Type::Int32, Type::Uint64}) {
      const auto ring = semiring(add, multiply, type);
      const Dense b = random.dense(type, 100, 330, {0.03, Values::edges});
      const Dense mask = random.dense(Type::Bool, 1, 330, {.density = 0.7});
      const Dense empty(type, 1, 330);
      const Dense full = random.dense(type, 1, 330, {.density = 1});
      for (const int format : {GxB_SPARSE, GxB_BITMAP}) {
        for (const double density : {1.0, 0.6, 0.1}) {
          const Dense a = random.dense(type, 1, 100, {density, Values::edges});
          const Storage storage{
              .left = {format}, .right = {GxB_SPARSE, true}, .mask = {GxB_BITMAP}};
          CHECK(ran(check(ring, a, b, empty, {}, storage), name));
          check(ring, a, b, full, {.accum = ring.add->op}, storage);
          check(ring, a, b, empty, {.mask = &mask, .structure = true}, storage);
        }
      }
    }
  }
}

TEST_CASE("a left operand may store many rows for few entries") {
  model::Random random(8);
  const auto ring = semiring("PLUS", "TIMES", Type::Int64);
  for (const Values values : {Values::small, Values::ones}) {
    Dense a(Type::Int64, 600, 20);
    const Dense b = random.dense(Type::Int64, 20, 30, {0.5, values});
    for (const Index at : {0, 1, 4001, 11999})
      a.at(at / 20, at % 20) = model::integer(Type::Int64, values == Values::ones ? 1 : at);
    Trial(ring, a, b, random.dense(Type::Bool, 600, 30)).check_all();
  }
}

TEST_CASE("a pull that stops at its first term is never turned into a push") {
  const test::Setting tiles(BitGB_TILES, "off");
  model::Random random(9);
  const test::Matrix x = stored(random.dense(Type::Fp64, 1, 300, {.density = 0.5}), {});
  const test::Matrix A = stored(random.dense(Type::Fp64, 300, 300), {GxB_SPARSE, true});
  const test::Matrix y = test::new_matrix(GrB_FP64, 1, 300);
  const test::Trace trace;
  for (int round = 0; round < 100; ++round)
    OK(GrB_mxm(y, nullptr, nullptr, GxB_ANY_TIMES_FP64, x, A, nullptr));
  CHECK(trace.contains("spmv-valued"));
  CHECK_FALSE(trace.contains("spmspv"));
}

}  // namespace csr::batched
