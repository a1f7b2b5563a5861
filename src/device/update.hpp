// Computing a vector on the device, and writing it through an accumulator and a mask.
#pragma once

#include "device/vector.hpp"
#include "storage/operands.hpp"

namespace bitgb::gpu {

// x op y, not yet computed.
struct Expression {
  // x as it is.
  static Expression of(DeviceVector x);
  // These take an operator that the device has.
  static Expression intersection(const BinaryOp& op, DeviceVector x, DeviceVector y);
  static Expression bound(const BinaryOp& op, const DeviceVector& x, ScalarRef scalar,
                          bool scalar_first);
  // The entries of x that stand in that relation to the scalar.
  static Expression filtered(DeviceVector x, Operator relation, ScalarRef scalar);

  DeviceVector x;
  DeviceVector y;
  Operator op;
  Join join = Join::Intersection;
};

// As a vector of that kind. If asked, it has an array of values, with zeros for absent entries.
DeviceVector evaluate(const DeviceRef& device, const Expression& value, Kind kind,
                      bool as_array = false);

// Whether the device has the types and the accumulator that writing to this output takes.
bool can_write(const Output& output);
bool can_mask(const Mask& mask);

// A vector whose entries are those where the mask's vector counts as true, before any complement.
DeviceVector fetch_mask_pattern(const DeviceRef& device, const Mask& mask);

// `masked` says that the value has no entry which the mask forbids.
void write(const DeviceRef& device, const Output& output, const Expression& value,
           bool masked = false);

}  // namespace bitgb::gpu
