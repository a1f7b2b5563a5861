// What the random calls have in common.
#include "sequences/calls.hpp"

#include <algorithm>
#include <cmath>

namespace sequences {
namespace {

bool has_negative_zero(const Dense& dense) {
  return std::any_of(dense.cells.begin(), dense.cells.end(), [](const model::Cell& cell) {
    return cell && cell->real == 0 && std::signbit(cell->real);
  });
}

}  // namespace

Call finish(const Target& target, const std::string& text, const Dense& result,
            std::function<GrB_Info()> run, std::initializer_list<Ref> inputs) {
  Call call{target.text() + text, std::move(run), target.c, result};
  if (target.mask && !target.how.structure && has_negative_zero(target.mask->model)) {
    call.reference_differs = "it takes -0 in a mask for true";
  }
  if (target.mask == target.c)
    call.reference_differs = "it can overwrite a mask that is the output";
  if (!target.how.structure && std::ranges::count(inputs, target.mask) != 0)
    call.reference_differs = "it can misread a valued mask that is also an input";
  return call;
}

void wait_on_reference(const Object& object) {
  if (model::linked_library() == model::Library::ours) return;
  OK(object.kind == Kind::matrix ? GrB_Matrix_wait(object.matrix, GrB_MATERIALIZE)
                                 : GrB_Vector_wait(object.vector, GrB_MATERIALIZE));
}

Operation draw_operation(World& world, bool semiring_multiplies,
                         const std::function<bool(const Operator&)>& suits) {
  if (world.random.chance(0.15)) {
    const model::Semiring ring = world.semiring();
    return {.op = semiring_multiplies ? ring.multiply : ring.add->op, .semiring = handle(ring)};
  }
  if (world.random.chance(0.2)) {
    const model::Monoid& monoid = world.monoid();
    return {.op = monoid.op, .monoid = handle(monoid)};
  }
  const Operator& op = world.op(model::Arity::binary, suits);
  return {.op = &op, .binary = handle(op)};
}

}  // namespace sequences
