// Products with values: the fused kernels and the general path, in every format.
#include "cpu/spgemm/trial.hpp"

namespace csr {
namespace {

using model::semiring;
using model::Values;

// More rows than are multiplied a vector at a time.
constexpr Index kRows = 19;
constexpr Index kInner = 23;
constexpr Index kCols = 70;

struct Operand {
  Type type;
  model::Fill fill = {};
};

Trial random_trial(const model::Semiring& ring, Operand left, Operand right, Index rows = kRows) {
  model::Random random(rows);
  Dense a = random.dense(left.type, rows, kInner, left.fill);
  Dense b = random.dense(right.type, kInner, kCols, right.fill);
  return {ring, std::move(a), std::move(b), random.dense(Type::Bool, rows, kCols)};
}

// By the trace of a product of two matrices of that type.
bool runs_fused(const model::Semiring& ring, Type type) {
  model::Random random(1);
  const test::Matrix A = model::make_matrix(random.dense(type, kRows, kRows));
  const test::Setting tiles(BitGB_TILES, "off");
  const test::Trace trace;
  OK(GrB_mxm(A, nullptr, nullptr, model::handle(ring), A, A, nullptr));
  REQUIRE(trace.contains("csr fused") != trace.contains("csr general"));
  return trace.contains("csr fused");
}

constexpr std::array kFusedTypes = {Type::Int32,  Type::Uint32, Type::Int64,
                                    Type::Uint64, Type::Fp32,   Type::Fp64};

TEST_CASE("each fused semiring keeps limits, NaN and negative zero") {
  for (const Type type : kFusedTypes) {
    for (const auto& ring : {semiring("PLUS", "TIMES", type), semiring("MIN", "PLUS", type),
                             semiring("MAX", "PLUS", type), semiring("ANY", "FIRST", type)}) {
      REQUIRE(runs_fused(ring, type));
      const Operand operand{type, {.values = Values::edges}};
      random_trial(ring, operand, operand).check_all();
      random_trial(ring, operand, operand, 1).check_all({.wide = true});
      const Operand full{type, {.density = 1, .values = Values::edges}};
      random_trial(ring, operand, full).check(Masking::none, {.right = {GxB_FULL}});
      random_trial(ring, full, operand, 1).check_all({.left = {GxB_FULL}});
    }
  }
}

TEST_CASE("rows with many terms for each column take turns with rows that have few") {
  for (const Type type : kFusedTypes) {
    model::Random random(7);
    Dense a = random.dense(type, kRows, 40, {0.9, Values::edges});
    for (Index row = 1; row < kRows; row += 3) {
      for (Index k = 2; k < a.cols; ++k) a.at(row, k).reset();
    }
    for (const Values values : {Values::edges, Values::iso}) {
      const Dense b = random.dense(type, a.cols, 330, {0.05, values});
      for (const auto& ring : {semiring("PLUS", "TIMES", type), semiring("MIN", "PLUS", type),
                               semiring("MAX", "MIN", type), semiring("ANY", "FIRST", type)}) {
        const Trial trial(ring, a, b, random.dense(Type::Bool, kRows, b.cols));
        trial.check(Masking::none, {.wide = values == Values::iso});
        trial.check(Masking::complement, {});
      }
    }
  }
}

TEST_CASE("fused dot products stream a matrix that is too large for the cache") {
  constexpr Index kSize = 60000;
  std::vector<Index> rows;
  std::vector<Index> cols;
  std::vector<double> values;
  std::vector<double> sums(kSize);
  std::vector<double> least(kSize, HUGE_VAL);
  const auto x_at = [](Index k) { return static_cast<double>(k % 13); };
  for (Index row = 0; row < kSize; ++row) {
    for (Index k = 0; k <= row % 73; ++k) {
      rows.push_back(row);
      cols.push_back(800 * k + row * (k + 7) % 800);
      values.push_back(static_cast<double>((row + k * k) % 29));
      sums[row] += values.back() * x_at(cols.back());
      least[row] = std::min(least[row], values.back() + x_at(cols.back()));
    }
  }
  const auto A = test::new_matrix(GrB_FP64, kSize, kSize);
  OK(GrB_Matrix_build_FP64(A, rows.data(), cols.data(), values.data(), rows.size(), nullptr));
  const auto x = test::new_vector(GrB_FP64, kSize);
  for (Index k = 0; k < kSize; ++k) OK(GrB_Vector_setElement_FP64(x, x_at(k), k));
  for (GrB_Semiring ring : {GrB_PLUS_TIMES_SEMIRING_FP64, GrB_MIN_PLUS_SEMIRING_FP64}) {
    const auto y = test::new_vector(GrB_FP64, kSize);
    const test::Trace trace;
    OK(GrB_mxv(y, nullptr, nullptr, ring, A, x, nullptr));
    CHECK(trace.contains("fused spmv-valued "));
    std::vector<double> found(kSize);
    Index count = kSize;
    OK(GrB_Vector_extractTuples_FP64(nullptr, found.data(), &count, y));
    CHECK((found == (ring == GrB_PLUS_TIMES_SEMIRING_FP64 ? sums : least)));
  }
}

TEST_CASE("a constant or unread operand turns any multiply into a fused fold") {
  const Operand iso{Type::Fp64, {.values = Values::iso}};
  const Operand valued{Type::Int16, {.values = Values::edges}};
  for (const char* add : {"PLUS", "MIN", "MAX", "ANY"}) {
    for (const char* multiply : {"MINUS", "USER_SKEW", "FIRST", "SECOND"}) {
      const auto ring = semiring(add, multiply, Type::Fp64);
      random_trial(ring, iso, valued).check_all({.right = {GxB_BITMAP}});
      random_trial(ring, valued, iso).check_all({.left = {GxB_BITMAP}});
    }
  }
  random_trial(semiring("PLUS", "FIRST", Type::Fp32), {Type::Fp32}, {Type::Wide}).check_all();
  random_trial(semiring("MIN", "SECOND", Type::Int32), {Type::Small}, {Type::Int8}).check_all();
}

TEST_CASE("a multiply that returns an index of the left entry is fused") {
  for (const char* add : {"PLUS", "MIN", "MAX", "ANY"}) {
    for (const char* position : {"FIRSTI", "FIRSTJ1", "SECONDI", "SECONDJ"}) {
      const auto ring = semiring(add, position, Type::Int32);
      if (position != std::string("SECONDJ")) REQUIRE(runs_fused(ring, Type::Int32));
      const Trial trial = random_trial(ring, {Type::Fp32}, {Type::Wide});
      trial.check_all({.left = {GxB_BITMAP}});
      trial.check_all({.left = {GxB_SPARSE, true}});
    }
  }
}

TEST_CASE("the general path takes user types, casts, positions and terminal values") {
  REQUIRE_FALSE(runs_fused(semiring("TIMES", "MINUS", Type::Int32), Type::Int32));
  for (const Index rows : {Index{1}, kRows}) {
    const auto check = [&](const model::Semiring& ring, Type left, Type right) {
      const Trial trial = random_trial(ring, {left, {.density = 0.6}}, {right}, rows);
      trial.check_all();
      // Both by column: the product is computed as its transpose, with the operands swapped.
      trial.check_all({.left = {GxB_SPARSE, true}});
    };
    check(semiring("USER_PLUS", "USER_SKEW", Type::Wide), Type::Wide, Type::Wide);
    check(semiring("USER_TIMES", "USER_SKEW", Type::Small), Type::Small, Type::Small);
    check(semiring("TIMES", "MINUS", Type::Int32), Type::Fp32, Type::Uint8);
    check(semiring("LOR", "GT", Type::Int16), Type::Int16, Type::Fp64);
    check(semiring("ANY", "MINUS", Type::Int8), Type::Int8, Type::Int8);
    check(semiring("MIN", "TIMES", Type::Uint8), Type::Uint8, Type::Uint8);
    for (const char* position : {"FIRSTI", "FIRSTJ1", "SECONDI", "SECONDJ"}) {
      check(semiring("PLUS", position, Type::Int64), Type::Wide, Type::Fp32);
    }
  }
}

TEST_CASE("operands and masks may have any format") {
  const auto ring =
      GENERATE(semiring("PLUS", "TIMES", Type::Fp64), semiring("PLUS", "MINUS", Type::Int16));
  const Index rows = GENERATE(Index{1}, kRows);
  const std::array formats = {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL};
  const auto operand = [&](int format) {
    return Operand{Type::Fp64, {.density = format == GxB_FULL ? 1 : 0.15}};
  };
  for (const int left : formats) {
    for (const int right : formats) {
      const Trial trial = random_trial(ring, operand(left), operand(right), rows);
      for (const int mask : {GxB_HYPERSPARSE, GxB_BITMAP})
        trial.check_all({{left}, {right}, {mask}});
    }
  }
}

TEST_CASE("dimensions beyond any dense array take hash tables and searches") {
  const Index spacing = GENERATE(Index{1} << 13, Index{1} << 22, Index{1} << 53);
  for (const Index rows : {Index{1}, kRows}) {
    for (const auto& ring :
         {semiring("MIN", "PLUS", Type::Int64), semiring("USER_PLUS", "USER_SKEW", Type::Small)}) {
      const Operand operand{ring.add->type()};
      random_trial(ring, operand, operand, rows).check_all({.spacing = spacing});
    }
  }
}

TEST_CASE("one long row is shared among the threads") {
  constexpr Index kLong = 1200;
  constexpr Index kFew = 20;
  model::Random random(3);
  for (const auto& ring :
       {semiring("PLUS", "TIMES", Type::Int64), semiring("USER_PLUS", "USER_SKEW", Type::Wide)}) {
    const Type type = ring.add->type();
    const Trial trial(ring, random.dense(type, 1, kLong, {.density = 0.9}),
                      random.dense(type, kLong, kFew), random.dense(Type::Bool, 1, kFew));
    trial.check_all();
    trial.check(Masking::complement, {.left = {GxB_BITMAP}, .right = {GxB_HYPERSPARSE}});
  }
}

TEST_CASE("a sum that keeps returning to zero is one entry") {
  constexpr Index kLong = 6000;
  Dense left(Type::Int32, 1, kLong);
  Dense right(Type::Int32, kLong, 6);
  for (Index inner = 0; inner < kLong; ++inner) {
    left.at(0, inner) = model::integer(Type::Int32, inner % 2 == 0 ? 1 : -1);
    for (Index col = 1; col < right.cols; ++col)
      right.at(inner, col) = model::integer(Type::Int32, col);
  }
  Trial(semiring("PLUS", "TIMES", Type::Int32), left, right, {}).check(Masking::none, {});
}

// The result's size is extrapolated from a sample of the rows, which a lone long row escapes.
TEST_CASE("a result may outgrow its estimate") {
  constexpr Index kRowCount = 700;
  constexpr Index kWidth = 12;
  for (const Index long_row : {0, 350, 699}) {
    Dense left(Type::Int32, kRowCount, kWidth);
    Dense right(Type::Int32, kWidth, 5 * kWidth);
    for (Index col = 0; col < right.cols; ++col)
      right.at(0, col) = model::integer(Type::Int32, col);
    for (Index inner = 1; inner < kWidth; ++inner) {
      right.at(inner, 0) = model::integer(Type::Int32, inner);
      for (Index row = 0; row < kRowCount; ++row)
        left.at(row, inner) = model::integer(Type::Int32, row);
    }
    left.at(long_row, 0) = model::integer(Type::Int32, 3);
    Trial(semiring("PLUS", "TIMES", Type::Int32), left, right, {}).check(Masking::none, {});
  }
}

TEST_CASE("a line may be longer than the list of columns reached") {
  model::Random random(9);
  const Dense left = random.dense(Type::Fp32, 1, 4, {.density = 1});
  const Dense right = random.dense(Type::Fp32, 4, 3000, {.density = 0.8});
  Trial(semiring("MIN", "PLUS", Type::Fp32), left, right, {}).check(Masking::none, {});
}

}  // namespace
}  // namespace csr
