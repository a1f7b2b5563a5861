#include "storage/values.hpp"

#include <cstdint>

#include "support/bits.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

template <class Unit>
void fill_units(void* to, const void* value, size_t n) {
  Unit unit;
  std::memcpy(&unit, value, sizeof unit);
  run_wide(n, [=] {
    for (size_t k = 0; k < n; ++k) std::memcpy(static_cast<Unit*>(to) + k, &unit, sizeof unit);
  });
}

template <class I, class Mover>
void gather_with(Mover move, void* to, const void* from, const I* positions, size_t n) {
  // Fewer instructions for each load keep more cache misses in flight.
#pragma GCC unroll 8
  for (size_t k = 0; k < n; ++k) move(to, k, from, positions[k]);
}

// Loads are what a gather waits for, so one takes two positions. That beats AVX2's own gather.
template <size_t Size>
requires(Size != 0) void gather_with(ValueMover<Size> move, void* to, const void* from,
                                     const uint32_t* positions, size_t n) {
  constexpr size_t kStep = 8;
  using Item = UnsignedOfSize<Size>;
  size_t k = 0;
  for (; k + kStep <= n; k += kStep) {
    Item items[kStep];
    for (size_t at = 0; at < kStep; at += 2) {
      uint64_t two = 0;
      std::memcpy(&two, positions + k + at, sizeof two);
      move(items, at, from, static_cast<uint32_t>(two));
      move(items, at + 1, from, two >> 32);
    }
    std::memcpy(static_cast<Item*>(to) + k, items, sizeof items);
  }
  for (; k < n; ++k) move(to, k, from, positions[k]);
}

template <class I, class Mover>
void scatter_with(Mover move, void* to, const void* from, const I* positions, size_t n) {
#pragma GCC unroll 4
  for (size_t k = 0; k < n; ++k) move(to, positions[k], from, k);
}

// These loops are few, and can afford a copy for 16-bit values too.
template <class Visit>
void with_any_mover(size_t size, const Visit& visit) {
  return size == 2 ? visit(ValueMover<2>{size}) : with_value_mover(size, visit);
}

template <class I>
void gather(void* to, const void* from, const I* positions, size_t n, size_t size) {
  with_any_mover(size, [=](auto move) { gather_with(move, to, from, positions, n); });
}

template <class I>
void scatter(void* to, const void* from, const I* positions, size_t n, size_t size) {
  with_any_mover(size, [=](auto move) { scatter_with(move, to, from, positions, n); });
}

}  // namespace

void fill_values(void* to, const void* value, size_t n, size_t size) {
  if (n == 0) return;
  switch (size) {
    case 1: return fill_units<uint8_t>(to, value, n);
    case 2: return fill_units<uint16_t>(to, value, n);
    case 4: return fill_units<uint32_t>(to, value, n);
    case 8: return fill_units<uint64_t>(to, value, n);
    default:
      for (size_t k = 0; k < n; ++k)
        copy_value(static_cast<std::byte*>(to) + k * size, value, size);
  }
}

void gather_values(void* to, const void* from, const uint32_t* positions, size_t n, size_t size) {
  gather(to, from, positions, n, size);
}
void gather_values(void* to, const void* from, const uint64_t* positions, size_t n, size_t size) {
  gather(to, from, positions, n, size);
}
void scatter_values(void* to, const void* from, const uint32_t* positions, size_t n, size_t size) {
  scatter(to, from, positions, n, size);
}
void scatter_values(void* to, const void* from, const uint64_t* positions, size_t n, size_t size) {
  scatter(to, from, positions, n, size);
}

}  // namespace bitgb
