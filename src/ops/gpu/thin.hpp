// What the files of this folder share for thin structures. `by_vertex` says that the rows of a
// call's output, and so of its mask and its thin inputs, are the vertices.
#pragma once

#include "device/thin.hpp"
#include "storage/operands.hpp"

namespace bitgb::gpu {

// Nothing unless the matrix has entries or is on the device, and has one value of a real type.
std::optional<IsoValue> iso_value(const Matrix& matrix);

// Whether it is a ThinResult whose vertices lie that way.
bool is_resident(Input input, bool by_vertex);
// These upload what is not.
DeviceWords fetch_words(const DeviceRef& device, Input input, bool by_vertex);
WordsMask fetch_mask_words(const DeviceRef& device, const Mask& mask, bool by_vertex);

// The value that every entry of the output has, once entries with this value are written to it.
// Nothing if they may differ.
std::optional<IsoValue> value_after(const Output& c, IsoValue written);

// x join y, and its output's mask.
struct WordsExpression {
  DeviceWords x;
  DeviceWords y{};
  Join join = Join::Union;
  WordsMask mask{};
  bool is_masked = false;  // x is all of it, and has no entry that the mask forbids
};
// `value` is from value_after.
void write_words(const DeviceRef& device, const Output& c, bool by_vertex,
                 const WordsExpression& written, IsoValue value);

// These run only if an operand is on the device already, and the output stays iso.
bool try_thin_mxm(const Output& c, const Semiring& semiring, Input a, Input b);
bool try_thin_assign(const Output& c, Input a);
bool try_thin_assign(const Output& c, ScalarRef x);
bool try_thin_ewise(const Output& c, const BinaryOp& op, Input a, Input b, Join join);

}  // namespace bitgb::gpu
