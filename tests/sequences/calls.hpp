// Each function draws one random call of its kind, and works out the model's answer to it.
#pragma once

#include "sequences/world.hpp"

namespace sequences {

// products.cpp
Call mxm(World& world);
Call mxv(World& world);
Call vxm(World& world);
Call kronecker(World& world);

// elementwise.cpp
Call ewise_mult(World& world);
Call ewise_add(World& world);
Call ewise_union(World& world);
Call apply_unary(World& world);
Call apply_first(World& world);
Call apply_second(World& world);
Call apply_index(World& world);
Call select(World& world);
Call transpose(World& world);

// reductions.cpp
Call reduce_to_vector(World& world);
Call reduce_to_scalar(World& world);
Call reduce_to_value(World& world);

// indexing.cpp
Call extract(World& world);
Call extract_column(World& world);
Call assign(World& world);
Call assign_scalar(World& world);
Call assign_line(World& world);

// methods.cpp
Call set_element(World& world);
Call remove_element(World& world);
Call extract_element(World& world);
Call extract_tuples(World& world);
Call build(World& world);
Call clear(World& world);
Call dup(World& world);
Call resize(World& world);
Call diag(World& world);
Call wait(World& world);
Call change_layout(World& world);

// rearrangements.cpp
Call concat(World& world);
Call split(World& world);
Call reshape(World& world);
Call sort(World& world);
Call extract_diagonal(World& world);
Call repack(World& world);

// transfers.cpp
Call export_matrix(World& world);
Call import_matrix(World& world);
Call serialize(World& world);
Call deserialize(World& world);

inline bool is_old_reference() {
  return model::linked_library() == model::Library::suitesparse_without_get_and_set;
}

// The call that leaves `result` in the target. SuiteSparse can misread a valued mask that is also
// one of `inputs`.
Call finish(const Target& target, const std::string& text, const Dense& result,
            std::function<GrB_Info()> run, std::initializer_list<Ref> inputs = {});

// Finishes a matrix's or vector's pending work on SuiteSparse, where the next call would mishandle
// it.
void wait_on_reference(const Object& object);

// The call that writes T to the target through its mask and accumulator.
inline Call write(const Target& target, const std::string& text, const Dense& t,
                  std::function<GrB_Info()> run, std::initializer_list<Ref> inputs = {}) {
  return finish(target, text, model::write(target.c->model, t, target.how), std::move(run), inputs);
}

// A binary operator, to be passed by itself or inside whichever of the other two is set.
struct Operation {
  const Operator* op;
  GrB_BinaryOp binary = nullptr;
  GrB_Monoid monoid = nullptr;
  GrB_Semiring semiring = nullptr;
};

// `suits` restricts an operator that is passed by itself.
Operation draw_operation(World& world, bool semiring_multiplies,
                         const std::function<bool(const Operator&)>& suits);

}  // namespace sequences

// Calls family_BinaryOp, family_Monoid or family_Semiring. Among the arguments, `form` names the
// operation's handle.
#define BITGB_BY_FORM(family, operation, ...)                                        \
  [&] {                                                                              \
    if (const auto form = operation.semiring) return family##_Semiring(__VA_ARGS__); \
    if (const auto form = operation.monoid) return family##_Monoid(__VA_ARGS__);     \
    const auto form = operation.binary;                                              \
    return family##_BinaryOp(__VA_ARGS__);                                           \
  }()

// Calls family_Scalar or the typed member of the family. Among the arguments, `scalar` names the
// bound value.
#define BITGB_BY_BOUND(family, bound, ...)            \
  [&] {                                               \
    if (bound.object) {                               \
      const GrB_Scalar scalar = bound.object->scalar; \
      return family##_Scalar(__VA_ARGS__);            \
    }                                                 \
    model::Array bytes(bound.value);                  \
    return BITGB_TYPED(family, bytes, __VA_ARGS__);   \
  }()
