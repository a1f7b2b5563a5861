#include "api/boundary.hpp"

#include <cstdio>
#include <cstring>
#include <new>
#include <stdexcept>

#include "support/memory.hpp"

namespace bitgb {
namespace {

constexpr auto kJitErrorOfVersion9 = static_cast<GrB_Info>(-1001);
constexpr size_t kLongestFunctionName = 64;
thread_local char thread_failure[kLongestFunctionName + sizeof Error::text];

Error current_error() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {GrB_OUT_OF_MEMORY, "out of memory"};
  } catch (const std::length_error&) {
    return {GrB_OUT_OF_MEMORY, "out of memory: an array would outgrow the address space"};
  } catch (const std::exception& exception) {
    Error error{GrB_PANIC, {}};
    std::snprintf(error.text, sizeof error.text, "unexpected exception: %s", exception.what());
    return error;
  } catch (...) {
    return {GrB_PANIC, "unexpected exception"};
  }
}

}  // namespace

GrB_Info record_failure(Object* target, Caller caller) noexcept {
  const Error error = current_error();
  std::snprintf(thread_failure, sizeof thread_failure, "%s: %s", caller.name, error.text);
  if (target != nullptr && library_is_initialized) {
    forget_failure(*target);
    const size_t bytes = std::strlen(thread_failure) + 1;
    // Not allocate(): with no memory for the text, the code alone must do.
    target->error = static_cast<char*>(memory_functions().malloc(bytes));
    if (target->error != nullptr) std::memcpy(target->error, thread_failure, bytes);
  }
  return error.info == GxB_JIT_ERROR && caller.version() == 9 ? kJitErrorOfVersion9 : error.info;
}

void forget_failure(Object& object) noexcept {
  if (object.error != nullptr) deallocate(std::exchange(object.error, nullptr));
}

const char* failure_text(const Object* object) noexcept {
  if (object == nullptr) return thread_failure;
  return object->error != nullptr ? object->error : "";
}

void retire(Object& object) noexcept {
  forget_failure(object);
  if (object.name != nullptr) deallocate(const_cast<char*>(std::exchange(object.name, nullptr)));
  // Volatile, or the compiler would drop a store to memory that is about to be freed.
  *static_cast<volatile ObjectKind*>(&object.kind) = ObjectKind::Freed;
}

void fail_uninitialized() { fail(GrB_PANIC, "GrB_init has not been called"); }

}  // namespace bitgb
