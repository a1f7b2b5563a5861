// The kernels that take all columns of a thin matrix in one pass: words of bits, and features.
#include "cpu/cases.hpp"
#include "harness/catch.hpp"

namespace one_pass {

using model::Dense;
using model::Index;
using model::Layout;
using model::Type;
using model::Values;
using products::Masking;

bool is_tiles_only(GrB_Matrix matrix) {
  int32_t answer = 0;
  OK(GrB_Matrix_get_INT32(matrix, &answer, BitGB_TILES_ONLY));
  return answer != 0;
}

void keep_as_tiles(GrB_Matrix matrix) {
  OK(GrB_Matrix_set_INT32(matrix, GxB_SPARSE, GxB_SPARSITY_CONTROL));
  OK(GrB_Matrix_set_INT32(matrix, 1, BitGB_TILES_ONLY));
}

// Multiplies graph * thin, and its transpose, with operands and masks in layouts drawn at random.
// `mirrored` is the semiring with the multiply's arguments swapped.
void check_both_sides(const std::string& kernel, const model::Semiring& ring,
                      const model::Semiring& mirrored, const Dense& graph, const Dense& thin,
                      std::initializer_list<int> thin_formats) {
  model::Random random(thin.nvals());
  const Dense product = model::mxm(ring, graph, thin);
  REQUIRE(product.nvals() != 0);
  const Dense mask = random.dense(Type::Bool, product.rows, product.cols, {0.6, Values::ones});
  const test::Setting forced(BitGB_KERNEL, kernel);
  const auto layout = [&](std::initializer_list<int> formats) {
    return Layout{random.pick(formats), random.chance(0.5)};
  };
  static const std::vector<std::string> isas = test::available_isas();
  for (const Masking masking : products::kMaskings) {
    const model::Write how{.mask = masking == Masking::none ? nullptr : &mask,
                           .complement = masking == Masking::complemented};
    const Dense nothing(product.type, product.rows, product.cols);
    const Dense expected = model::write(nothing, product, how);
    for (const std::string& isa : isas) {
      const test::Setting isa_setting(BitGB_ISA, isa);
      for (const bool thin_is_left : {false, true}) {
        const test::ForcedThreads threads(random.pick({1, 3}));
        const auto make = [&](const Dense& a, std::initializer_list<int> formats) {
          return model::make_matrix(thin_is_left ? model::transpose(a) : a, layout(formats));
        };
        const auto g = make(graph, {GxB_SPARSE, GxB_SPARSE, GxB_HYPERSPARSE, GxB_BITMAP});
        const bool is_kept = random.chance(0.25);
        if (is_kept) keep_as_tiles(g);
        const auto x = make(thin, thin_formats);
        const auto m = make(mask, {GxB_SPARSE, GxB_HYPERSPARSE, GxB_BITMAP});
        const auto c = make(nothing, {GxB_AUTO_SPARSITY});
        const test::Trace trace;
        OK(GrB_mxm(c, how.mask != nullptr ? GrB_Matrix{m} : nullptr, nullptr,
                   model::handle(thin_is_left ? mirrored : ring), thin_is_left ? x : g,
                   thin_is_left ? g : x, model::descriptor(how)));
        INFO(ring.name() << " on " << isa << ": " << trace.text());
        CHECK(trace.contains(" " + kernel + " "));
        if (is_kept) CHECK((trace.contains(" b2sr-") && is_tiles_only(g)));
        model::expect(c, thin_is_left ? model::transpose(expected) : expected);
      }
    }
  }
}

TEST_CASE("words of bits match the model at every width, pushed and pulled") {
  const auto ring = model::semiring("LOR", "LAND", Type::Bool);
  for (const Index width : {3, 64, 65, 128, 256, 257}) {
    model::Random random(width);
    const Dense graph = random.dense(Type::Bool, width + 3, 41, {0.15, Values::ones});
    // A dense frontier lets a pull stop early.
    for (const double density : {0.02, 0.8}) {
      const Dense thin = random.dense(Type::Bool, graph.cols, width, {density, Values::ones});
      for (const char* kernel : {"spmm-bits-pull", "spmm-bits-push"})
        check_both_sides(kernel, ring, ring, graph, thin,
                         {GxB_SPARSE, GxB_HYPERSPARSE, GxB_BITMAP});
    }
  }
}

// Checks a sparse graph times a bitmap against the model, and that the planner chose that kernel.
void check_choice(std::string_view kernel, const model::Semiring& ring, const Dense& graph,
                  const Dense& thin) {
  const auto c = model::make_matrix(Dense(thin.type, graph.rows, thin.cols));
  const test::Trace trace;
  OK(GrB_mxm(c, nullptr, nullptr, model::handle(ring), model::make_matrix(graph, {GxB_SPARSE}),
             model::make_matrix(thin, {GxB_BITMAP}), nullptr));
  CHECK(trace.contains(kernel));
  model::expect(c, model::mxm(ring, graph, thin));
}

TEST_CASE("a dense boolean operand of a few columns is multiplied as bits") {
  const auto ring = model::semiring("LOR", "LAND", Type::Bool);
  model::Random random(1);
  const Dense graph = random.dense(Type::Bool, 500, 500, {0.05, Values::ones});
  const Dense thin = random.dense(Type::Bool, 500, 3, {0.95, Values::ones});
  check_choice(" spmm-bits-", ring, graph, thin);
}

TEST_CASE("the equal values of a bitmap are summed as features") {
  model::Random random(2);
  const Dense graph = random.dense(Type::Bool, 200, 200, {0.1, Values::ones});
  for (const Type type : {Type::Int8, Type::Fp64}) {
    const Dense thin = random.dense(type, 200, 40, {0.9, Values::iso});
    check_choice(" spmm-features ", model::semiring("PLUS", "SECOND", type), graph, thin);
  }
}

TEST_CASE("a long bitmap is transposed, whichever way its rows meet the words") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  for (const auto& [rows, cols] : {std::pair{5, 4099}, {64, 2112}, {70, 2113}}) {
    const Dense a = model::Random(rows).dense(Type::Bool, rows, cols, {0.5, Values::ones});
    for (const bool by_column : {false, true}) {
      const auto matrix = model::make_matrix(a, {GxB_BITMAP, by_column});
      OK(GrB_Matrix_set_INT32(matrix, by_column ? GrB_ROWMAJOR : GrB_COLMAJOR,
                              GrB_STORAGE_ORIENTATION_HINT));
      model::expect(matrix, a);
    }
  }
}

void check_features(const std::string& monoid, Type type, const Dense& graph, const Dense& thin) {
  check_both_sides("spmm-features", model::semiring(monoid, "SECOND", type),
                   model::semiring(monoid, "FIRST", type), graph, thin, {GxB_BITMAP | GxB_FULL});
}

TEST_CASE("features match the model for every monoid") {
  const Dense graph = model::Random(1).dense(Type::Bool, 21, 19, {0.15, Values::ones});
  for (const Type type : {Type::Int8, Type::Uint16, Type::Int32, Type::Uint32, Type::Int64,
                          Type::Uint64, Type::Fp32, Type::Fp64}) {
    std::vector<std::string> monoids{"PLUS", "TIMES", "MIN", "MAX"};
    if (type == Type::Uint32 || type == Type::Uint64)
      monoids.insert(monoids.end(), {"BOR", "BAND", "BXOR", "BXNOR"});
    for (const std::string& monoid : monoids) {
      const Values values = monoid[0] == 'M' ? Values::edges : Values::small;
      check_features(monoid, type, graph, model::Random(2).dense(type, 19, 17, {0.7, values}));
    }
  }
}

TEST_CASE("features match the model at every width, with and without gaps") {
  for (const Index width : {2, 4, 7, 32, 70}) {
    model::Random random(width);
    // The sparser graph leaves rows of the result empty.
    for (const double density : {0.03, 0.3}) {
      const Dense graph = random.dense(Type::Bool, 70, 67, {density, Values::ones});
      Dense thin = random.dense(Type::Fp32, graph.cols, width, {.density = 1});
      check_features("PLUS", Type::Fp32, graph, thin);
      for (Index col = 0; col < width; ++col) thin.at(5, col) = std::nullopt;
      check_features("PLUS", Type::Fp32, graph, thin);
      thin.at(9, 1) = std::nullopt;
      check_features("PLUS", Type::Fp32, graph, thin);
      // Each column has one value, so that ANY has no choice.
      for (Index cell = 0; cell < thin.rows * width; ++cell) {
        auto& value = thin.at(cell / width, cell % width);
        if (value) value = model::integer(Type::Fp32, -static_cast<int>(cell % width));
      }
      check_features("ANY", Type::Fp32, graph, thin);
    }
  }
}

TEST_CASE("features are summed over a graph that is kept as tiles, in several slabs") {
  constexpr Index kVertices = 3000, kBand = 100, kWidth = 8;
  const test::ForcedThreads threads(GENERATE(1, 2));
  const auto a = test::new_matrix(GrB_BOOL, kVertices, kVertices);
  const auto x = test::new_matrix(GrB_INT64, kVertices, kWidth);
  keep_as_tiles(a);
  for (Index row = 0; row < kVertices; ++row) {
    for (Index k = 0; k < kBand; ++k)
      OK(GrB_Matrix_setElement_BOOL(a, true, row, (row + k) % kVertices));
    for (Index col = 0; col < kWidth; ++col)
      OK(GrB_Matrix_setElement_INT64(x, row * col, row, col));
  }
  const auto y = test::new_matrix(GrB_INT64, kVertices, kWidth);
  const test::Setting forced(BitGB_KERNEL, "spmm-features");
  OK(GrB_mxm(y, nullptr, nullptr, GxB_PLUS_SECOND_INT64, a, x, nullptr));
  CHECK(is_tiles_only(a));
  Dense expected(Type::Int64, kVertices, kWidth);
  for (Index cell = 0; cell < kVertices * kWidth; ++cell) {
    Index sum = 0;
    for (Index k = 0; k < kBand; ++k) sum += (cell / kWidth + k) % kVertices * (cell % kWidth);
    expected.at(cell / kWidth, cell % kWidth) = model::integer(Type::Int64, sum);
  }
  model::expect(y, expected);
}

int format_of(GrB_Matrix matrix) {
  int32_t status = 0;
  OK(GrB_Matrix_get_INT32(matrix, &status, GxB_SPARSITY_STATUS));
  return status;
}

TEST_CASE("many searches start sparse, and stay bits once they have spread") {
  constexpr Index kVertices = 600;
  const auto ring = model::semiring("LOR", "LAND", Type::Bool);
  const Dense graph =
      model::Random(1).dense(Type::Bool, kVertices, kVertices, {0.01, Values::ones});
  Dense frontier(Type::Bool, 64, kVertices);
  for (Index search = 0; search < 64; ++search)
    frontier.at(search, 9 * search) = model::integer(Type::Bool, 1);
  const auto a = model::make_matrix(graph);
  const auto f = model::make_matrix(frontier);
  for (int hop = 1; hop <= 3; ++hop) {
    const test::Trace trace;
    OK(GrB_mxm(f, nullptr, nullptr, model::handle(ring), f, a, nullptr));
    frontier = model::mxm(ring, frontier, graph);
    model::expect(f, frontier);
    INFO(trace.text());
    CHECK(trace.contains(" spmm-bits-") == (hop > 1));
    CHECK((format_of(f) == GxB_BITMAP) == (hop > 1));
  }
}

TEST_CASE("a visited set becomes a bitmap as it grows, unless that is ruled out") {
  const Dense first = model::Random(1).dense(Type::Bool, 16, 4096, {0.002, Values::ones});
  const Dense second = model::Random(2).dense(Type::Bool, 16, 4096, {0.002, Values::ones});
  const auto ring = model::semiring("LOR", "LAND", Type::Bool);
  for (const int allowed : {GxB_AUTO_SPARSITY, GxB_SPARSE}) {
    const auto seen = model::make_matrix(first, {allowed});
    REQUIRE(format_of(seen) == GxB_SPARSE);
    OK(GrB_Matrix_eWiseAdd_BinaryOp(seen, nullptr, nullptr, GrB_LOR, seen,
                                    model::make_matrix(second), nullptr));
    CHECK(format_of(seen) == (allowed == GxB_SPARSE ? GxB_SPARSE : GxB_BITMAP));
    model::expect(seen, model::write(first, second, {.accum = ring.add->op}));
  }
}

}  // namespace one_pass
