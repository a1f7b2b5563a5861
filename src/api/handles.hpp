// From the handles and pointers of the C API to checked references, and back.
//
// A handle is the address of its object. `what` is the parameter's name, for the error text.
#pragma once

#include "GraphBLAS.h"
#include "algebra/operators.hpp"
#include "api/boundary.hpp"
#include "api/descriptor.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace bitgb {

// The class and the ObjectKind behind a handle type.
template <class Handle>
struct HandleTraits;

// Use inside namespace bitgb.
#define BITGB_HANDLE(Handle, Class, Kind)                 \
  template <>                                             \
  struct HandleTraits<Handle> {                           \
    using Target = Class;                                 \
    static constexpr ObjectKind kKind = ObjectKind::Kind; \
    static constexpr const char* kName = #Handle;         \
  };

BITGB_HANDLE(GrB_Type, Type, Type)
BITGB_HANDLE(GrB_UnaryOp, UnaryOp, UnaryOp)
BITGB_HANDLE(GrB_BinaryOp, BinaryOp, BinaryOp)
BITGB_HANDLE(GrB_IndexUnaryOp, IndexUnaryOp, IndexUnaryOp)
BITGB_HANDLE(GrB_Monoid, Monoid, Monoid)
BITGB_HANDLE(GrB_Semiring, Semiring, Semiring)
BITGB_HANDLE(GrB_Descriptor, Descriptor, Descriptor)

template <class Handle>
using Behind = typename HandleTraits<Handle>::Target;

[[noreturn]] void fail_null(const char* what);
// GrB_NULL_POINTER or GrB_UNINITIALIZED_OBJECT.
[[noreturn]] void fail_handle(const void* handle, const char* type, const char* what);

// Null unless the handle points at a live object of its kind.
template <class Handle>
Behind<Handle>* live(Handle handle) noexcept {
  auto* object = reinterpret_cast<Object*>(handle);
  if (object == nullptr || object->kind != HandleTraits<Handle>::kKind) return nullptr;
  return static_cast<Behind<Handle>*>(object);
}

template <class Handle>
Behind<Handle>& required(Handle handle, const char* what) {
  Behind<Handle>* object = live(handle);
  if (object == nullptr) fail_handle(handle, HandleTraits<Handle>::kName, what);
  if constexpr (requires { HandleTraits<Handle>::check(*object, what); }) {
    HandleTraits<Handle>::check(*object, what);
  }
  return *object;
}

template <class Handle>
Behind<Handle>* nullable(Handle handle, const char* what) {
  return handle != nullptr ? &required(handle, what) : nullptr;
}

inline const Descriptor& descriptor(GrB_Descriptor handle) {
  return handle != nullptr ? required(handle, "the descriptor") : kDefaultDescriptor;
}

template <class T>
T* non_null(T* pointer, const char* what) {
  if (pointer == nullptr) fail_null(what);
  return pointer;
}

template <class Handle>
Handle handle_of(const Object* object) {
  return reinterpret_cast<Handle>(const_cast<Object*>(object));
}

// The handle that a constructor fills in. It stays null if the constructor fails.
template <class Handle>
Handle& new_handle(Handle* handle) {
  return *non_null(handle, "the pointer to the new handle") = nullptr;
}

// For a call that changes the object behind `target`, which then keeps the text of a failure.
template <class Opaque, class Body>
GrB_Info guarded(Opaque* target, Body&& body, Caller caller = {}) noexcept {
  Object* object = live(target);
  return guarded_on(object != nullptr && !object->predefined ? object : nullptr, body, caller);
}

// GrB_free for an object from make_owned_in<Class>. Null handles and predefined objects stay as
// they are.
template <class Handle, class Class = Behind<Handle>>
GrB_Info free_object(Handle* handle) noexcept {
  Behind<Handle>* object = handle != nullptr ? live(*handle) : nullptr;
  if (object == nullptr || object->predefined) return GrB_SUCCESS;
  retire(*object);
  Destroy{}(static_cast<Class*>(object));
  *handle = nullptr;
  return GrB_SUCCESS;
}

// GrB_error.
template <class Handle>
GrB_Info get_error(const char** text, Handle handle) noexcept {
  if (text == nullptr) return GrB_NULL_POINTER;
  const Object* object = live(handle);
  const bool valid = object != nullptr || handle == nullptr;
  *text = valid ? failure_text(object) : "";
  return valid ? GrB_SUCCESS : GrB_UNINITIALIZED_OBJECT;
}

// GrB_INVALID_VALUE unless it is a GrB_WaitMode.
void require_wait_mode(int mode);

// Where a caller wants a new object: by default, where its context says.
struct Arenas {
  int header = thread_limits().header_arena.load(std::memory_order_relaxed);
  int data = thread_limits().data_arena.load(std::memory_order_relaxed);
};

// The built-in type of a C type; User for void.
template <class T>
inline constexpr TypeCode kTypeCodeOf = TypeCode::User;
// clang-format off
template <> inline constexpr TypeCode kTypeCodeOf<bool> = TypeCode::Bool;
template <> inline constexpr TypeCode kTypeCodeOf<int8_t> = TypeCode::Int8;
template <> inline constexpr TypeCode kTypeCodeOf<int16_t> = TypeCode::Int16;
template <> inline constexpr TypeCode kTypeCodeOf<int32_t> = TypeCode::Int32;
template <> inline constexpr TypeCode kTypeCodeOf<int64_t> = TypeCode::Int64;
template <> inline constexpr TypeCode kTypeCodeOf<uint8_t> = TypeCode::UInt8;
template <> inline constexpr TypeCode kTypeCodeOf<uint16_t> = TypeCode::UInt16;
template <> inline constexpr TypeCode kTypeCodeOf<uint32_t> = TypeCode::UInt32;
template <> inline constexpr TypeCode kTypeCodeOf<uint64_t> = TypeCode::UInt64;
template <> inline constexpr TypeCode kTypeCodeOf<float> = TypeCode::FP32;
template <> inline constexpr TypeCode kTypeCodeOf<double> = TypeCode::FP64;
template <> inline constexpr TypeCode kTypeCodeOf<GxB_FC32_t> = TypeCode::FC32;
template <> inline constexpr TypeCode kTypeCodeOf<GxB_FC64_t> = TypeCode::FC64;
// clang-format on

}  // namespace bitgb
