// The dense model: GraphBLAS as its specification defines it, slowly and plainly. It is the oracle
// of the tests, and shares no code with the library.
//
//   model::Random random(1);
//   const auto a = random.dense(Type::Bool, 70, 33, {.density = 0.2, .values = Values::ones});
//   const auto u = random.dense(Type::Fp32, 33, 1);
//   const auto A = model::make_matrix(a, {.sparsity = GxB_HYPERSPARSE});
//   const auto w = test::new_vector(GrB_FP32, 70);
//   const auto ring = model::semiring("MIN", "PLUS", Type::Fp32);
//   OK(GrB_mxv(w, nullptr, nullptr, model::handle(ring), A, model::make_vector(u), nullptr));
//   model::expect(w, model::mxm(ring, a, u));
#pragma once

#include "model/algebra.hpp"
#include "model/dense.hpp"
#include "model/handles.hpp"
#include "model/objects.hpp"
#include "model/operations.hpp"
#include "model/random.hpp"
#include "model/sparse.hpp"
#include "model/value.hpp"
