// The emulated device's counters and state of health, and the failures that tests inject.
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <optional>

#include "emulator/machine.hpp"
#include "platform.hpp"

namespace emulator {

Counters totals;
Defect defect = Defect::None;

namespace {

using bitgb::gpu::Status;
using bitgb::gpu::stop;

struct Injection {
  Event event;
  uint64_t spared;
  Lasting lasting;
};

std::optional<Injection> injection;
bool struck = false;
char lasting_fault[160] = "";

uint64_t& total_of(Event event) {
  if (event == Event::Allocation) return totals.allocations;
  return event == Event::Copy ? totals.copies : totals.launches;
}

}  // namespace

Counters counters() { return totals; }
void set_defect(Defect new_defect) { defect = new_defect; }
bool injection_struck() { return struck; }

void inject(Event event, uint64_t spared, Lasting lasting) {
  injection = {event, spared, lasting};
  struck = false;
}

void repair() {
  injection.reset();
  lasting_fault[0] = '\0';
  defect = Defect::None;
  limit_memory(SIZE_MAX);
}

void misuse(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(lasting_fault, sizeof lasting_fault, format, arguments);
  va_end(arguments);
  stop(Status::Fault, "%s", lasting_fault);
}

void require_health() {
  require_context();
  if (lasting_fault[0] != '\0') stop(Status::Fault, "%s", lasting_fault);
}

void record(Event event) {
  ++total_of(event);
  require_health();
  if (!injection || injection->event != event) return;
  if (injection->spared != 0) {
    --injection->spared;
    return;
  }
  struck = true;
  const Lasting lasting = injection->lasting;
  if (event == Event::Allocation) {
    if (lasting == Lasting::No) injection.reset();
    stop(Status::NoMemory, "an injected lack of memory");
  }
  injection.reset();
  if (lasting == Lasting::Yes) misuse("an injected fault that lasts");
  stop(Status::Fault, "an injected fault");
}

void fill_with_garbage(void* host, size_t bytes) {
  static uint64_t state = 1;
  for (size_t at = 0; at < bytes; at += sizeof state) {
    state = state * 6364136223846793005 + 1442695040888963407;
    auto* place = static_cast<std::byte*>(host) + at;
    if (bytes - at >= sizeof state) {
      std::memcpy(place, &state, sizeof state);
    } else {
      std::memcpy(place, &state, bytes - at);
    }
  }
}

}  // namespace emulator
