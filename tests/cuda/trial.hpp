// The output side of a random call: an old value, a mask, an accumulator and a descriptor.
#pragma once

#include <string>

#include "model/model.hpp"

namespace gpu_test {

// Built-in operators that the device has.
const model::Operator& device_operator(model::Random& random, model::Type type);

// Usually one of those, and now and then one that only the host has.
const model::Operator& any_operator(model::Random& random, model::Type type);

// GrB_VALUEEQ or one of its kin.
const model::Operator& value_test(model::Random& random, model::Type type);

model::Fill random_fill(model::Random& random, model::Values values);

struct Output {
  // Masks and accumulators come only if `dressed`.
  Output(model::Random& random, model::Type type, model::Index rows, model::Index cols,
         bool dressed);
  Output(const Output&) = delete;

  model::Dense after(const model::Dense& result) const { return model::write(old, result, how); }
  std::string describe() const;

  model::Dense old;
  model::Dense mask;
  model::Write how;
};

// The library's objects for an Output of one column.
struct VectorOutput {
  explicit VectorOutput(const Output& output);

  test::Vector w;
  test::Vector mask;
  GrB_BinaryOp accum;
};

}  // namespace gpu_test
