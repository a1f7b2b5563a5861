#include "trial.hpp"

namespace gpu_test {

using model::Type;
using model::Values;

const model::Operator& device_operator(model::Random& random, Type type) {
  if (model::is_unsigned(type) && random.chance(0.2)) {
    return model::binary(random.pick({"BOR", "BAND", "BXOR", "BXNOR"}), type);
  }
  if (random.chance(0.2)) {
    return model::binary(random.pick({"ISEQ", "ISNE", "ISLT", "ISGE"}), type);
  }
  return model::binary(random.pick({"PLUS", "MINUS", "TIMES", "DIV", "MIN", "MAX", "FIRST",
                                    "SECOND", "ONEB", "LOR", "LAND", "LXOR"}),
                       type);
}

const model::Operator& any_operator(model::Random& random, Type type) {
  return random.chance(0.15) ? model::binary("RMINUS", type) : device_operator(random, type);
}

const model::Operator& value_test(model::Random& random, Type type) {
  return model::index_unary(
      random.pick({"VALUEEQ", "VALUENE", "VALUELT", "VALUELE", "VALUEGT", "VALUEGE"}), type);
}

model::Fill random_fill(model::Random& random, Values values) {
  return {random.pick({0.0, 0.03, 0.03, 0.3, 0.3, 0.8, 1.0}), values};
}

Output::Output(model::Random& random, Type type, model::Index rows, model::Index cols, bool dressed)
    : old(random.dense(type, rows, cols, random_fill(random, Values::small))),
      mask(random.dense(random.pick(model::kBuiltinTypes), rows, cols,
                        random_fill(random, random.pick({Values::iso, Values::edges})))) {
  if (!dressed) return;
  if (random.chance(0.4)) how.accum = &any_operator(random, type);
  if (random.chance(0.3)) return;
  how.mask = &mask;
  how.replace = random.chance(0.5);
  how.complement = random.chance(0.5);
  how.structure = random.chance(0.5);
}

std::string Output::describe() const {
  return model::name(old.type) + (how.mask != nullptr ? " masked " : " unmasked ") +
         model::descriptor_name(how) + (how.accum != nullptr ? " " + how.accum->name() : "");
}

VectorOutput::VectorOutput(const Output& output)
    : w(model::make_vector(output.old)),
      mask(output.how.mask != nullptr ? model::make_vector(output.mask) : test::Vector()),
      accum(model::handle(output.how.accum)) {}

}  // namespace gpu_test
