#include "api/handles.hpp"

namespace bitgb {

void fail_null(const char* what) { fail(GrB_NULL_POINTER, "%s is null", what); }

void fail_handle(const void* handle, const char* type, const char* what) {
  if (handle == nullptr) fail_null(what);
  fail(GrB_UNINITIALIZED_OBJECT, "%s is not a %s, or has been freed", what, type);
}

void require_wait_mode(int mode) {
  if (mode != GrB_COMPLETE && mode != GrB_MATERIALIZE) {
    fail(GrB_INVALID_VALUE, "%d is neither GrB_COMPLETE nor GrB_MATERIALIZE", mode);
  }
}

}  // namespace bitgb
