// The built-in monoids on the four machine types. The operator is a run-time value that all lanes
// share, so one kernel for each machine type serves every monoid, and no warp diverges on it.
#pragma once

#include <cstring>
#include <type_traits>

#include "kernels/grid.cuh"

namespace bitgb::gpu {

template <class T>
using BitsOf = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;

template <class To, class From>
__host__ __device__ To same_bits(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  memcpy(&to, &from, sizeof to);
  return to;
}

// Eight bytes that hold the value once or twice.
template <class T>
uint64_t repeated_bits(T value) {
  const uint64_t bits = same_bits<BitsOf<T>>(value);
  return sizeof(T) == 4 ? bits | bits << 32 : bits;
}

// T is float, double, uint32_t or uint64_t. Signed integers wrap as unsigned ones do, and differ
// only in their order.
template <class T>
struct Monoid {
  static constexpr bool kFloating = std::is_floating_point_v<T>;

  Op op;
  bool is_signed;

  // ANY takes the least, so that its result does not depend on the order of warps.
  __device__ T operator()(T x, T y) const {
    switch (op) {
      case Op::Plus: return x + y;
      case Op::Times: return x * y;
      case Op::Any:
      case Op::Min: return is_nan(x) || less(y, x) ? y : x;
      case Op::Max: return is_nan(x) || less(x, y) ? y : x;
      case Op::Lor: return x != 0 || y != 0;
      case Op::Land: return x != 0 && y != 0;
      case Op::Lxor: return (x != 0) != (y != 0);
      case Op::Lxnor: return (x != 0) == (y != 0);
      default: return bitwise(x, y);
    }
  }

  // Exact, unlike the standard's: a sum of -0.0 stays -0.0, and a minimum of NaNs is NaN.
  __host__ __device__ T identity() const {
    constexpr BitsOf<T> kOnes = ~BitsOf<T>{0};  // as a float, a NaN
    switch (op) {
      case Op::Plus: return kFloating ? -T{0} : T{0};
      case Op::Times:
      case Op::Land:
      case Op::Lxnor: return 1;
      case Op::Any:
      case Op::Min: return same_bits<T>(kFloating ? kOnes : kOnes ^ sign_bit());
      case Op::Max: return same_bits<T>(kFloating ? kOnes : sign_bit());
      case Op::Band:
      case Op::Bxnor: return same_bits<T>(kOnes);
      default: return 0;
    }
  }

  __host__ __device__ bool selects() const {
    return op == Op::Any || op == Op::Min || op == Op::Max;
  }
  __host__ __device__ BitsOf<T> sign_bit() const {
    return BitsOf<T>{is_signed} << (8 * sizeof(T) - 1);
  }

  // *target = *target op value, atomically.
  __device__ void deposit(T* target, T value) const {
    if (op == Op::Plus && !flushes(value)) {
      atomic_add(target, value);
    } else if (!selects()) {
      swap_in(target, identity(), value);
    } else if (const T seen = load(target); !equal_bits((*this)(seen, value), seen)) {
      // A minimum only falls, so a value that loses even to a stale one needs no atomic operation.
      select_in(target, seen, value);
    }
  }

 private:
  __device__ static bool equal_bits(T x, T y) {
    return same_bits<BitsOf<T>>(x) == same_bits<BitsOf<T>>(y);
  }

  // By compare-and-swap, starting from a guess at what the target holds.
  __device__ void swap_in(T* target, T guess, T value) const {
    auto* word = reinterpret_cast<BitsOf<T>*>(target);
    auto found = same_bits<BitsOf<T>>(guess);
    for (auto expected = ~found; found != expected;) {
      expected = found;
      const T wanted = (*this)(same_bits<T>(expected), value);
      found = atomic_cas(word, expected, same_bits<BitsOf<T>>(wanted));
    }
  }

  // The hardware has an atomic minimum and maximum of integers, but not of floats.
  __device__ void select_in(T* target, T guess, T value) const {
    if constexpr (kFloating) {
      swap_in(target, guess, value);
    } else if (is_signed) {
      using Signed = std::make_signed_t<T>;
      select_natively(reinterpret_cast<Signed*>(target), static_cast<Signed>(value));
    } else {
      select_natively(target, value);
    }
  }
  template <class Integer>
  __device__ void select_natively(Integer* target, Integer value) const {
    op == Op::Max ? atomic_max(target, value) : atomic_min(target, value);
  }

  __device__ static bool is_nan(T x) {
    if constexpr (kFloating) {
      return isnan(x);
    } else {
      return false;
    }
  }

  __device__ bool less(T x, T y) const {
    if constexpr (kFloating) {
      return x < y;
    } else {
      return (x ^ sign_bit()) < (y ^ sign_bit());
    }
  }

  __device__ T bitwise(T x, T y) const {
    if constexpr (kFloating) {
      return x;  // there are no such operators
    } else {
      if (op == Op::Bor) return x | y;
      if (op == Op::Band) return x & y;
      return op == Op::Bxor ? x ^ y : ~(x ^ y);
    }
  }

  // The hardware's atomic sum of floats takes subnormal numbers for zero. Beside an addend of
  // this size they are lost in rounding anyway, and no sum with it is subnormal.
  __device__ static bool flushes(T value) {
    constexpr float kSafe = 0x1p-100F;
    if constexpr (std::is_same_v<T, float>) {
      return -kSafe < value && value < kSafe;
    } else {
      return false;
    }
  }
};

}  // namespace bitgb::gpu
