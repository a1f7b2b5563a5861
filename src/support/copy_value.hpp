#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace bitgb {

// Copies one value whose size is known only at run time. A user-defined type is mostly a few words
// that its operator has just stored one by one. Loading them the same way spares a call, and the
// stall of a wide load that spans several stores.
inline void copy_value(void* to, const void* from, size_t size) {
  const auto copy_word = [=](size_t at) {
    uint64_t word = 0;
    std::memcpy(&word, static_cast<const std::byte*>(from) + 8 * at, sizeof word);
    std::memcpy(static_cast<std::byte*>(to) + 8 * at, &word, sizeof word);
  };
  if (size % 8 != 0 || size - 8 > 24) {
    std::memmove(to, from, size);
    return;
  }
  copy_word(0);
  if (size > 8) copy_word(1);
  if (size > 16) copy_word(2);
  if (size > 24) copy_word(3);
}

}  // namespace bitgb
