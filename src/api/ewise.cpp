// The entry points that pair the entries of two inputs: eWiseAdd, eWiseMult, eWiseUnion, kronecker.
#include "ops/ewise.hpp"

#include "api/arguments.hpp"
#include "ops/kronecker.hpp"

using namespace bitgb;

namespace {

using Pairing = void (*)(const Output&, const BinaryOp&, Input, Input);

// The operator that a pairing takes from each kind of object.
const BinaryOp& operator_of(GrB_BinaryOp op, Pairing /*pairing*/) {
  return required(op, "the operator");
}

const BinaryOp& operator_of(GrB_Monoid monoid, Pairing /*pairing*/) {
  return *required(monoid, "the monoid").op;
}

const BinaryOp& operator_of(GrB_Semiring handle, Pairing pairing) {
  const Semiring& semiring = required(handle, "the semiring");
  return pairing == ewise_add ? *semiring.add->op : *semiring.multiply;
}

template <class Handle, class OpHandle>
GrB_Info pair_entries(Pairing pairing, Handle c, Handle mask, GrB_BinaryOp accum, OpHandle op,
                      Handle a, Handle b, GrB_Descriptor desc, Caller caller = {}) {
  const auto run = [&](const Output& output, const Descriptor& options) {
    pairing(output, operator_of(op, pairing), first_input(a, options), second_input(b, options));
  };
  return operation(c, mask, accum, desc, run, caller);
}

template <class Handle>
GrB_Info ewise_union(Handle c, Handle mask, GrB_BinaryOp accum, GrB_BinaryOp op, Handle a,
                     GrB_Scalar alpha, Handle b, GrB_Scalar beta, GrB_Descriptor desc,
                     Caller caller = {}) {
  const auto run = [&](const Output& output, const Descriptor& options) {
    ewise_union(output, required(op, "the operator"), first_input(a, options),
                present_value(alpha, "alpha"), second_input(b, options),
                present_value(beta, "beta"));
  };
  return operation(c, mask, accum, desc, run, caller);
}

}  // namespace

#define BITGB_PAIRING(name, Kind, Op, pairing)                                                \
  GrB_Info name(GrB_##Kind C, GrB_##Kind Mask, GrB_BinaryOp accum, GrB_##Op op, GrB_##Kind A, \
                GrB_##Kind B, GrB_Descriptor desc) {                                          \
    return pair_entries(pairing, C, Mask, accum, op, A, B, desc);                             \
  }
// clang-format off
#define BITGB_DEFINE(Kind, stem, pairing)                                \
  BITGB_PAIRING(GrB_##Kind##_##stem##_BinaryOp, Kind, BinaryOp, pairing) \
  BITGB_PAIRING(GrB_##Kind##_##stem##_Monoid, Kind, Monoid, pairing)     \
  BITGB_PAIRING(GrB_##Kind##_##stem##_Semiring, Kind, Semiring, pairing)
// clang-format on
BITGB_DEFINE(Vector, eWiseAdd, ewise_add)
BITGB_DEFINE(Matrix, eWiseAdd, ewise_add)
BITGB_DEFINE(Vector, eWiseMult, ewise_mult)
BITGB_DEFINE(Matrix, eWiseMult, ewise_mult)
BITGB_DEFINE(Matrix, kronecker, kronecker)
#undef BITGB_DEFINE

GrB_Info GxB_kron(GrB_Matrix C, GrB_Matrix Mask, GrB_BinaryOp accum, GrB_BinaryOp op, GrB_Matrix A,
                  GrB_Matrix B, GrB_Descriptor desc) {
  return pair_entries(kronecker, C, Mask, accum, op, A, B, desc);
}

GrB_Info GxB_Vector_eWiseUnion(GrB_Vector w, GrB_Vector mask, GrB_BinaryOp accum, GrB_BinaryOp op,
                               GrB_Vector u, GrB_Scalar alpha, GrB_Vector v, GrB_Scalar beta,
                               GrB_Descriptor desc) {
  return ewise_union(w, mask, accum, op, u, alpha, v, beta, desc);
}

GrB_Info GxB_Matrix_eWiseUnion(GrB_Matrix C, GrB_Matrix Mask, GrB_BinaryOp accum, GrB_BinaryOp op,
                               GrB_Matrix A, GrB_Scalar alpha, GrB_Matrix B, GrB_Scalar beta,
                               GrB_Descriptor desc) {
  return ewise_union(C, Mask, accum, op, A, alpha, B, beta, desc);
}
