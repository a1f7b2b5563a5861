// Moving values of any size between arrays. Serial: callers split the work.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "support/copy_value.hpp"
#include "support/error.hpp"

namespace bitgb {

// Copies values whose size is a constant, or the run-time one where Size is 0.
template <size_t Size>
struct ValueMover {
  size_t run_time_size;

  size_t size() const { return Size != 0 ? Size : run_time_size; }
  void operator()(void* to, Index at, const void* from, Index position) const {
    std::byte* target = static_cast<std::byte*>(to) + at * size();
    const std::byte* source = static_cast<const std::byte*>(from) + position * size();
    if constexpr (Size != 0) {
      std::memcpy(target, source, Size);
    } else {
      copy_value(target, source, run_time_size);
    }
  }
};

// Stands in for a ValueMover where only the pattern is wanted.
struct NoValues {
  static constexpr size_t size() { return 0; }
  void operator()(void* /*to*/, Index /*at*/, const void* /*from*/, Index /*position*/) const {}
};

// Writes whole blocks while there is room, so that a short row costs no mispredicted loop.
inline void fill_run(Index* out, Index count, Index room, Index value) {
  constexpr Index kBlock = 8;
  if (count + kBlock > room) {
    std::fill_n(out, count, value);
    return;
  }
  Index at = 0;
  do {
    std::fill_n(out + at, kBlock, value);
    at += kBlock;
  } while (at < count);
}

// Calls visit with a ValueMover; the common sizes compile to plain loads and stores.
template <class Visit>
decltype(auto) with_value_mover(size_t size, Visit&& visit) {
  switch (size) {
    case 1: return visit(ValueMover<1>{size});
    case 4: return visit(ValueMover<4>{size});
    case 8: return visit(ValueMover<8>{size});
    default: return visit(ValueMover<0>{size});
  }
}

// to[k] = *value
void fill_values(void* to, const void* value, size_t n, size_t size);
// to[k] = from[positions[k]]
void gather_values(void* to, const void* from, const uint32_t* positions, size_t n, size_t size);
void gather_values(void* to, const void* from, const uint64_t* positions, size_t n, size_t size);
// to[positions[k]] = from[k], in order
void scatter_values(void* to, const void* from, const uint32_t* positions, size_t n, size_t size);
void scatter_values(void* to, const void* from, const uint64_t* positions, size_t n, size_t size);

}  // namespace bitgb
