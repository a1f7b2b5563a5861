#include "support/settings.hpp"

#include <strings.h>

#include <array>
#include <cstdlib>
#include <cstring>

#include "support/error.hpp"

namespace bitgb {
namespace {

// A setting's words stand in the order of its enum, the default first.
struct Variable {
  const char* name;
  std::array<const char*, 7> words;
  const char* expected;
};

constexpr std::array<Variable, 6> kVariables{{
    {"BITGB_DEVICE", {"auto", "cpu", "cuda"}, "auto, cpu or cuda"},
    {"BITGB_TILES",
     {"auto", "always", "off", "4", "8", "16", "32"},
     "auto, always, off, 4, 8, 16 or 32"},
    {"BITGB_ISA",
     {"auto", "avx512", "avx2", "neon", "scalar"},
     "auto, avx512, avx2, neon or scalar"},
    {"BITGB_TRACE", {"0", "1"}, "0 or 1"},
    {"BITGB_CUDA_PLUGIN", {""}, "a path of under 4096 bytes"},
    {"BITGB_PROBE", {"auto", "always"}, "auto or always"},
}};

constinit Settings current;

const Variable& variable_of(Setting setting) { return kVariables[static_cast<size_t>(setting)]; }

[[noreturn]] void refuse(Setting setting, const char* value) {
  const Variable& variable = variable_of(setting);
  fail(GrB_INVALID_VALUE, "%s is \"%.60s\"; it must be %s", variable.name, value,
       variable.expected);
}

uint8_t parse_word(Setting setting, const char* value) {
  const auto& words = variable_of(setting).words;
  for (size_t at = 0; at < words.size() && words[at] != nullptr; ++at) {
    if (strcasecmp(words[at], value) == 0) return static_cast<uint8_t>(at);
  }
  refuse(setting, value);
}

const char* checked_path(Setting setting, const char* value) {
  if (std::strlen(value) >= PathOption::kCapacity) refuse(setting, value);
  return value;
}

template <class Choice>
const char* word_of(Setting setting, Choice choice) {
  return variable_of(setting).words[static_cast<size_t>(choice)];
}

}  // namespace

Settings& settings() { return current; }

void set_setting(Setting setting, const char* value) {
  switch (setting) {
    case Setting::Device: current.device = DeviceChoice{parse_word(setting, value)}; break;
    case Setting::Tiles: current.tiles = TileChoice{parse_word(setting, value)}; break;
    case Setting::Isa: current.isa = Isa{parse_word(setting, value)}; break;
    case Setting::Trace: current.trace = parse_word(setting, value) != 0; break;
    case Setting::Probe: current.always_probes = parse_word(setting, value) != 0; break;
    case Setting::CudaPlugin: current.cuda_plugin.set(checked_path(setting, value)); break;
  }
}

const char* get_setting(Setting setting) {
  switch (setting) {
    case Setting::Device: return word_of(setting, current.device.load());
    case Setting::Tiles: return word_of(setting, current.tiles.load());
    case Setting::Isa: return word_of(setting, current.isa.load());
    case Setting::Trace: return word_of(setting, current.trace.load());
    case Setting::Probe: return word_of(setting, current.always_probes.load());
    case Setting::CudaPlugin: break;
  }
  return current.cuda_plugin;
}

void read_settings_from_environment() {
  for (size_t at = 0; at < kVariables.size(); ++at) {
    const char* value = std::getenv(kVariables[at].name);
    if (value == nullptr || *value == '\0') value = kVariables[at].words[0];
    const auto setting = static_cast<Setting>(at);
    if (setting == Setting::CudaPlugin) {
      current.cuda_plugin.reset(checked_path(setting, value));
    } else {
      set_setting(setting, value);
    }
  }
}

const char* isa_name(Isa isa) { return word_of(Setting::Isa, isa); }

}  // namespace bitgb
