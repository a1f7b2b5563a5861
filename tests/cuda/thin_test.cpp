// A graph times a thin matrix on the device, and the operations between such products, against the
// model. Run with BITGB_DEVICE=cuda, on the emulator or on a GPU.
#include "harness/catch.hpp"
#include "trial.hpp"

namespace gpu_test {
namespace {

using namespace model;

// One row and column in seven are empty. The first of each has all the other entries, and so is cut
// into pieces.
Dense hub_graph(Random& random, Index rows, Index cols) {
  Dense graph =
      random.dense(Type::Bool, rows, cols, {4.0 / static_cast<double>(cols), Values::ones});
  for (Index row = 0; row < rows; ++row) {
    for (Index col = 0; col < cols; ++col) {
      if (row == 0 || col == 0) graph.at(row, col) = integer(Type::Bool, 1);
      if (row % 7 == 1 || col % 7 == 1) graph.at(row, col) = none;
    }
  }
  return graph;
}

Dense with_an_entry(Dense a) {
  if (a.nvals() == 0) a.at(0, 0) = integer(a.type, 1);
  return a;
}

// graph * thin or its transpose, in layouts drawn at random. `multiply` is FIRST, SECOND or
// commutative, as for the former.
void check_thin_product(Random& random, Format& format, const std::string& kernel,
                        const Monoid& add, const std::string& multiply, const Dense& graph,
                        const Dense& thin) {
  const bool thin_is_left = random.chance(0.5);
  const Semiring ring{
      &add, &binary(thin_is_left && multiply == "SECOND" ? "FIRST" : multiply, add.type())};
  const Dense a = thin_is_left ? transpose(thin) : graph;
  const Dense b = thin_is_left ? transpose(graph) : thin;
  Output output(random, random.chance(0.7) ? add.type() : Type::Int64, a.rows, b.cols,
                random.chance(0.7));
  // A mask that allows nothing would leave no product to run.
  output.mask.at(0, 0) = output.how.complement ? Cell{} : integer(output.mask.type, 1);
  const bool has_values = kernel == "spmm-features";
  const auto make = [&](const Dense& operand, bool is_thin, bool flipped) {
    const int sparsity = is_thin && has_values
                             ? GxB_BITMAP | GxB_FULL
                             : random.pick({GxB_SPARSE, GxB_HYPERSPARSE, GxB_BITMAP});
    return make_matrix(flipped ? transpose(operand) : operand, {sparsity, random.chance(0.5)});
  };
  const bool flip_a = random.chance(0.3);
  const bool flip_b = random.chance(0.3);
  const test::Matrix c = make(output.old, false, false);
  const test::Matrix mask =
      output.how.mask != nullptr ? make(output.mask, false, false) : test::Matrix();
  CAPTURE(ring.name(), output.describe(), thin.cols, thin_is_left, flip_a, flip_b);
  const test::Setting forced(BitGB_KERNEL, kernel);
  OK(GrB_mxm(c, mask, handle(output.how.accum), handle(ring), make(a, thin_is_left, flip_a),
             make(b, !thin_is_left, flip_b), descriptor(output.how, flip_a, flip_b)));
  format.expect_ran((has_values ? "bin-full-full " : "bin-bin-bin ") + kernel);
  const Dense expected = output.after(mxm(ring, a, b));
  CHECK(test::nvals(c) == expected.nvals());
  expect(c, expected);
}

const Monoid& monoid_of(const char* name, Type type) { return *semiring(name, "FIRST", type).add; }

TEST_CASE("thin structures of every width, pushed and pulled") {
  Format format = EVERY_FORMAT;
  Random random(format.name.size() + format.name.back());
  for (const Index width : {2, 33, 64, 65, 128, 257}) {
    const Dense graph = hub_graph(random, 270, 261);
    for (const char* kernel : {"spmm-bits-pull", "spmm-bits-push"}) {
      // A dense frontier lets a pull stop early.
      const Dense thin = with_an_entry(
          random.dense(Type::Bool, graph.cols, width, {random.pick({0.01, 0.8}), Values::ones}));
      check_thin_product(random, format, kernel, monoid_of("LOR", Type::Bool), "LAND", graph, thin);
    }
  }
}

TEST_CASE("thin structures under masks and accumulators, with values of other types") {
  Format format(GENERATE("8", "off"));
  Random random(format.name.size());
  for (int trial = 0; trial < 60; ++trial) {
    const Type type = random.pick({Type::Int8, Type::Uint32, Type::Int64, Type::Fp32, Type::Fp64});
    const Dense graph = hub_graph(random, 75, 70);
    const Dense thin =
        with_an_entry(random.dense(type, graph.cols, random.pick({3, 66}), {0.1, Values::iso}));
    check_thin_product(random, format, random.pick({"spmm-bits-pull", "spmm-bits-push"}),
                       monoid_of(random.pick({"MIN", "MAX", "ANY"}), type), "PLUS", graph, thin);
  }
}

// Search s starts at a vertex of its own on a ring, so the answer needs no dense model.
TEST_CASE("thousands of searches take several warps for each vertex") {
  constexpr GrB_Index kVertices = 4200;
  constexpr GrB_Index kSearches = 4133;
  Format format(GENERATE("4", "off"));
  const std::string kernel = GENERATE("spmm-bits-pull", "spmm-bits-push");
  const test::Setting forced(BitGB_KERNEL, kernel);
  const test::Matrix ring = test::new_matrix(GrB_BOOL, kVertices, kVertices);
  const test::Matrix frontier = test::new_matrix(GrB_BOOL, kSearches, kVertices);
  for (GrB_Index at = 0; at < kVertices; ++at) {
    OK(GrB_Matrix_setElement_BOOL(ring, true, at, (at + 100) % kVertices));
    if (at < kSearches) OK(GrB_Matrix_setElement_BOOL(frontier, true, at, at));
  }
  OK(GrB_mxm(frontier, nullptr, nullptr, GxB_ANY_PAIR_BOOL, frontier, ring, nullptr));
  format.expect_ran("bin-bin-bin " + kernel);
  REQUIRE(test::nvals(frontier) == kSearches);
  for (GrB_Index at = 0; at < kSearches; ++at) {
    OK(GxB_Matrix_isStoredElement(frontier, at, (at + 100) % kVertices));
  }
}

TEST_CASE("features of every width, with and without gaps") {
  Format format = EVERY_FORMAT;
  Random random(format.name.size() + format.name.back());
  for (const Index width : {2, 7, 32, 130, 132}) {
    const Type type = random.pick({Type::Fp32, Type::Fp64});
    const Monoid& add = monoid_of("PLUS", type);
    const Dense graph = hub_graph(random, 37, 290);
    for (const double density : {0.5, 1.0}) {
      check_thin_product(random, format, "spmm-features", add, "SECOND", graph,
                         random.dense(type, graph.cols, width, {density}));
    }
    // With no empty row, the result may be known to be full.
    check_thin_product(random, format, "spmm-features", add, "TIMES",
                       random.dense(Type::Bool, 9, 40, {0.7, Values::ones}),
                       random.dense(type, 40, width, {1.0}));
  }
}

TEST_CASE("features with every built-in monoid") {
  Format format(GENERATE("4", "off"));
  Random random(format.name.size());
  for (const Monoid& add : monoids()) {
    if (add.symbol.empty()) continue;
    // A boolean operand with both values would be split into structures.
    const Type type = add.type() == Type::Bool ? Type::Int8 : add.type();
    // Sums and products of floats must be exact in any order.
    const bool selects = add.op->name().find("MIN") != std::string::npos ||
                         add.op->name().find("MAX") != std::string::npos;
    const Dense graph = hub_graph(random, 30, 24);
    check_thin_product(
        random, format, "spmm-features", add, "SECOND", graph,
        random.dense(type, graph.cols, 5,
                     {random.pick({0.6, 1.0}), selects ? Values::edges : Values::small}));
  }
}

// A matrix beside what the model says of it.
struct Tracked {
  Dense model;
  test::Matrix matrix;
};

// Three structures of one shape, on which random calls work in any of their roles. Each is read
// only now and then, so most calls find some operands on the device and some on the host.
TEST_CASE("a chain of calls on thin structures, with any aliasing") {
  const bool by_vertex = GENERATE(false, true);
  Random random(by_vertex ? 1 : 2);
  const test::Setting forced(BitGB_KERNEL, GENERATE("spmm-bits-pull", "spmm-bits-push"));
  const Dense graph = random.dense(Type::Bool, 70, 70, {0.03, Values::ones});
  const test::Matrix a = make_matrix(graph);
  const Index rows = by_vertex ? graph.rows : 5;
  const Index cols = by_vertex ? 5 : graph.rows;
  const Semiring ring = semiring("LOR", "LAND", Type::Bool);
  const Semiring heavier = semiring("MAX", "PLUS", Type::Int32);
  const auto multiply = [&](Tracked& c, const Tracked& x, const Semiring& with, GrB_Matrix mask,
                            const Write& how) {
    OK(GrB_mxm(c.matrix, mask, handle(how.accum), handle(with), by_vertex ? a : x.matrix,
               by_vertex ? x.matrix : a, descriptor(how)));
    c.model =
        write(c.model, by_vertex ? mxm(with, graph, x.model) : mxm(with, x.model, graph), how);
  };
  for (int chain = 0; chain < 60; ++chain) {
    std::vector<Tracked> all;
    for (const Type type : {Type::Bool, Type::Bool, Type::Int32}) {
      const Dense start = random.dense(type, rows, cols, {0.2, Values::ones});
      all.push_back({start, make_matrix(start, {GxB_AUTO_SPARSITY, random.chance(0.5)})});
    }
    multiply(all[0], all[1], ring, nullptr, {});
    for (int step = 0; step < 6; ++step) {
      Tracked& c = all[random.below(3)];
      const Tracked& x = all[random.below(3)];
      const Tracked& y = all[random.below(3)];
      const Tracked& m = all[random.below(3)];
      Write how;
      if (random.chance(0.3))
        how.accum = &binary(random.pick({"LOR", "PLUS", "LXOR"}), c.model.type);
      if (random.chance(0.7))
        how = {&m.model, how.accum, random.chance(0.5), random.chance(0.5), random.chance(0.5)};
      GrB_Matrix mask = how.mask != nullptr ? GrB_Matrix{m.matrix} : nullptr;
      const Operator& op = binary(random.pick({"LOR", "LOR", "LXOR", "PLUS"}), c.model.type);
      const int64_t scalar = random.pick({1, 1, 1, 0, 2});
      const Index call = random.below(6);
      CAPTURE(by_vertex, chain, step, call, descriptor_name(how));
      if (call <= 1) {
        multiply(c, x, random.chance(0.8) ? ring : heavier, mask, how);
      } else if (call == 2) {
        OK(GrB_Matrix_assign(c.matrix, mask, handle(how.accum), x.matrix, GrB_ALL, rows, GrB_ALL,
                             cols, descriptor(how)));
        c.model = write(c.model, x.model, how);
      } else if (call == 3) {
        OK(GrB_Matrix_assign_INT64(c.matrix, mask, handle(how.accum), scalar, GrB_ALL, rows,
                                   GrB_ALL, cols, descriptor(how)));
        c.model =
            write(c.model, filled(integer(Type::Int64, scalar), Type::Int64, rows, cols), how);
      } else {
        OK((call == 4 ? GrB_Matrix_eWiseAdd_BinaryOp : GrB_Matrix_eWiseMult_BinaryOp)(
            c.matrix, mask, handle(how.accum), handle(op), x.matrix, y.matrix, descriptor(how)));
        c.model = write(c.model, (call == 4 ? ewise_add : ewise_mult)(op, x.model, y.model), how);
      }
      REQUIRE(test::nvals(c.matrix) == c.model.nvals());
      if (random.chance(0.1)) expect(c.matrix, c.model);
    }
    for (const Tracked& each : all) expect(each.matrix, each.model);
  }
}

}  // namespace
}  // namespace gpu_test
