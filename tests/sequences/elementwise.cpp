// Random calls of the operations that work an entry at a time.
#include <algorithm>

#include "sequences/calls.hpp"

namespace sequences {
namespace {

using model::Arity;

// Two inputs and a target of one shape.
struct Pair {
  Pair(World& world, const Shape& shape, std::optional<Type> x, std::optional<Type> y, Type z)
      : a(world.input(shape, x)),
        b(world.input(shape, y)),
        to(world.target(shape, z)),
        desc(model::descriptor(to.how, a.transposed, b.transposed)) {}

  bool is_matrix() const { return to.c->kind == Kind::matrix; }
  std::string text(const std::string& operation, const Operator& op) const {
    return operation + "(" + op.name() + ", " + a.text() + ", " + b.text() + ")";
  }

  Input a, b;
  Target to;
  GrB_Descriptor desc;
};

// One input and a target. `second` says that the descriptor knows the input as GrB_INP1.
struct Single {
  Single(World& world, const Shape& shape, std::optional<Type> x, std::optional<Type> z,
         bool second = false)
      : a(world.input(shape, x)), to(world.target(shape, z.value_or(a.object->model.type))) {
    // The flag of the other input must be ignored.
    const bool other = world.random.chance(0.2);
    desc = model::descriptor(to.how, second ? other : a.transposed, second ? a.transposed : other);
  }

  bool is_matrix() const { return to.c->kind == Kind::matrix; }
  std::string text(const std::string& operation, const Operator& op,
                   const std::string& bound = "") const {
    return operation + "(" + op.name() + ", " + a.text() + (bound.empty() ? "" : ", " + bound) +
           ")";
  }

  Input a;
  Target to;
  GrB_Descriptor desc;
};

Shape any_shape(World& world) { return world.shape(world.collection_kind()); }

// Positional operators compare indices with a bound that should lie among them.
Bound index_bound(World& world, const Operator& op, const Shape& shape) {
  if (!op.positional) return world.bound(op.y);
  const auto reach = static_cast<std::int64_t>(std::max(shape.rows, shape.cols));
  const Type type = world.random.pick({Type::Int64, Type::Int32, Type::Int16, Type::Fp32});
  return {model::integer(type, world.random.between(-reach / 2 - 1, reach)), nullptr};
}

// Whether some entry reaches the type `to` with another value if it goes by way of `via`.
bool changes_on_detour(const Dense& dense, std::optional<Type> via, Type to) {
  if (!via || *via == dense.type || *via == to) return false;
  return std::ranges::any_of(dense.cells, [&](const model::Cell& cell) {
    return cell && !(cell->is_definite() && allows(cast(*cell, to), cast(cast(*cell, *via), to)));
  });
}

// Notes where SuiteSparse departs from the specification in apply and select.
Call with_departures(Call call, const Operator& op, const Single& s, const Bound& bound = {}) {
  if (op.stem == "DIAGINDEX" && truth(bound.value)) {
    call.reference_differs = "its GrB_DIAGINDEX subtracts the bound value";
  }
  if (op.arity == Arity::index_unary && op.symbol.empty() && is_old_reference()) {
    call.reference_differs = "it misreads an iso matrix for a user-defined index operator";
  }
  if (s.to.c == s.a.object && s.to.how.accum != nullptr) {
    call.reference_differs = "its apply in place with an accumulator can report a read-only output";
  }
  if (op.arity == Arity::binary && (!op.x || !op.y) && is_user(s.a.object->model.type)) {
    call.reference_differs = "the specification demands a type of an operand that is not read";
  }
  return call;
}

}  // namespace

// The leading arguments of a matrix or a vector operation.
#define MATRIX(operands) operands.to.c->matrix, operands.to.matrix_mask(), operands.to.accum
#define VECTOR(operands) operands.to.c->vector, operands.to.vector_mask(), operands.to.accum

Call ewise_mult(World& world) {
  const Operation operation = draw_operation(world, true, {});
  const Operator& op = *operation.op;
  const Pair p(world, any_shape(world), op.x, op.y, op.z);
  Call call = write(p.to, p.text("eWiseMult", op), ewise_mult(op, p.a.model(), p.b.model()), [=] {
    const Object &a = *p.a.object, &b = *p.b.object;
    return p.is_matrix() ? BITGB_BY_FORM(GrB_Matrix_eWiseMult, operation, MATRIX(p), form, a.matrix,
                                         b.matrix, p.desc)
                         : BITGB_BY_FORM(GrB_Vector_eWiseMult, operation, VECTOR(p), form, a.vector,
                                         b.vector, p.desc);
  });
  if (p.to.c == p.a.object || p.to.c == p.b.object) {
    call.reference_differs = "its eWiseMult can corrupt a hypersparse output that is also an input";
  }
  return call;
}

Call ewise_add(World& world) {
  const Operation operation =
      draw_operation(world, false, [](const Operator& op) { return op.accepts(op.z, op.z); });
  const Operator& op = *operation.op;
  const Pair p(world, any_shape(world), op.x.value_or(op.z), op.y.value_or(op.z), op.z);
  Call call = write(p.to, p.text("eWiseAdd", op), ewise_add(op, p.a.model(), p.b.model()),
                    [=] {
                      const Object &a = *p.a.object, &b = *p.b.object;
                      return p.is_matrix()
                                 ? BITGB_BY_FORM(GrB_Matrix_eWiseAdd, operation, MATRIX(p), form,
                                                 a.matrix, b.matrix, p.desc)
                                 : BITGB_BY_FORM(GrB_Vector_eWiseAdd, operation, VECTOR(p), form,
                                                 a.vector, b.vector, p.desc);
                    },
                    {p.a.object, p.b.object});
  if (p.is_matrix() && (changes_on_detour(p.a.object->model, op.x, op.z) ||
                        changes_on_detour(p.b.object->model, op.y, op.z))) {
    call.reference_differs = "its eWiseAdd casts unmatched entries as it transposes an input";
  }
  return call;
}

Call ewise_union(World& world) {
  const Operator& op = world.op(Arity::binary);
  const Type x = op.x.value_or(op.z), y = op.y.value_or(op.z);
  const Pair p(world, any_shape(world), x, y, op.z);
  const Ref alpha = world.object({Kind::scalar}, x);
  const Ref beta = world.object({Kind::scalar}, y);
  const std::string text = p.text("eWiseUnion", op) + " with " + alpha->name + ", " + beta->name;
  const auto run = [=, add = handle(op)] {
    const Object &a = *p.a.object, &b = *p.b.object;
    return p.is_matrix() ? GxB_Matrix_eWiseUnion(MATRIX(p), add, a.matrix, alpha->scalar, b.matrix,
                                                 beta->scalar, p.desc)
                         : GxB_Vector_eWiseUnion(VECTOR(p), add, a.vector, alpha->scalar, b.vector,
                                                 beta->scalar, p.desc);
  };
  const model::Cell &left = alpha->model.at(0), &right = beta->model.at(0);
  if (left && right) {
    Call call = write(p.to, text, ewise_union(op, p.a.model(), *left, p.b.model(), *right), run);
    if (p.a.object == p.b.object && p.to.mask == p.a.object) {
      call.reference_differs =
          "its eWiseUnion can go wrong if one object is both inputs and the mask";
    }
    return call;
  }
  Call refused = finish(p.to, text, p.to.c->model, run);
  refused.info = GrB_EMPTY_OBJECT;
  return refused;
}

Call apply_unary(World& world) {
  const Operator& op = world.op(Arity::unary);
  const Single s(world, any_shape(world), op.x, op.z);
  const auto run = [=, f = unary_handle(op)] {
    return s.is_matrix() ? GrB_Matrix_apply(MATRIX(s), f, s.a.object->matrix, s.desc)
                         : GrB_Vector_apply(VECTOR(s), f, s.a.object->vector, s.desc);
  };
  return with_departures(write(s.to, s.text("apply", op), apply(op, s.a.model()), run), op, s);
}

Call apply_first(World& world) {
  const Operator& op = world.op(Arity::binary, [](const Operator& f) { return !f.positional; });
  const Single s(world, any_shape(world), op.y, op.z, true);
  const Bound x = world.bound(op.x);
  const auto run = [=, f = handle(op)] {
    return s.is_matrix() ? BITGB_BY_BOUND(GrB_Matrix_apply_BinaryOp1st, x, MATRIX(s), f, scalar,
                                          s.a.object->matrix, s.desc)
                         : BITGB_BY_BOUND(GrB_Vector_apply_BinaryOp1st, x, VECTOR(s), f, scalar,
                                          s.a.object->vector, s.desc);
  };
  return with_departures(write(s.to, s.text("apply1st", op, x.text()),
                               apply_bound_first(op, x.value, s.a.model()), run),
                         op, s, x);
}

Call apply_second(World& world) {
  const Operator& op = world.op(Arity::binary, [](const Operator& f) { return !f.positional; });
  const Single s(world, any_shape(world), op.x, op.z);
  const Bound y = world.bound(op.y);
  const auto run = [=, f = handle(op)] {
    return s.is_matrix() ? BITGB_BY_BOUND(GrB_Matrix_apply_BinaryOp2nd, y, MATRIX(s), f,
                                          s.a.object->matrix, scalar, s.desc)
                         : BITGB_BY_BOUND(GrB_Vector_apply_BinaryOp2nd, y, VECTOR(s), f,
                                          s.a.object->vector, scalar, s.desc);
  };
  return with_departures(
      write(s.to, s.text("apply2nd", op, y.text()), apply(op, s.a.model(), y.value), run), op, s,
      y);
}

Call apply_index(World& world) {
  const bool positional = world.random.chance(0.4);
  const Operator& op =
      world.op(Arity::index_unary, [&](const Operator& f) { return f.positional == positional; });
  const Shape shape = any_shape(world);
  const Single s(world, shape, op.x, op.z);
  const Bound y = index_bound(world, op, shape);
  const auto run = [=, f = index_handle(op)] {
    return s.is_matrix() ? BITGB_BY_BOUND(GrB_Matrix_apply_IndexOp, y, MATRIX(s), f,
                                          s.a.object->matrix, scalar, s.desc)
                         : BITGB_BY_BOUND(GrB_Vector_apply_IndexOp, y, VECTOR(s), f,
                                          s.a.object->vector, scalar, s.desc);
  };
  return with_departures(
      write(s.to, s.text("apply", op, y.text()), apply(op, s.a.model(), y.value), run), op, s, y);
}

Call select(World& world) {
  const bool positional = world.random.chance(0.4);
  const Operator& op = world.op(Arity::index_unary, [&](const Operator& f) {
    return f.positional == positional && !is_user(f.z);
  });
  const Shape shape = any_shape(world);
  const Single s(world, shape, op.x, {});
  const Bound y = index_bound(world, op, shape);
  const auto run = [=, f = index_handle(op)] {
    return s.is_matrix() ? BITGB_BY_BOUND(GrB_Matrix_select, y, MATRIX(s), f, s.a.object->matrix,
                                          scalar, s.desc)
                         : BITGB_BY_BOUND(GrB_Vector_select, y, VECTOR(s), f, s.a.object->vector,
                                          scalar, s.desc);
  };
  Call call =
      write(s.to, s.text("select", op, y.text()), model::select(op, s.a.model(), y.value), run);
  if (op.stem.starts_with("VALUE") && op.x != s.a.object->model.type) {
    call.reference_differs = "its select does not cast entries to a comparison's type";
  }
  return with_departures(call, op, s, y);
}

Call transpose(World& world) {
  const Shape shape = world.shape(Kind::matrix);
  const Input a = world.input({Kind::matrix, shape.cols, shape.rows}, {});
  const Target to = world.target(shape, a.object->model.type);
  return write(to, "transpose(" + a.text() + ")", transpose(a.model()),
               [=, desc = model::descriptor(to.how, a.transposed)] {
                 return GrB_transpose(to.c->matrix, to.matrix_mask(), to.accum, a.object->matrix,
                                      desc);
               },
               {a.object});
}

}  // namespace sequences

#undef MATRIX
#undef VECTOR
