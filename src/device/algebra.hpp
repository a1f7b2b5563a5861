// The library's types and operators in the plug-in's terms.
#pragma once

#include <optional>

#include "algebra/operators.hpp"
#include "device/interface.hpp"

namespace bitgb::gpu {

// Whether the device has this type.
inline bool is_real(const Type& type) { return type.code <= TypeCode::FP64; }
inline Kind kind_of(const Type& real) { return static_cast<Kind>(real.code); }
inline const Type& type_of(Kind kind) { return builtin_type(static_cast<TypeCode>(kind)); }

// A value cast to a real type.
Cell cell_of(ScalarRef value, const Type& to);

inline bool is_integer(Kind kind) { return kind != Kind::Bool && kind < Kind::FP32; }
// The kernels fold values of 32 or 64 bits.
Kind lane_of(Kind kind);

// Nothing if the device lacks the operator. A comparison gives 0 or 1 of its operands' kind, which
// casts as the boolean would.
std::optional<Operator> operator_of(const bitgb::Operator& op);
// The comparison of GrB_VALUEEQ and its kin.
std::optional<Operator> relation_of(const IndexUnaryOp& op);
// The kernels fold only by the operators of built-in monoids.
std::optional<Operator> operator_of(const Monoid& monoid);

// Plus.times on FP32 or FP64.
bool is_cusparse_semiring(const Monoid& add, const BinaryOp& multiply);

}  // namespace bitgb::gpu
