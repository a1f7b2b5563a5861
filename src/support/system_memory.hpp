// How much memory Linux would let this process fill: the lesser of what the machine has and what
// each of its control groups allows (cgroup v1 or v2, mounted at /sys/fs/cgroup).
//
// It needs nothing else of the library, since the bitgb tool compiles it too.
#pragma once

#include <cstdint>

namespace bitgb {

// What is not in use now, or is cache that the kernel would give up. UINT64_MAX if nothing says.
uint64_t available_memory() noexcept;

// The least limit of a control group, or UINT64_MAX.
uint64_t control_group_limit() noexcept;

}  // namespace bitgb
