// What every object behind a handle of the C API starts with.
#pragma once

#include <cstdint>

namespace bitgb {

// Arbitrary numbers, so that a handle to freed or foreign memory is unlikely to pass for an object.
enum class ObjectKind : uint32_t {
  Freed = 0,
  Type = 0xb2570001,
  UnaryOp,
  BinaryOp,
  IndexUnaryOp,
  IndexBinaryOp,
  SelectOp,
  Monoid,
  Semiring,
  Descriptor,
  Context,
  Global,
  Matrix,  // scalars and vectors too
};

// Literal, so that predefined objects need no code at start-up. The C API owns both strings.
struct Object {
  ObjectKind kind;
  bool predefined = false;
  const char* name = nullptr;  // GrB_NAME; allocated unless the object is predefined
  char* error = nullptr;       // what GrB_error gives; allocated
  int header_arena = 0;        // where the object itself lives; its strings are in arena 0
};

}  // namespace bitgb
