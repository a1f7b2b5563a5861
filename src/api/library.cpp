// The life of the library, and the functions that only this library has.
#include <cstdio>
#include <cstdlib>

#include "api/collection.hpp"
#include "api/context.hpp"
#include "api/global.hpp"
#include "device/loader.hpp"
#include "ops/tiling.hpp"
#include "plan/trace.hpp"
#include "support/settings.hpp"
#include "support/workspace.hpp"

using namespace bitgb;

namespace {

BuildMutex life_mutex;  // held by init and finalize

// Frees all that the library holds apart from the program's objects.
void release_everything() noexcept {
  stop_device();
  release_workspaces();
  reset_global();
}

bool is_blocking(int mode) {
  if (mode == GrB_BLOCKING || mode == GxB_BLOCKING_GPU) return true;
  if (mode == GrB_NONBLOCKING || mode == GxB_NONBLOCKING_GPU) return false;
  fail(GrB_INVALID_VALUE, "the mode is %d, not GrB_BLOCKING or GrB_NONBLOCKING", mode);
}

// A program that fails to start seldom asks why, and a mistyped variable is not its fault.
void apply_environment() {
  try {
    read_settings_from_environment();
    const char* kernel = std::getenv("BITGB_KERNEL");
    force_kernel(kernel != nullptr && *kernel != '\0' ? kernel : "auto");
    start_device();
  } catch (const Error& error) {
    std::fprintf(stderr, "Bit-GraphBLAS: %s\n", error.text);
    throw;
  }
}

GrB_Info initialize(int mode, const MemoryFunctions& functions, Caller caller = {}) noexcept {
  try {
    const std::lock_guard lock(life_mutex);
    if (library_is_initialized) fail(GrB_INVALID_VALUE, "the library is initialized already");
    const bool blocking = is_blocking(mode);
    non_null(functions.malloc, "the malloc function");
    non_null(functions.free, "the free function");

    release_everything();  // with the old allocator, if the last use was not finalized
    reset_arenas(functions);
    forget_client_versions();
    reset_thread_limits();
    global().mode = mode;
    settings().blocking = blocking;
    apply_environment();
    library_is_initialized = true;
    return GrB_SUCCESS;
  } catch (...) {
    return record_failure(nullptr, caller);
  }
}

GrB_Info report(int* flag, bool value) {
  if (flag == nullptr) return GrB_NULL_POINTER;
  *flag = value ? 1 : 0;
  return GrB_SUCCESS;
}

}  // namespace

GrB_Info GrB_init(int mode) {
  return initialize(mode, {std::malloc, std::calloc, std::realloc, std::free});
}

GrB_Info GxB_init(int mode, void* (*malloc_function)(size_t),
                  void* (*calloc_function)(size_t, size_t),
                  void* (*realloc_function)(void*, size_t), void (*free_function)(void*)) {
  return initialize(mode, {malloc_function, calloc_function, realloc_function, free_function});
}

GrB_Info GrB_finalize() {
  const std::lock_guard lock(life_mutex);
  library_is_initialized = false;
  release_everything();
  return GrB_SUCCESS;
}

GrB_Info GxB_initialized(int* flag) { return report(flag, library_is_initialized); }
GrB_Info GxB_finalized(int* flag) { return report(flag, !library_is_initialized); }

// Not in the header: LAGraph's tests declare it themselves, to call GrB_init more than once.
extern "C" [[gnu::visibility("default")]] void GB_Global_GrB_init_called_set(bool called) {
  library_is_initialized = called;
}

GrB_Info GrB_getVersion(unsigned int* version, unsigned int* subversion) {
  if (version != nullptr) *version = GRB_VERSION;
  if (subversion != nullptr) *subversion = GRB_SUBVERSION;
  return GrB_SUCCESS;
}

// The library has handlers of its own (support/fork.hpp), which leave these little to do.
void GxB_atfork_prepare() {}
void GxB_atfork_parent() {}
void GxB_atfork_child() { forbid_threads(); }

GrB_Info GxB_arena_init(int arena, void* (*malloc_function)(size_t),
                        void* (*calloc_function)(size_t, size_t),
                        void* (*realloc_function)(void*, size_t), void (*free_function)(void*)) {
  return guarded([&] {
    non_null(malloc_function, "the malloc function");
    non_null(free_function, "the free function");
    open_arena(arena, {malloc_function, calloc_function, realloc_function, free_function});
  });
}

GrB_Info GxB_arena_initialized(int* flag, int arena) {
  return report(flag, library_is_initialized && is_open_arena(arena));
}

const char* BitGB_version() { return BITGB_VERSION; }

GrB_Info BitGB_Matrix_profile(BitGB_Profile* profile, GrB_Matrix A, bool exact) {
  return guarded([&] {
    non_null(profile, "the profile");
    const TileReport found = report_tiles(required(A, "the matrix"), exact);
    *profile = {found.entries,
                found.csr_bytes,
                {},
                static_cast<int32_t>(found.mxv_tile_size),
                static_cast<int32_t>(found.mxm_tile_size)};
    for (size_t rank = 0; rank < found.tiles.size(); ++rank) {
      profile->sizes[rank] = {4 << rank, found.tiles[rank], found.bytes[rank]};
    }
  });
}

GrB_Info BitGB_set_trace_function(BitGB_trace_function function, void* context) {
  set_trace_function(function, context);
  return GrB_SUCCESS;
}
