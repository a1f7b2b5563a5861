// Calls that read little of a large operand, and so take a path of their own, against the model.
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace lopsided {

using model::Dense;
using model::make_matrix;
using model::make_vector;
using model::Type;
using model::Values;

// A few entries, of which one is false.
Dense few_entries(model::Index rows, model::Index cols) {
  const Dense values = model::vector(Type::Bool, {1, 0, 1, 1});
  Dense few(Type::Bool, rows, cols);
  for (model::Index k = 0; k < values.rows; ++k)
    few.at((rows - 1) * k / 3, (cols - 1) * (3 - k) / 3) = values.at(k);
  return few;
}

TEST_CASE("the sums of a few rows") {
  const bool transposes = GENERATE(false, true);
  const double density = GENERATE(0.005, 0.2, 1.0);
  model::Random random(1);
  const Dense a =
      random.dense(Type::Int32, 200, 90, {density, GENERATE(Values::small, Values::iso)});
  const Dense old = random.dense(Type::Int64, 200, 1, {0.3});
  const Dense mask = few_entries(200, 1);
  const model::Monoid& plus = model::monoid("PLUS", Type::Int64);
  for (const model::Layout& layout : model::storage_layouts()) {
    const model::Write how{.mask = &mask, .replace = layout.by_column};
    const auto w = make_vector(old);
    OK(GrB_Matrix_reduce_Monoid(w, make_vector(mask, {GxB_SPARSE}), nullptr, model::handle(plus),
                                make_matrix(transposes ? model::transpose(a) : a, layout),
                                model::descriptor(how, transposes)));
    model::expect(w, model::write(old, model::reduce_rows(plus, a), how));
  }
}

TEST_CASE("a product with values at a few cells") {
  model::Random random(2);
  const Dense a = random.dense(Type::Int64, 400, 60, {GENERATE(0.002, 0.1)});
  const Dense b = random.dense(Type::Int64, 60, 50, {0.3});
  const Dense mask = few_entries(400, 50);
  const Dense none(Type::Int64, 400, 50);
  for (const char* multiply : {"TIMES", "FIRST", "SECONDI"}) {
    const model::Semiring ring = model::semiring("MIN", multiply, Type::Int64);
    for (const bool by_column : {false, true}) {
      const auto c = make_matrix(none);
      OK(GrB_mxm(c, make_matrix(mask, {GxB_SPARSE}), nullptr, model::handle(ring),
                 make_matrix(a, {GxB_SPARSE}), make_matrix(b, {GxB_SPARSE, by_column}), nullptr));
      model::expect(c, model::write(none, model::mxm(ring, a, b), {.mask = &mask}));
    }
  }
}

TEST_CASE("a few terms of a long vector") {
  constexpr model::Index kSize = 5000;
  const bool is_masked = GENERATE(false, true);
  model::Random random(3);
  const Dense x = random.dense(Type::Int32, kSize, 1, {GENERATE(0.8, 1.0)});
  const Dense a = random.dense(Type::Int64, 30, kSize, {is_masked ? 0.002 : 0.0005, Values::iso});
  const Dense mask = few_entries(30, 1);
  const Dense none(Type::Int64, 30, 1);
  for (const char* multiply : {"TIMES", "SECOND", "SECONDI"}) {
    const model::Semiring ring = model::semiring("MIN", multiply, Type::Int64);
    for (const int sparsity : {GxB_SPARSE, GxB_BITMAP + GxB_FULL}) {
      const auto y = make_vector(none);
      const auto m = make_vector(mask, {GxB_SPARSE});
      const test::Trace trace;
      OK(GrB_mxv(y, is_masked ? m.get() : nullptr, nullptr, model::handle(ring),
                 make_matrix(a, {is_masked ? GxB_SPARSE : GxB_HYPERSPARSE, !is_masked}),
                 make_vector(x, {sparsity}), nullptr));
      CHECK_FALSE(trace.contains(" bin-"));
      model::expect(
          y, model::write(none, model::mxm(ring, a, x), {.mask = is_masked ? &mask : nullptr}));
    }
  }
}

TEST_CASE("the lines of a full structure are multiplied once") {
  const bool is_left = GENERATE(false, true);
  model::Random random(4);
  const Dense all =
      random.dense(Type::Int64, is_left ? 70 : 50, is_left ? 50 : 70, {1, Values::iso});
  for (const double density : {0.002, 0.03, 0.5}) {
    const Dense graph = random.dense(Type::Int64, 50, 50, {density});
    const Dense& a = is_left ? all : graph;
    const Dense& b = is_left ? graph : all;
    const Dense mask = random.dense(Type::Bool, a.rows, b.cols, {0.5});
    const Dense none(Type::Int64, a.rows, b.cols);
    for (const std::string multiply : {"MINUS", "PAIR", "FIRSTI", "SECONDI", "SECONDJ"}) {
      const model::Semiring ring = model::semiring("PLUS", multiply, Type::Int64);
      for (const bool is_masked : {false, true}) {
        const model::Write how{.mask = is_masked ? &mask : nullptr, .complement = is_masked};
        const auto c = make_matrix(none, {GxB_AUTO_SPARSITY, random.chance(0.5)});
        const auto make = [&](const Dense& of) {
          return make_matrix(of, {&of == &all ? GxB_FULL : GxB_SPARSE, random.chance(0.5)});
        };
        const test::Trace trace;
        OK(GrB_mxm(c, is_masked ? make_matrix(mask).get() : nullptr, nullptr, model::handle(ring),
                   make(a), make(b), model::descriptor(how)));
        CHECK(trace.contains(" 1x50x50 ") == (multiply != (is_left ? "FIRSTI" : "SECONDJ")));
        model::expect(c, model::write(none, model::mxm(ring, a, b), how));
      }
    }
  }
}

TEST_CASE("a column of ones repeats a row of any length and density") {
  const test::ForcedThreads threads(GENERATE(1, 3));
  model::Random random(9);
  const model::Semiring ring = model::semiring("PLUS", "TIMES", Type::Int16);
  const Dense ones = random.dense(Type::Int16, 7, 1, {1, Values::ones});
  for (const model::Index cols : {3, 1100}) {
    for (const double density : {0.05, 0.6, 1.0}) {
      for (const Values values : {Values::iso, Values::small}) {
        const Dense row = random.dense(Type::Int16, 1, cols, {density, values});
        const auto c = make_matrix(Dense(Type::Int16, ones.rows, cols));
        OK(GrB_mxm(c, nullptr, nullptr, model::handle(ring), make_matrix(ones, {GxB_FULL}),
                   make_matrix(row), nullptr));
        model::expect(c, model::mxm(ring, ones, row));
      }
    }
  }
}

struct Operand {
  const Dense& value;
  model::Layout layout;
};

// Checks a product against the model, and that its trace has these words.
void check_route(const model::Semiring& ring, const Operand& a, const Operand& b,
                 const model::Layout& output, std::string_view words) {
  const auto c = make_matrix(Dense(a.value.type, a.value.rows, b.value.cols), output);
  const test::Trace trace;
  OK(GrB_mxm(c, nullptr, nullptr, model::handle(ring), make_matrix(a.value, a.layout),
             make_matrix(b.value, b.layout), nullptr));
  CHECK(trace.contains(words));
  model::expect(c, model::mxm(ring, a.value, b.value));
}

TEST_CASE("of columns times rows, the far smaller operand is the one to be transposed") {
  const bool is_left = GENERATE(false, true);
  model::Random random(5);
  const Dense large = random.dense(Type::Int64, 60, 60, {0.3});
  const Dense few = random.dense(Type::Int64, is_left ? 20 : 60, is_left ? 60 : 20, {0.02});
  check_route(model::semiring("MIN", "MINUS", Type::Int64),
              {is_left ? few : large, {GxB_SPARSE, true}},
              {is_left ? large : few, {GxB_SPARSE, false}}, {GxB_SPARSE, GENERATE(false, true)},
              " 20x60x60 ");
}

TEST_CASE("the terms of a few dense vectors are counted a vector at a time") {
  const bool is_left = GENERATE(false, true);
  model::Random random(7);
  const Dense graph = random.dense(Type::Int32, 300, 300, {0.002});
  const Dense few = random.dense(Type::Int32, is_left ? 2 : 300, is_left ? 300 : 2, {0.5});
  const Operand vectors{few, {GxB_BITMAP}};
  const Operand edges{graph, {GxB_SPARSE}};
  check_route(model::semiring("PLUS", "PAIR", Type::Int32), is_left ? vectors : edges,
              is_left ? edges : vectors, {}, " bin-bin-full spmm-by-vector ");
}

TEST_CASE("a masked product of structures tests the bits of a large bitmap, and lists none") {
  const bool is_of_mask = GENERATE(false, true);
  model::Random random(8);
  const Dense a = random.dense(Type::Int32, 60, 300, {is_of_mask ? 0.001 : 0.9, Values::ones});
  const Dense b = random.dense(Type::Int32, 300, 300, {0.01, Values::ones});
  const Dense mask = random.dense(Type::Bool, 60, 300, {is_of_mask ? 0.9 : 0.001, Values::ones});
  const Dense none(Type::Int32, 60, 300);
  const model::Semiring ring = model::semiring("PLUS", "PAIR", Type::Int32);
  const auto c = make_matrix(none);
  const test::Trace trace;
  OK(GrB_mxm(c, make_matrix(mask, {is_of_mask ? GxB_BITMAP : GxB_SPARSE}), nullptr,
             model::handle(ring), make_matrix(a, {is_of_mask ? GxB_SPARSE : GxB_BITMAP}),
             make_matrix(b, {GxB_SPARSE, !is_of_mask}), nullptr));
  CHECK_FALSE(trace.contains(" spgemm-masked-"));
  model::expect(c, model::write(none, model::mxm(ring, a, b), {.mask = &mask}));
}

TEST_CASE("the terms of TIMES with PAIR are not counted") {
  model::Random random(6);
  const Dense a = random.dense(Type::Int32, 40, 40, {0.1});
  const model::Semiring ring = model::semiring("TIMES", "PAIR", Type::Int32);
  const auto c = make_matrix(a);
  const test::Trace trace;
  OK(GrB_mxm(c, nullptr, nullptr, model::handle(ring), c, c, nullptr));
  CHECK(trace.contains(" bin-bin-bin "));
  model::expect(c, model::mxm(ring, a, a));
}

}  // namespace lopsided
