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

}  // namespace lopsided
