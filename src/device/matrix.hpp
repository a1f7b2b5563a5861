// Matrices on the device. A pattern is uploaded as the tiles that the host has, or as CSR that is
// packed there and then dropped. Each form is a view of the pattern, and goes with it.
#pragma once

#include "device/history.hpp"
#include "device/residency.hpp"
#include "storage/b2sr/b2sr.hpp"
#include "storage/content.hpp"

namespace bitgb::gpu {

// A sparse pattern or its transpose.
struct Oriented {
  // The matrix by row.
  static Oriented rows_of(const Content& matrix);
  Oriented flipped() const { return {pattern, !transposed}; }

  PatternRef pattern;
  bool transposed = false;
};

// Whether the device can hold it: 32-bit indices, and dimensions that do not dwarf the entries.
bool fits_device(const Pattern& pattern);

// Size 1 is CSR.
Shared<Tiles> fetch_tiles(const DeviceRef& device, const Oriented& matrix, unsigned size);
Shared<Schedule> fetch_schedule(const DeviceRef& device, const Oriented& matrix, unsigned size);

// A matrix with entries, as it is held, with its values cast to a real type.
struct ValuedMatrix {
  Csr csr() const { return {pattern->raw, kind, values->raw}; }

  Shared<Tiles> pattern;
  Block values;
  Kind kind = Kind::FP32;
  bool finite = true;  // no value is NaN or infinite
};
ValuedMatrix fetch_valued(const DeviceRef& device, const Content& matrix, const Type& type);

// Lets one thread at a time read and change a history, and gives it as it then is.
History edit_history(const Pattern& pattern, ProductKind kind, FunctionRef<void(History&)> edit);

PatternRef download_pattern(const Device& device, const Tiles& tiles, Index entries);

}  // namespace bitgb::gpu
