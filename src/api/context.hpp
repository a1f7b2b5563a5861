// The object behind a GxB_Context: limits for the threads that engage it.
#pragma once

#include "api/property.hpp"
#include "support/parallel.hpp"

namespace bitgb {

struct Context : Object {
  ThreadLimits own_limits{};  // unused by GxB_CONTEXT_WORLD

  ThreadLimits& limits() { return predefined ? world_thread_limits() : own_limits; }
  const ThreadLimits& limits() const { return predefined ? world_thread_limits() : own_limits; }
};

BITGB_HANDLE(GxB_Context, Context, Context)

// The fields that GrB_GLOBAL shares with contexts. `owner` is for the error text.
Property get_limit(const ThreadLimits& limits, int field, const char* owner);
void set_limit(ThreadLimits& limits, int field, const Argument& value, const char* owner);

// Gives the world its default limits.
void reset_thread_limits() noexcept;

}  // namespace bitgb
