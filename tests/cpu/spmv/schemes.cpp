// Every matrix-vector kernel: each scheme, monoid, direction, mask, tile size and instruction set.
#include <cmath>

#include "cpu/cases.hpp"
#include "harness/catch.hpp"

namespace {

using model::Dense;
using model::Type;
using model::Values;
using products::Call;
using products::Masking;

// No multiple of any tile size, and more than one word of a bitmap.
constexpr model::Index kRows = 75;
constexpr model::Index kCols = 67;

Dense pattern(std::uint64_t seed, Type type = Type::Bool, Values values = Values::ones) {
  return model::Random(seed).dense(type, kRows, kCols, {.density = 0.08, .values = values});
}

// Two entries differ, so that the vector is not taken for an iso one.
Dense varied_vector(Type type, double density, Values values, model::Index size = kCols) {
  Dense x = model::Random(7).dense(type, size, 1, {.density = density, .values = values});
  x.at(1) = model::integer(type, 0);
  x.at(size - 1) = model::integer(type, 1);
  return x;
}

void check_both_ways(const model::Semiring& ring, const Dense& a, const Dense& x,
                     const char* scheme) {
  for (const bool by_column : {false, true}) {
    for (const Masking masking : products::kMaskings) {
      const model::Layout layout{.sparsity = GxB_SPARSE, .by_column = by_column};
      products::check_everywhere({Call::mxv, ring, a, x, layout, {}, masking}, scheme,
                                 by_column ? "push" : "pull");
    }
  }
}

}  // namespace

TEST_CASE("bin-full-full matches the model for every monoid") {
  for (const model::Monoid& monoid : model::monoids()) {
    const Type type = monoid.type();
    if (model::is_user(type)) continue;
    for (const double density : {1.0, 0.5}) {
      check_both_ways({&monoid, &model::binary("SECOND", type)}, pattern(1),
                      varied_vector(type, density, Values::edges), "bin-full-full");
    }
  }
}

TEST_CASE("bin-bin-bin and bin-bin-full match the model for every monoid") {
  for (const model::Monoid& monoid : model::monoids()) {
    const Type type = monoid.type();
    if (model::is_user(type)) continue;
    const Dense x = model::Random(3).dense(type, kCols, 1, {.density = 0.4, .values = Values::iso});
    check_both_ways({&monoid, &model::binary("SECOND", type)}, pattern(2), x, "bin-bin-");
  }
  const Dense full = model::filled(model::integer(Type::Bool, 1), Type::Bool, kCols, 1);
  check_both_ways(model::semiring("LOR", "LAND", Type::Bool), pattern(2), full, "bin-bin-bin");
  check_both_ways(model::semiring("PLUS", "ONEB", Type::Int64), pattern(2), full, "bin-bin-full");
}

TEST_CASE("the multiply is applied to the vector once, in its operands' order and with casts") {
  const Dense a =
      model::Random(4).dense(Type::Int16, kRows, kCols, {.density = 0.08, .values = Values::iso});
  for (const char* multiply : {"MINUS", "DIV", "PLUS", "TIMES"}) {
    const auto ring = model::semiring("MAX", multiply, Type::Int32);
    const Dense x = varied_vector(Type::Fp64, 0.5, Values::small);
    const model::Layout sparse{.sparsity = GxB_SPARSE};
    products::check_everywhere({Call::mxv, ring, a, x, sparse}, "bin-", "pull");
    products::check_everywhere({Call::vxm, ring, x, model::transpose(a), {}, sparse}, "bin-",
                               "push");
  }
}

TEST_CASE("positional multiplies fold an index") {
  const Dense a = pattern(5, Type::Fp64, Values::small);
  const Dense x = varied_vector(Type::Int8, 0.5, Values::small);
  for (const char* add : {"MIN", "MAX", "PLUS", "ANY"}) {
    for (const char* multiply : {"FIRSTI", "FIRSTJ1", "SECONDI", "SECONDJ1"}) {
      const auto ring = model::semiring(add, multiply, Type::Int32);
      for (const bool by_column : {false, true}) {
        const model::Layout layout{.sparsity = GxB_SPARSE, .by_column = by_column};
        products::check_everywhere({Call::mxv, ring, a, x, layout}, "bin-",
                                   by_column ? "push" : "pull");
        products::check_everywhere({Call::vxm, ring, x, model::transpose(a), {}, layout}, "bin-",
                                   by_column ? "pull" : "push");
      }
    }
  }
}

TEST_CASE("a stored false is an entry") {
  const Dense a = pattern(6, Type::Bool, Values::small);
  check_both_ways(model::semiring("LOR", "LAND", Type::Bool), a,
                  varied_vector(Type::Bool, 0.5, Values::small), "bin-");
  check_both_ways(model::semiring("MIN", "PLUS", Type::Fp32), a,
                  varied_vector(Type::Fp32, 1, Values::small), "bin-");
}

TEST_CASE("NaN and infinity beside a tile's set bits stay out of the result") {
  Dense a(Type::Bool, kRows, kCols);
  Dense x(Type::Fp64, kCols, 1);
  for (model::Index col = 0; col < kCols; ++col) {
    x.at(col) = model::real(Type::Fp64, col % 3 == 0   ? static_cast<double>(col)
                                        : col % 3 == 1 ? NAN
                                                       : INFINITY);
    for (model::Index row = col % 5; col % 3 == 0 && row < kRows; row += 5)
      a.at(row, col) = model::integer(Type::Bool, 1);
  }
  for (const Type type : {Type::Fp32, Type::Fp64}) {
    for (const char* add : {"PLUS", "MIN", "MAX"})
      check_both_ways(model::semiring(add, "SECOND", type), a, x, "bin-full-full");
  }
}

TEST_CASE("counts outgrow a byte, and threads split the rows") {
  const test::ForcedThreads threads(3);
  const Dense a =
      model::Random(8).dense(Type::Bool, 3, 300, {.density = 0.95, .values = Values::ones});
  const Dense ones =
      model::Random(9).dense(Type::Bool, 300, 1, {.density = 0.97, .values = Values::ones});
  check_both_ways(model::semiring("PLUS", "ONEB", Type::Uint16), a, ones, "bin-bin-full");
  const Dense tall =
      model::Random(10).dense(Type::Bool, 400, 30, {.density = 0.01, .values = Values::ones});
  check_both_ways(model::semiring("PLUS", "SECOND", Type::Fp32), tall,
                  varied_vector(Type::Fp32, 1, Values::small, 30), "bin-full-full");
}
