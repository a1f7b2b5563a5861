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

// Whether a few entries on the host say what changes. Uploading them as a dense vector would cost
// its length at every call, where bringing the others back costs that once.
inline bool is_small_update(const Output& w, const Matrix* u, const Matrix* v) {
  const auto is_few = [&](const Matrix* input) {
    return input != nullptr && input != w.matrix && !is_on_device(*input) && input->nvals() != 0 &&
           is_too_sparse_to_upload(input->nrows(), input->nvals());
  };
  return is_few(u) || is_few(v) || (!w.mask.complement && is_few(w.mask.matrix));
}

// `compute` gives the value from the operands u and v, either of which may be null.
inline bool try_update(const Output& w, const Matrix* u, const Matrix* v,
                       FunctionRef<Expression(const DeviceRef&)> compute) {
  return can_write(w) && belongs_on_device(w.matrix->nrows(), {w.matrix, w.mask.matrix, u, v}) &&
         !is_small_update(w, u, v) &&
         offload([&](const DeviceRef& device) { write(device, w, compute(device)); });
}

}  // namespace bitgb::gpu
