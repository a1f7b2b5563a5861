// From the arguments of an entry point to the operands of an operation.
#pragma once

#include "api/collection.hpp"
#include "storage/operands.hpp"

namespace bitgb {

// Runs body(output, descriptor) inside the boundary, for c<mask> = accum(c, ...).
template <class Handle, class MaskHandle, class Body>
GrB_Info operation(Handle c, MaskHandle mask, GrB_BinaryOp accum, GrB_Descriptor desc, Body&& body,
                   Caller caller = {}) noexcept {
  const auto run = [&] {
    Matrix& target = writable(c, "the output");
    const Descriptor& options = descriptor(desc);
    body(Output{&target,
                {nullable(mask, "the mask"), options.structural, options.complement},
                nullable(accum, "the accumulator"),
                options.replace},
         options);
  };
  return guarded(c, run, caller);
}

// A descriptor transposes matrices, never vectors.
template <class Handle>
Input first_input(Handle a, const Descriptor& options) {
  return {&required(a, "the first input"),
          std::is_same_v<Handle, GrB_Matrix> && options.transpose0};
}

template <class Handle>
Input second_input(Handle b, const Descriptor& options) {
  return {&required(b, "the second input"),
          std::is_same_v<Handle, GrB_Matrix> && options.transpose1};
}

// The type of values that a caller passes as a C type. A void pointer is taken to have the
// expected type if that is a user's, and otherwise one that casts to nothing.
const Type& passed_type(TypeCode code, const Type* expected);

// A scalar argument: a C value, a pointer to a value of a user type, or a GrB_Scalar.
class Value {
 public:
  template <class T>
  Value(const T& value) : code_(kTypeCodeOf<T>), data_(&value) {}
  Value(void* value) : data_(value) {}
  Value(const void* value) : data_(value) {}
  Value(GrB_Scalar scalar) : scalar_(scalar) {}

  // Its `value` is null for an empty GrB_Scalar. `expected` is as for passed_type.
  ScalarRef maybe_empty(const Type* expected) const {
    if (data_ == nullptr) return scalar_value(required(scalar_, "the scalar"));
    return {&passed_type(code_, expected), data_};
  }
  // An empty GrB_Scalar is GrB_EMPTY_OBJECT.
  ScalarRef present(const Type* expected) const {
    return data_ == nullptr ? present_value(scalar_, "the scalar") : maybe_empty(expected);
  }

 private:
  TypeCode code_ = TypeCode::User;
  const void* data_ = nullptr;
  GrB_Scalar scalar_ = nullptr;
};

// A caller's array of a C type, or one value that it wants back.
template <class Void>
struct TypedPointer {
  Void* data;
  TypeCode code;

  template <class T>
  TypedPointer(T* values) : data(values), code(kTypeCodeOf<std::remove_const_t<T>>) {}
  const Type& type(const Type& expected) const { return passed_type(code, &expected); }
};

using Source = TypedPointer<const void>;
using Destination = TypedPointer<void>;

}  // namespace bitgb
