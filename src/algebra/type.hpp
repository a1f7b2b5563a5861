// Types, and the casts between them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "support/error.hpp"
#include "support/object.hpp"

namespace bitgb {

enum class TypeCode : uint8_t {
  Bool,
  Int8,
  UInt8,
  Int16,
  UInt16,
  Int32,
  UInt32,
  Int64,
  UInt64,
  FP32,
  FP64,
  FC32,
  FC64,
  User
};

inline constexpr size_t kBuiltinTypeCount = static_cast<size_t>(TypeCode::User);

// What GxB_JIT_C_NAME and GxB_JIT_C_DEFINITION give. It is compiled only if it came without a size
// or a function. The C API owns the strings, unless their object is predefined.
struct SourceText {
  const char* name = nullptr;
  const char* definition = nullptr;
};

// Two types are the same exactly when their addresses are.
struct Type : Object {
  TypeCode code;
  size_t size;
  SourceText source = {};
  GxB_print_function print = nullptr;
};

extern const Type kBuiltinTypes[kBuiltinTypeCount];
constexpr const Type& builtin_type(TypeCode code) {
  return kBuiltinTypes[static_cast<size_t>(code)];
}
// For messages: "GrB_FP32", a user type's name, or "a user-defined type".
const char* type_name(const Type& type);

// z[k] = x[k] for k < n, converted. The arrays do not overlap.
using CastLoop = void (*)(void* z, const void* x, size_t n);

bool can_cast(const Type& to, const Type& from);
// GrB_DOMAIN_MISMATCH unless can_cast. `what` names the operand, as in "the first input".
void require_cast(const Type& to, const Type& from, const char* what);
// Null when the types are the same, and no conversion is needed.
CastLoop cast_loop(const Type& to, const Type& from);
// Converts, or copies between equal types.
void cast(void* z, const Type& to, const void* x, const Type& from, size_t n = 1);

// One value that belongs to someone else.
struct ScalarRef {
  const Type* type;
  const void* value;
};

}  // namespace bitgb
