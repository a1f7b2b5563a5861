#include "api/client_version.hpp"

#include <link.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <span>
#include <string_view>

#include "GraphBLAS.h"

namespace bitgb {
namespace {

constexpr int kOwnVersion = GxB_IMPLEMENTATION_MAJOR;

// Answers already found, by the page of the calling code: its address plus the version plus one.
constexpr uintptr_t kPageBytes = 4096;
constexpr size_t kMostProbes = 8;
std::array<std::atomic<uintptr_t>, 256> known_pages{};

// Of a name such as "libgraphblas.so.9", or a wheel's "libgraphblas-d7d22dd7.so.9.4.5".
std::optional<int> version_in(std::string_view name) {
  name.remove_prefix(name.rfind('/') + 1);
  const size_t suffix = name.find(".so.");
  if (suffix == std::string_view::npos ||
      !(name.starts_with("libgraphblas.") || name.starts_with("libgraphblas-"))) {
    return std::nullopt;
  }
  const long major = std::strtol(name.data() + suffix + std::strlen(".so."), nullptr, 10);
  return major >= 1 && major < 100 ? std::optional(static_cast<int>(major)) : std::nullopt;
}

std::span<const ElfW(Phdr)> segments_of(const dl_phdr_info& module) {
  return {module.dlpi_phdr, module.dlpi_phnum};
}

bool contains(const dl_phdr_info& module, const void* address) {
  for (const ElfW(Phdr) & segment : segments_of(module)) {
    const uintptr_t offset =
        reinterpret_cast<uintptr_t>(address) - module.dlpi_addr - segment.p_vaddr;
    if (segment.p_type == PT_LOAD && offset < segment.p_memsz) return true;
  }
  return false;
}

// NOLINTBEGIN(performance-no-int-to-ptr): ELF gives addresses as integers
std::optional<int> version_needed_by(const dl_phdr_info& module) {
  for (const ElfW(Phdr) & segment : segments_of(module)) {
    if (segment.p_type != PT_DYNAMIC) continue;
    const auto* first = reinterpret_cast<const ElfW(Dyn)*>(module.dlpi_addr + segment.p_vaddr);
    uintptr_t strings = 0;
    for (const ElfW(Dyn)* entry = first; entry->d_tag != DT_NULL; ++entry) {
      if (entry->d_tag == DT_STRTAB) strings = entry->d_un.d_ptr;
    }
    // Some loaders relocate this entry, and some leave it relative to the module.
    if (strings < module.dlpi_addr) strings += module.dlpi_addr;
    for (const ElfW(Dyn)* entry = first; entry->d_tag != DT_NULL; ++entry) {
      if (entry->d_tag != DT_NEEDED) continue;
      const auto* name = reinterpret_cast<const char*>(strings + entry->d_un.d_val);
      if (const std::optional<int> version = version_in(name)) return version;
    }
  }
  return std::nullopt;
}
// NOLINTEND(performance-no-int-to-ptr)

int search_modules(const void* address) {
  struct Search {
    const void* address;
    std::optional<int> version;
  } search{address, std::nullopt};
  const auto visit = [](dl_phdr_info* module, size_t /*size*/, void* context) {
    Search& found = *static_cast<Search*>(context);
    const bool is_caller = contains(*module, found.address);
    // A module that holds this library too was linked to the static one.
    const std::optional<int> version =
        is_caller && contains(*module, &known_pages) ? kOwnVersion : version_needed_by(*module);
    if (!version) return 0;
    const bool agrees = is_caller || found.version.value_or(*version) == *version;
    found.version = agrees ? *version : kAmbiguousVersion;
    return is_caller ? 1 : 0;  // 1 ends the search
  };
  dl_iterate_phdr(visit, &search);
  return search.version.value_or(kOwnVersion);
}

}  // namespace

int client_version(const void* return_address) noexcept {
  const uintptr_t page = reinterpret_cast<uintptr_t>(return_address) / kPageBytes;
  for (size_t probe = 0; probe < kMostProbes; ++probe) {
    std::atomic<uintptr_t>& slot = known_pages[(page + probe) % known_pages.size()];
    const uintptr_t known = slot.load(std::memory_order_relaxed);
    if (known / kPageBytes == page) return static_cast<int>(known % kPageBytes) - 1;
    if (known != 0) continue;
    const int version = search_modules(return_address);
    slot.store(page * kPageBytes + version + 1, std::memory_order_relaxed);
    return version;
  }
  return search_modules(return_address);
}

void forget_client_versions() noexcept {
  for (std::atomic<uintptr_t>& slot : known_pages) slot.store(0, std::memory_order_relaxed);
}

}  // namespace bitgb
