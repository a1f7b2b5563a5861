// The parts of a random call: a format, and an output with its mask, accumulator and descriptor.
#pragma once

#include <string>

#include "harness/catch.hpp"
#include "model/model.hpp"

namespace gpu_test {

// Forces a format, and watches for it.
struct Format {
  explicit Format(const std::string& tiles)
      : name(tiles == "off" ? "csr" : "b2sr-" + tiles), setting(BitGB_TILES, tiles) {}

  void expect_ran(const std::string& scheme, const std::string& method = "") {
    CAPTURE(trace.text(), scheme);
    CHECK(trace.contains(" cuda " + name + " " + scheme));
    CHECK(trace.contains(method));
    trace.clear();
  }

  std::string name;
  test::Setting setting;
  test::Trace trace;
};

#define EVERY_FORMAT Format(GENERATE("4", "8", "16", "32", "off"))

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
