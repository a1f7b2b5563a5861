// The fields of GrB_GLOBAL.
#include "api/global.hpp"

#include <algorithm>

#include "algebra/jit/jit.hpp"
#include "algebra/jit/settings.hpp"
#include "algebra/scalar.hpp"
#include "api/fields.hpp"
#include "device/loader.hpp"
#include "plan/kernel.hpp"
#include "support/isa.hpp"
#include "support/settings.hpp"

#ifdef __clang__
#define BITGB_COMPILER_NAME "clang " __clang_version__
#define BITGB_COMPILER_VERSION __clang_major__, __clang_minor__, __clang_patchlevel__
#else
#define BITGB_COMPILER_NAME "GNU gcc " __VERSION__
#define BITGB_COMPILER_VERSION __GNUC__, __GNUC_MINOR__, __GNUC_PATCHLEVEL__
#endif

namespace bitgb {
namespace {

constinit Global global_options{{ObjectKind::Global, true, GxB_IMPLEMENTATION_NAME}, {}};

constexpr int32_t kLibraryVersion[]{GxB_IMPLEMENTATION_MAJOR, GxB_IMPLEMENTATION_MINOR,
                                    GxB_IMPLEMENTATION_SUB};
constexpr int32_t kApiVersion[]{GxB_SPEC_MAJOR, GxB_SPEC_MINOR, GxB_SPEC_SUB};
constexpr int32_t kCompilerVersion[]{BITGB_COMPILER_VERSION};
constexpr int64_t kNoMemoryPool[64]{};

struct FixedText {
  int field;
  const char* text;
};

// The time of compiling is left out, so that a build can be reproduced.
constexpr FixedText kFixedTexts[]{
    {GrB_NAME, GxB_IMPLEMENTATION_NAME},
    {GxB_LIBRARY_NAME, GxB_IMPLEMENTATION_NAME},
    {GxB_LIBRARY_DATE, GxB_IMPLEMENTATION_DATE},
    {GxB_LIBRARY_ABOUT, GxB_IMPLEMENTATION_ABOUT},
    {GxB_LIBRARY_LICENSE, GxB_IMPLEMENTATION_LICENSE},
    {GxB_LIBRARY_URL, ""},
    {GxB_LIBRARY_COMPILE_DATE, "not recorded"},
    {GxB_LIBRARY_COMPILE_TIME, "not recorded"},
    {GxB_API_DATE, GxB_SPEC_DATE},
    {GxB_API_ABOUT, GxB_SPEC_ABOUT},
    {GxB_API_URL, "https://graphblas.org"},
    {GxB_COMPILER_NAME, BITGB_COMPILER_NAME},
};

bool is_setting(int field) {
  return field >= BitGB_DEVICE && field <= BitGB_PROBE && field != BitGB_KERNEL;
}
Setting setting_of(int field) {
  return field == BitGB_PROBE ? Setting::Probe : static_cast<Setting>(field - BitGB_DEVICE);
}

void change_setting(Setting setting, const char* value) {
  if (setting != Setting::Device && setting != Setting::CudaPlugin) {
    return set_setting(setting, value);
  }
  const char* before = get_setting(setting);
  set_setting(setting, value);
  try {
    start_device();
  } catch (...) {
    set_setting(setting, before);
    throw;
  }
}

Property device_status_text() {
  thread_local char status[256];
  device_status(status, sizeof status);
  return Property::text(status);
}

Property bitmap_switches() {
  double switches[GxB_NBITMAP_SWITCH];
  std::ranges::copy(format_defaults().bitmap_switch, switches);
  return Property::array(switches);
}

void set_bitmap_switches(const double* values) {
  auto& switches = format_defaults().bitmap_switch;
  if (values == nullptr) {
    switches = FormatDefaults{}.bitmap_switch;
  } else {
    std::copy_n(values, switches.size(), switches.begin());
  }
}

bool is_by_col(int32_t value, int32_t last_valid) {
  static_assert(int{GrB_COLMAJOR} == int{GxB_BY_COL} && int{GrB_ROWMAJOR} == int{GxB_BY_ROW});
  if (value < 0 || value > last_valid) fail(GrB_INVALID_VALUE, "%d is no orientation", value);
  return value == GrB_COLMAJOR;
}

uint8_t default_index_hint(int32_t bits) {
  if (bits != 32 && bits != 64) fail(GrB_INVALID_VALUE, "indices have 32 or 64 bits, not %d", bits);
  return static_cast<uint8_t>(bits);
}

// Absent for a field that is not about what the library is.
Property identity_field(int field) {
  for (const FixedText& fixed : kFixedTexts) {
    if (fixed.field == field) return Property::text(fixed.text);
  }
  switch (field) {
    case GrB_LIBRARY_VER_MAJOR:
    case GrB_LIBRARY_VER_MINOR:
    case GrB_LIBRARY_VER_PATCH:
      return Property::integer(kLibraryVersion[field - GrB_LIBRARY_VER_MAJOR]);
    case GrB_API_VER_MAJOR:
    case GrB_API_VER_MINOR:
    case GrB_API_VER_PATCH: return Property::integer(kApiVersion[field - GrB_API_VER_MAJOR]);
    case GxB_LIBRARY_VERSION: return Property::array(kLibraryVersion);
    case GxB_API_VERSION: return Property::array(kApiVersion);
    case GxB_COMPILER_VERSION: return Property::array(kCompilerVersion);
    case GxB_LIBRARY_OPENMP: return Property::number(true);
    case BitGB_ISA_IN_USE: return Property::text(isa_name(isa_in_use()));
    case BitGB_DEVICE_STATUS: return device_status_text();
    default: return {};
  }
}

// Absent for a field that is not about memory.
Property memory_field(int field) {
  // A field from GxB_ARENA_MALLOC on has an arena's number added to it.
  const int arena = field >= GxB_ARENA_MALLOC ? field % GxB_ARENA_MALLOC : 0;
  if (!is_open_arena(arena)) return {};
  const MemoryFunctions& functions = memory_functions(arena);
  switch (field - arena) {
    case GxB_MALLOC_FUNCTION:
    case GxB_ARENA_MALLOC: return Property::pointer(functions.malloc);
    case GxB_CALLOC_FUNCTION:
    case GxB_ARENA_CALLOC: return Property::pointer(functions.calloc);
    case GxB_REALLOC_FUNCTION:
    case GxB_ARENA_REALLOC: return Property::pointer(functions.realloc);
    case GxB_FREE_FUNCTION:
    case GxB_ARENA_FREE: return Property::pointer(functions.free);
    case GxB_MEMORY_POOL:
      return {Property::Kind::Array, &builtin_type(TypeCode::Int64), sizeof kNoMemoryPool,
              kNoMemoryPool};
    default: return {};
  }
}

}  // namespace

Global& global() { return global_options; }

void reset_global() noexcept {
  for (Option<uint8_t>& hint : default_index_hints) hint = 32;
  jit::reset();
  settings().cuda_plugin.reset();
  static_cast<GlobalOptions&>(global_options) = {};
  format_defaults() = {};
}

Property get_field(const Global& global, int field) {
  for (const auto group : {identity_field, memory_field}) {
    if (Property found = group(field); found.kind != Property::Kind::Absent) return found;
  }
  if (is_setting(field)) return Property::text(get_setting(setting_of(field)));
  if (field == BitGB_KERNEL)
    return Property::text(forced_kernel() == Kernel::None ? "auto"
                                                          : traits_of(forced_kernel()).name);
  if (TextOption* text = jit::text_setting(field)) return Property::text(*text);
  switch (field) {
    case GxB_MODE: return Property::integer(global.mode);
    case GrB_BLOCKING_MODE:
      return Property::integer(settings().blocking ? GrB_BLOCKING : GrB_NONBLOCKING);
    case GrB_STORAGE_ORIENTATION_HINT:
    case GxB_FORMAT: return Property::integer(format_defaults().by_col ? GxB_BY_COL : GxB_BY_ROW);
    case GxB_HYPER_SWITCH: return Property::number<double>(format_defaults().hyper_switch);
    case GxB_BITMAP_SWITCH: return bitmap_switches();
    case GxB_HYPER_HASH: return Property::number(global.hyper_hash.get());
    case GxB_OFFSET_INTEGER_HINT:
    case GxB_ROWINDEX_INTEGER_HINT:
    case GxB_COLINDEX_INTEGER_HINT:
      return Property::integer(default_index_hints[index_kind(field)]);
    case GxB_BURBLE: return Property::number(global.burble.get());
    case GxB_PRINT_1BASED: return Property::number(global.one_based.get());
    case GxB_INCLUDE_READONLY_STATISTICS:
      return Property::number(global.read_only_statistics.get());
    case GxB_PRINTF: return Property::pointer(global.print.get());
    case GxB_FLUSH: return Property::pointer(global.flush.get());
    case GxB_JIT_C_CONTROL: return Property::integer(jit::settings().control);
    case GxB_JIT_USE_CMAKE: return Property::number(jit::settings().use_cmake.get());
    case GxB_NGPUS_MAX: return Property::integer(0);
    default: return get_limit(world_thread_limits(), field, "GrB_GLOBAL");
  }
}

void set_field(Global& global, int field, const Argument& value) {
  if (is_setting(field)) return change_setting(setting_of(field), value.text());
  if (field == BitGB_KERNEL) return force_kernel(value.text());
  if (TextOption* text = jit::text_setting(field)) return text->set(value.text());
  FormatDefaults& defaults = format_defaults();
  switch (field) {
    case GrB_STORAGE_ORIENTATION_HINT:
      defaults.by_col = is_by_col(value.integer(), GrB_UNKNOWN);
      break;
    case GxB_FORMAT: defaults.by_col = is_by_col(value.integer(), GxB_BY_COL); break;
    case GxB_HYPER_SWITCH: defaults.hyper_switch = static_cast<float>(value.real()); break;
    case GxB_BITMAP_SWITCH: set_bitmap_switches(value.reals(GxB_NBITMAP_SWITCH)); break;
    case GxB_HYPER_HASH: global.hyper_hash = convert<int64_t>(value.real()); break;
    case GxB_OFFSET_INTEGER_HINT:
    case GxB_ROWINDEX_INTEGER_HINT:
    case GxB_COLINDEX_INTEGER_HINT:
      default_index_hints[index_kind(field)] = default_index_hint(value.integer());
      break;
    case GxB_BURBLE: global.burble = value.integer() != 0; break;
    case GxB_PRINT_1BASED: global.one_based = value.integer() != 0; break;
    case GxB_INCLUDE_READONLY_STATISTICS: global.read_only_statistics = value.integer() != 0; break;
    case GxB_PRINTF: global.print = reinterpret_cast<PrintFunction>(value.function()); break;
    case GxB_FLUSH: global.flush = reinterpret_cast<FlushFunction>(value.function()); break;
    case GxB_MEMORY_POOL: value.ignore(Form::Longs); break;
    case GxB_JIT_C_CONTROL:
      jit::settings().control = std::clamp<int>(value.integer(), GxB_JIT_OFF, GxB_JIT_ON);
      break;
    case GxB_JIT_USE_CMAKE: jit::settings().use_cmake = value.integer() != 0; break;
    default: set_limit(world_thread_limits(), field, value, "GrB_GLOBAL");
  }
}

}  // namespace bitgb

const GrB_Global GrB_GLOBAL = reinterpret_cast<GrB_Global>(&bitgb::global_options);
