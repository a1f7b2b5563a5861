// A thin matrix with values times a structure, a vector at a time.
#include "cpu/cases.hpp"
#include "harness/catch.hpp"

TEST_CASE("tiles multiply a thin matrix with values, on either side") {
  using model::Dense;
  using model::Type;
  const Dense graph = model::Random(0).dense(Type::Bool, 75, 67, {0.06, model::Values::ones});
  for (const products::Masking masking : products::kMaskings) {
    for (const int sparsity : {GxB_SPARSE, GxB_BITMAP}) {
      for (const bool by_column : {false, true}) {
        const model::Layout layout{GxB_SPARSE, by_column};
        const Dense rows = model::Random(1).dense(Type::Fp64, 4, 75, {.density = 0.5});
        const Dense cols = model::Random(2).dense(Type::Int32, 67, 3, {.density = 0.5});
        products::check_everywhere({products::Call::mxm,
                                    model::semiring("PLUS", "FIRST", Type::Fp64),
                                    rows,
                                    graph,
                                    {.sparsity = sparsity},
                                    layout,
                                    masking},
                                   "bin-full-full", layout.by_column ? "pull" : "push");
        products::check_everywhere({products::Call::mxm,
                                    model::semiring("MIN", "MINUS", Type::Int32),
                                    graph,
                                    cols,
                                    layout,
                                    {.sparsity = sparsity},
                                    masking},
                                   "bin-full-full", layout.by_column ? "push" : "pull");
      }
    }
  }
}
