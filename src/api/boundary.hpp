// The exception boundary. Every entry point of the C API runs its work inside guarded().
//
// The text of a failure is kept on the object that the call would have changed. Where there is
// none, the calling thread keeps it, and GrB_error gives it for a null handle.
#pragma once

#include <atomic>
#include <type_traits>

#include "api/client_version.hpp"
#include "support/error.hpp"
#include "support/object.hpp"

namespace bitgb {

// True from GrB_init to GrB_finalize. At other times guarded calls give GrB_PANIC.
inline std::atomic<bool> library_is_initialized{false};

// The entry point's name, for the error text, and where it was called from. As the last parameter
// of code that entry points share, `Caller caller = {}` takes both from each of them.
struct Caller {
  const char* name;
  const void* return_address;

  Caller(const char* function = __builtin_FUNCTION(),
         const void* from = __builtin_return_address(0))
      : name(function), return_address(from) {}
  // The major version of SuiteSparse that the calling code was compiled for.
  int version() const { return client_version(return_address); }
};

// Call inside a catch block: records the exception, and returns its code.
GrB_Info record_failure(Object* target, Caller caller) noexcept;
void forget_failure(Object& object) noexcept;
// What GrB_error gives; never null. `object` may be.
const char* failure_text(const Object* object) noexcept;
// Frees the name and the error text of an object that is not predefined, and marks it as freed.
void retire(Object& object) noexcept;

[[noreturn]] void fail_uninitialized();

// Runs a body that returns nothing or a GrB_Info. `target` is null, or an object that it changes.
template <class Body>
GrB_Info guarded_on(Object* target, Body&& body, Caller caller) noexcept {
  try {
    if (!library_is_initialized.load(std::memory_order_relaxed)) fail_uninitialized();
    if (target != nullptr && target->error != nullptr) forget_failure(*target);
    if constexpr (std::is_void_v<decltype(body())>) {
      body();
      return GrB_SUCCESS;
    } else {
      return body();
    }
  } catch (...) {
    return record_failure(target, caller);
  }
}

// For a call that changes no existing object, and so may run beside others that read its inputs.
// The form for a call that changes one, guarded(handle, body), is in handles.hpp.
template <class Body>
GrB_Info guarded(Body&& body, Caller caller = {}) noexcept {
  return guarded_on(nullptr, body, caller);
}

}  // namespace bitgb
