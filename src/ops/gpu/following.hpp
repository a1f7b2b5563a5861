// Vector operations follow their operands: one that is on the device is not brought back for them.
#pragma once

#include <algorithm>

#include "device/update.hpp"
#include "plan/device_plan.hpp"

namespace bitgb::gpu {

// An operand may be null.
inline bool belongs_on_device(Index size, std::initializer_list<const Matrix*> operands) {
  return takes_host_vectors(size) ||
         std::any_of(operands.begin(), operands.end(),
                     [](auto* vector) { return vector != nullptr && is_on_device(*vector); });
}

inline bool is_real_vector(Input u) {
  return !u.transposed && is_vector(*u.matrix) && is_real(u.type());
}

// `compute` gives the value from the operands u and v, either of which may be null.
inline bool try_update(const Output& w, const Matrix* u, const Matrix* v,
                       FunctionRef<Expression(const DeviceRef&)> compute) {
  return can_write(w) && belongs_on_device(w.matrix->nrows(), {w.matrix, w.mask.matrix, u, v}) &&
         offload([&](const DeviceRef& device) { write(device, w, compute(device)); });
}

}  // namespace bitgb::gpu
