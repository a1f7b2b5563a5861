#include "support/system_memory.hpp"

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <string_view>

namespace bitgb {
namespace {

// Where a version of control groups keeps its figures.
struct Hierarchy {
  const char* root;
  const char* limit;
  const char* usage;
  const char* cache_keys[2];  // in memory.stat
};
constexpr Hierarchy kVersion1{"/sys/fs/cgroup/memory",
                              "memory.limit_in_bytes",
                              "memory.usage_in_bytes",
                              {"total_inactive_file ", "total_active_file "}};
constexpr Hierarchy kVersion2{
    "/sys/fs/cgroup", "memory.max", "memory.current", {"inactive_file ", "active_file "}};

// Calls visit(line) for each line of a file, if that can be read.
template <class Visit>
void for_each_line(const char* path, const Visit& visit) {
  std::FILE* file = std::fopen(path, "re");
  if (file == nullptr) return;
  char line[PATH_MAX];
  while (std::fgets(line, sizeof line, file) != nullptr) {
    line[std::strcspn(line, "\n")] = '\0';
    visit(std::string_view(line));
  }
  std::fclose(file);
}

// The number after the key at the start of a line. A limit of "max" is none.
std::optional<uint64_t> number_in(const char* path, std::string_view key) {
  std::optional<uint64_t> number;
  for_each_line(path, [&](std::string_view line) {
    if (!line.starts_with(key)) return;
    const char* digits = line.data() + key.size();
    char* end = nullptr;
    const uint64_t value = std::strtoull(digits, &end, 10);
    if (end != digits) number = value;
  });
  return number;
}

struct Group {
  const Hierarchy& hierarchy;
  std::string_view path;

  std::optional<uint64_t> read(const char* file, std::string_view key = "") const {
    char name[2 * PATH_MAX];
    std::snprintf(name, sizeof name, "%s%.*s/%s", hierarchy.root, static_cast<int>(path.size()),
                  path.data(), file);
    return number_in(name, key);
  }
};

// Calls visit(group, limit) for the process's group and each above it, if it has a limit. A
// container may be told its group's full path, and yet see that group as the root.
template <class Visit>
void for_each_limit(const Visit& visit) {
  for_each_line("/proc/self/cgroup", [&](std::string_view line) {
    // The line is NUMBER:CONTROLLERS:PATH, with no controllers in version 2.
    line.remove_prefix(line.find(':') + 1);
    const std::string_view controllers = line.substr(0, line.find(':'));
    if (!controllers.empty() && controllers.find("memory") == std::string_view::npos) return;
    Group group{controllers.empty() ? kVersion2 : kVersion1, line.substr(line.find(':') + 1)};
    while (true) {
      if (const auto limit = group.read(group.hierarchy.limit)) visit(group, *limit);
      const size_t slash = group.path.rfind('/');
      if (slash == std::string_view::npos) return;
      group.path = group.path.substr(0, slash);
    }
  });
}

}  // namespace

uint64_t available_memory() noexcept {
  constexpr uint64_t kKibibyte = 1024;
  constexpr const char* kMachine = "/proc/meminfo";
  uint64_t available = UINT64_MAX;
  if (const auto unused = number_in(kMachine, "MemAvailable:"))
    available = kKibibyte * (*unused + number_in(kMachine, "SwapFree:").value_or(0));
  for_each_limit([&](const Group& group, uint64_t limit) {
    uint64_t used = group.read(group.hierarchy.usage).value_or(0);
    if (limit - std::min(limit, used) >= available) return;
    for (const char* key : group.hierarchy.cache_keys)
      used -= std::min(used, group.read("memory.stat", key).value_or(0));
    available = std::min(available, limit - std::min(limit, used));
  });
  return available;
}

uint64_t control_group_limit() noexcept {
  uint64_t least = UINT64_MAX;
  for_each_limit([&](const Group& /*group*/, uint64_t limit) { least = std::min(least, limit); });
  return least;
}

}  // namespace bitgb
