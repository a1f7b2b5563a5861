// Sums across the orientation in which a matrix is held, which take no transpose.
#include "harness/catch.hpp"
#include "model/model.hpp"

namespace {

TEST_CASE("scattered sums keep limits, NaN and empty columns") {
  using model::Type;
  const int sparsity = GENERATE(GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP);
  model::Random random(sparsity);
  for (const Type type : {Type::Bool, Type::Int8, Type::Uint64, Type::Fp64}) {
    // More columns than the accumulator lists at once, and most with a few entries.
    const model::Dense a =
        random.dense(type, 9, 1500, {.density = 0.3, .values = model::Values::edges});
    const test::Matrix A = model::make_matrix(a, {sparsity});
    for (const model::Monoid& monoid :
         {model::monoid("PLUS", Type::Int16), model::monoid("TIMES", Type::Int64),
          model::monoid("MIN", Type::Fp32), model::monoid("ANY", type),
          model::monoid("LXOR", Type::Bool)}) {
      const model::Dense expected = reduce_rows(monoid, transpose(a));
      const test::Vector sums = model::make_vector(model::Dense(expected.type, a.cols, 1));
      OK(GrB_Matrix_reduce_Monoid(sums, nullptr, nullptr, handle(monoid), A, GrB_DESC_T0));
      model::expect(sums, expected);
    }
  }
}

}  // namespace
