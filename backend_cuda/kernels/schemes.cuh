// What becomes of the bits where a tile meets the vector: the paper's three BMV schemes. Pull and
// push kernels are written once over these.
//
//   start()                    the sum of no terms
//   fold(sum, place, bits)     takes in the terms at place.first + b, for each set bit b of a row
//   merge(x, y)                adds two partial sums
//   put(index, sum)            writes a whole result
//   deposit(index, sum)        adds a partial result to the output, atomically
//   stops_early()              whether one term settles an entry
#pragma once

#include "kernels/cells.cuh"
#include "kernels/tiles.cuh"

namespace bitgb::gpu {

// A tile, and the first entry of x that it meets.
struct Place {
  uint32_t tile;
  uint32_t first;
};

struct BinBinBin {
  struct Value {};
  __host__ __device__ static Value start() { return {}; }
  __device__ static Value fold(Value sum, Place /*place*/, uint32_t /*bits*/) { return sum; }
  __device__ static Value merge(Value x, Value /*y*/) { return x; }
  __device__ static void put(uint32_t /*index*/, Value /*sum*/) {}
  __device__ static void deposit(uint32_t /*index*/, Value /*sum*/) {}
  __device__ static bool stops_early() { return true; }
};

struct BinBinFull {
  using Value = uint32_t;
  uint32_t* counts;

  __host__ __device__ static Value start() { return 0; }
  __device__ static Value fold(Value sum, Place /*place*/, uint32_t bits) {
    return sum + __popc(bits);
  }
  __device__ static Value merge(Value x, Value y) { return x + y; }
  __device__ void put(uint32_t index, Value sum) const { store(counts + index, sum); }
  __device__ void deposit(uint32_t index, Value sum) const { atomic_add(counts + index, sum); }
  __device__ static bool stops_early() { return false; }
};

// For any monoid, one set bit after another.
template <class T>
struct BinFullFull {
  using Value = T;
  Monoid<T> monoid;
  const T* terms;  // null if term k is the index k + offset, as for BFS parents
  uint32_t offset;
  T* results;

  __host__ __device__ T start() const { return monoid.identity(); }
  __device__ T fold(T sum, Place place, uint32_t bits) const {
    for (; bits != 0; bits = stops_early() ? 0 : bits & (bits - 1)) {
      const uint32_t at = place.first + lowest_bit(bits);
      sum = monoid(sum, terms != nullptr ? load(terms + at) : static_cast<T>(at + offset));
    }
    return sum;
  }
  __device__ T merge(T x, T y) const { return monoid(x, y); }
  __device__ void put(uint32_t index, T sum) const { store(results + index, sum); }
  __device__ void deposit(uint32_t index, T sum) const { monoid.deposit(results + index, sum); }
  __device__ bool stops_early() const { return monoid.op == Op::Any; }
};

// For CSR with values, where a tile is an entry. The multiply is interpreted, as in cells.cuh.
template <class T>
struct Valued : BinFullFull<T> {
  Weights weights;
  const void* x;
  Kind kind;  // of T

  __device__ T fold(T sum, Place place, uint32_t bits) const {
    if (bits == 0) return sum;
    const Operator multiply = weights.multiply;
    const Cell weight = load_cell(weights.values, place.tile, multiply.kind);
    const Cell factor = load_cell(x, place.first, multiply.kind);
    const bool first = weights.matrix_first;
    const Cell term = apply(multiply, first ? weight : factor, first ? factor : weight);
    return this->monoid(sum, same_bits<T>(static_cast<BitsOf<T>>(cast(term, multiply.kind, kind))));
  }
};

// The first pass of a sparse push, which gives the identity to just the entries that it reaches.
struct Reset : BinBinBin {
  void* results;
  Kind kind;
  Cell identity;

  __device__ void deposit(uint32_t index, Value /*sum*/) const {
    store_cell(results, index, kind, identity);
  }
};

// The two forms of bin-full-full below serve the common monoids in a pull. They have no loop over
// set bits: a lane loads all the terms that meet a slab at once, and each bit selects its term or
// the identity, so a NaN under a clear bit cannot leak in. They add one member to a scheme:
//
//   encode(term)               the term in the form that merge takes

// PLUS, of an array of terms.
template <class T>
struct BinFullSum {
  using Value = T;
  BinFullFull<T> general;

  __device__ static T start() { return Monoid<T>{Op::Plus, false}.identity(); }
  __device__ static T encode(T term) { return term; }
  __device__ static T merge(T x, T y) { return x + y; }
  __device__ void put(uint32_t index, T sum) const { general.put(index, sum); }
  __device__ void deposit(uint32_t index, T sum) const {
    Monoid<T>{Op::Plus, false}.deposit(general.results + index, sum);
  }
  __device__ static bool stops_early() { return false; }
};

// MIN, MAX and ANY, of an array of terms. Flipping bits turns each into the minimum of floats or of
// unsigned integers: the sign bit reverses the order of floats, and all bits that of integers.
template <class T>
struct BinFullLeast {
  using Value = T;
  BinFullFull<T> general;
  BitsOf<T> flip;

  explicit BinFullLeast(const BinFullFull<T>& scheme) : general(scheme) {
    constexpr BitsOf<T> kReversal = ~BitsOf<T>{0} << (Monoid<T>::kFloating ? 8 * sizeof(T) - 1 : 0);
    flip = scheme.monoid.sign_bit() ^ (scheme.monoid.op == Op::Max ? kReversal : 0);
  }

  __device__ static T start() { return Monoid<T>{Op::Min, false}.identity(); }
  __device__ T encode(T term) const { return same_bits<T>(same_bits<BitsOf<T>>(term) ^ flip); }
  __device__ static T merge(T x, T y) {
    if constexpr (Monoid<T>::kFloating) {
      return fmin(x, y);
    } else {
      return smaller(x, y);
    }
  }
  __device__ void put(uint32_t index, T sum) const { general.put(index, encode(sum)); }
  __device__ void deposit(uint32_t index, T sum) const { general.deposit(index, encode(sum)); }
  __device__ bool stops_early() const { return general.stops_early(); }
};

// Aligned, so that they are loaded 16 bytes at a time.
template <class T, uint32_t N>
struct alignas(16) Terms {
  T at[N];
};

// Takes in the terms under a slab, with a sum for each of its rows.
template <uint32_t E, class Scheme>
__device__ void fold_slab(const Scheme& scheme, typename Scheme::Value* sums, Place place,
                          uint32_t slab) {
  using Value = typename Scheme::Value;
  constexpr uint32_t kRows = Slab<E>::kRows;
  if constexpr (!requires { scheme.general; }) {
    BITGB_UNROLL
    for (uint32_t r = 0; r < kRows; ++r) {
      sums[r] = scheme.fold(sums[r], place, slab >> r * E & low_bits(E));
    }
  } else if constexpr (E == 1) {
    // Without a branch, so that the loads of several entries overlap.
    const Value term = scheme.encode(load(scheme.general.terms + place.first));
    sums[0] = scheme.merge(sums[0], slab != 0 ? term : scheme.start());
  } else if (slab != 0) {
    const auto terms =
        load(reinterpret_cast<const Terms<Value, E>*>(scheme.general.terms + place.first));
    BITGB_UNROLL
    for (uint32_t c = 0; c < E; ++c) {
      const Value term = scheme.encode(terms.at[c]);
      BITGB_UNROLL
      for (uint32_t r = 0; r < kRows; ++r) {
        sums[r] = scheme.merge(sums[r], (slab & 1U << (r * E + c)) != 0 ? term : scheme.start());
      }
    }
  }
}

// The bit vectors of a product.
struct Bitmaps {
  const uint32_t* x;     // null if x is full
  const uint32_t* mask;  // null if there is none
  uint32_t complement;   // all ones or all zeros
  uint32_t* y;
  Census* census;  // null if y's entries are not counted

  template <uint32_t E>
  __device__ uint32_t x_segment(uint32_t segment) const {
    return x != nullptr ? load_segment<E>(x, segment) : low_bits(E);
  }
  // The entries of y in that segment that the mask allows.
  template <uint32_t E>
  __device__ uint32_t allowed(uint32_t segment) const {
    return (mask != nullptr ? load_segment<E>(mask, segment) ^ complement : kAllLanes) &
           low_bits(E);
  }
};

}  // namespace bitgb::gpu
