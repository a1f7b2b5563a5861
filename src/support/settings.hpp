// The BITGB_ settings, read from the environment at init and reachable through GrB_get and GrB_set.
#pragma once

#include <atomic>
#include <cstdint>

#include "support/option.hpp"

namespace bitgb {

enum class DeviceChoice : uint8_t { Auto, Cpu, Cuda };
enum class TileChoice : uint8_t { Auto, Always, Off, Size4, Size8, Size16, Size32 };
enum class Isa : uint8_t { Auto, Avx512, Avx2, Neon, Scalar };

struct Settings {
  std::atomic<DeviceChoice> device{DeviceChoice::Auto};
  std::atomic<TileChoice> tiles{TileChoice::Auto};
  std::atomic<Isa> isa{Isa::Auto};
  std::atomic<bool> trace{false};
  std::atomic<bool> always_probes{false};
  std::atomic<bool> blocking{false};  // the mode given to GrB_init
  PathOption cuda_plugin;             // empty for the plug-in beside the library
};

Settings& settings();

// Whether entries are looked up and logged one by one wherever they can be, whatever the sizes.
inline bool always_probes() { return settings().always_probes.load(std::memory_order_relaxed); }

// In the order of their BitGB_Field values, among which BitGB_KERNEL is the planner's own.
enum class Setting : uint8_t { Device, Tiles, Isa, Trace, CudaPlugin, Probe };

// An unknown value is GrB_INVALID_VALUE, with a text that names the variable and its values.
void set_setting(Setting setting, const char* value);
// The text stays valid until GrB_finalize.
const char* get_setting(Setting setting);
// Gives each setting its variable's value, or its default where that is unset or empty.
void read_settings_from_environment();

const char* isa_name(Isa isa);

}  // namespace bitgb
