// Products of patterns: counts under a mask, and the boolean product.
#include <set>

#include "cpu/spgemm/trial.hpp"

namespace csr {
namespace {

using model::semiring;

// Rows of every length: most are short, and a few reach a large share of the columns.
Dense skewed_pattern(Index rows, Index cols, model::Random& random) {
  Dense pattern(Type::Bool, rows, cols);
  for (Index row = 0; row < rows; ++row) {
    const double density = random.pick({0.0, 0.01, 0.03, 0.03, 0.03, 0.06, 0.15, 0.4, 0.9});
    const Index first = random.chance(0.3) ? random.below(cols) : 0;
    for (Index col = first; col < cols; ++col) {
      if (random.chance(density)) pattern.at(row, col) = model::integer(Type::Bool, 1);
    }
  }
  return pattern;
}

TEST_CASE("patterns with rows of every length") {
  const auto ring =
      GENERATE(semiring("PLUS", "ONEB", Type::Int64), semiring("LOR", "LAND", Type::Bool));
  model::Random random(7);
  const Dense left = skewed_pattern(50, 160, random);
  const Dense right = skewed_pattern(75, 160, random);
  const Trial trial(ring, left, model::transpose(right), skewed_pattern(50, 75, random));
  trial.check_all();
  trial.check_all({.wide = true});
  trial.check_all({{GxB_HYPERSPARSE}, {GxB_HYPERSPARSE}, {GxB_HYPERSPARSE}});
  trial.check_all({{GxB_BITMAP}, {GxB_BITMAP}, {GxB_BITMAP}});
  for (const int bits : {4, 12, 52}) trial.check_all({.spacing = Index{1} << bits});
}

TEST_CASE("patterns whose rows are all short, up to the end of their arrays") {
  model::Random random(13);
  for (const double density : {0.03, 0.1}) {
    const auto pattern = [&] {
      return random.dense(Type::Bool, 40, 40, {density, model::Values::ones});
    };
    const Dense left = pattern();
    const Dense right = pattern();
    const Dense mask = random.dense(Type::Bool, 40, 40, {.density = 0.9});
    Trial(semiring("PLUS", "ONEB", Type::Int32), left, right, mask).check_all();
    Trial(semiring("ANY", "ONEB", Type::Bool), left, right, mask).check_all();
  }
}

TEST_CASE("A times its own transpose takes a count from its mirror only where the mask has one") {
  constexpr Index kSize = 130;
  model::Random random(11);
  const Dense a = skewed_pattern(kSize, kSize, random);
  const auto ring = semiring("PLUS", "ONEB", Type::Uint32);
  const Dense product = model::mxm(ring, a, model::transpose(a));
  const Dense symmetric =
      random.dense(Type::Bool, kSize, kSize, {.density = 0.1, .shape = model::Shape::symmetric});
  const test::Setting tiles(BitGB_TILES, "off");
  const test::ForcedThreads threads(GENERATE(1, 3));
  for (const Dense& mask : {symmetric, random.dense(Type::Bool, kSize, kSize, {.density = 0.1})}) {
    const test::Matrix A = stored(a, {GxB_SPARSE});
    const test::Matrix C = test::new_matrix(GrB_UINT32, kSize, kSize);
    const test::Trace trace;
    OK(GrB_mxm(C, stored(mask, {GxB_SPARSE}), nullptr, model::handle(ring), A, A, GrB_DESC_ST1));
    expect_sorted(C, model::write(Dense(Type::Uint32, kSize, kSize), product,
                                  {.mask = &mask, .structure = true}));
    REQUIRE(trace.contains("dot"));
  }
}

using Pairs = std::set<std::pair<Index, Index>>;

test::Matrix pattern_of(const Pairs& pairs, Index rows, Index cols) {
  std::vector<model::Entry> entries;
  for (const auto& [row, col] : pairs) entries.push_back({row, col, model::integer(Type::Bool, 1)});
  model::Tuples tuples(Type::Bool, entries);
  test::Matrix matrix = test::new_matrix(GrB_BOOL, rows, cols);
  OK(model::build(matrix, tuples, nullptr));
  return matrix;
}

// How a row is sorted depends on its length beside the number of columns, and whether the right
// operand is packed into words on how close its columns lie.
TEST_CASE("rows of the boolean product come out sorted at every length and spread") {
  constexpr Index kHeight = 60;
  constexpr Index kDepth = 24;
  const Index cols = GENERATE(100, 5000, 1 << 20);
  const Index spread = GENERATE_COPY(Index{90}, cols);
  model::Random random(cols + spread);
  Pairs right;
  for (Index inner = 0; inner < kDepth; ++inner) {
    const Index first = random.below(cols - spread + 1);
    for (Index count = Index{1} << inner % 8; count > 0; --count)
      right.insert({inner, first + random.below(spread)});
  }
  Pairs left;
  for (Index row = 0; row < kHeight; ++row) {
    for (Index count = row * row / 8; count > 0; --count) left.insert({row, random.below(kDepth)});
  }
  Pairs expected;
  for (const auto& [row, inner] : left) {
    for (auto at = right.lower_bound({inner, 0}); at != right.end() && at->first == inner; ++at) {
      expected.insert({row, at->second});
    }
  }

  const test::Setting tiles(BitGB_TILES, "off");
  const test::ForcedThreads threads(GENERATE(1, 3));
  const test::Matrix C = test::new_matrix(GrB_BOOL, kHeight, cols);
  OK(GrB_mxm(C, nullptr, nullptr, GxB_ANY_PAIR_BOOL, pattern_of(left, kHeight, kDepth),
             pattern_of(right, kDepth, cols), nullptr));
  model::Tuples tuples(Type::Bool, test::nvals(C));
  OK(model::extract_tuples(tuples, C));
  const std::vector<model::Entry> entries = tuples.entries();
  REQUIRE(std::equal(
      entries.begin(), entries.end(), expected.begin(), expected.end(),
      [](const auto& entry, const auto& pair) { return std::pair(entry.row, entry.col) == pair; }));
}

}  // namespace
}  // namespace csr
