// The built-in monoids and their folds.
#include <algorithm>

#include "GraphBLAS.h"
#include "algebra/builtin.hpp"
#include "algebra/loops.hpp"

namespace bitgb::builtin {
namespace {

// Values between two looks at the terminal value.
constexpr size_t kTerminalStride = 1024;
// Four vector registers of partial results hide the latency of a floating-point operation.
constexpr size_t kLaneBytes = 128;

template <class Op, class T>
T fold_in_order(T sum, const void* x, size_t begin, size_t end) {
  for (size_t k = begin; k < end; ++k) sum = Op{}(sum, load<T>(x, k));
  return sum;
}

// The compiler regroups integer operations by itself, but not floating-point ones.
template <class Op, class T>
T fold_in_lanes(T sum, const void* x, size_t n) {
  constexpr size_t kLanes = kLaneBytes / sizeof(T);
  if (n < 2 * kLanes) return fold_in_order<Op>(sum, x, 0, n);
  T lanes[kLanes];
  std::copy_n(static_cast<const T*>(x), kLanes, lanes);
  size_t k = kLanes;
  for (; k + kLanes <= n; k += kLanes) {
#pragma omp simd
    for (size_t lane = 0; lane < kLanes; ++lane) {
      lanes[lane] = Op{}(lanes[lane], load<T>(x, k + lane));
    }
  }
  return fold_in_order<Op>(fold_in_order<Op>(sum, lanes, 0, kLanes), x, k, n);
}

// A count of the true values decides each boolean monoid, and vectorises where they would not.
template <class Op>
bool fold_booleans(bool sum, const void* x, size_t begin, size_t end) {
  uint16_t trues = 0;
  for (size_t k = begin; k < end; ++k) trues += load<bool>(x, k);
  for (const bool value : {true, false}) {
    const size_t count = value ? trues : end - begin - trues;
    if (count != 0) sum = Op{}(sum, count % 2 == 1 ? value : Op{}(value, value));
  }
  return sum;
}

template <class Op, class T>
T folded(T sum, const void* x, size_t n) {
  if constexpr (std::is_integral_v<T>) {
    for (size_t begin = 0; begin < n; begin += kTerminalStride) {
      const size_t end = std::min(n, begin + kTerminalStride);
      if constexpr (kIsBool<T>) {
        sum = fold_booleans<Op>(sum, x, begin, end);
      } else {
        sum = fold_in_order<Op>(sum, x, begin, end);
      }
      if (Op::template kHasTerminal<T> && sum == Op::template terminal<T>()) break;
    }
  } else if constexpr (kIsFloat<T>) {
    sum = fold_in_lanes<Op>(sum, x, n);
  } else {
    sum = fold_in_order<Op>(sum, x, 0, n);
  }
  return sum;
}

template <class Op, class T>
void fold(const Monoid& /*monoid*/, void* z, const void* x, size_t n) {
  store(z, 0, run_wide(n, [=] { return folded<Op>(load<T>(z), x, n); }));
}

// Takes a value of x, since z may be only the identity.
void fold_any(const Monoid& monoid, void* z, const void* x, size_t n) {
  if (n != 0) copy_operand(*monoid.op, z, x, 1);
}

template <class Op, class T>
constexpr T kIdentity = Op::template identity<T>();
template <class Op, class T>
constexpr T kTerminal = Op::template terminal<T>();

using ANY = scalar::Any;
using MIN = scalar::Min;
using MAX = scalar::Max;
using PLUS = scalar::Plus;
using TIMES = scalar::Times;
using LOR = scalar::Lor;
using LAND = scalar::Land;
using LXOR = scalar::Lxor;
using EQ = scalar::Lxnor;
using BOR = scalar::Bor;
using BAND = scalar::Band;
using BXOR = scalar::Bxor;
using BXNOR = scalar::Bxnor;

template <class Op, class T>
constexpr Monoid monoid_of(Binary name) {
  Monoid monoid{
      {ObjectKind::Monoid}, &kBinaryOps.at(name, kCodeOf<T>), &kIdentity<Op, T>, nullptr, fold_any};
  if constexpr (Op::template kHasTerminal<T>) monoid.terminal = &kTerminal<Op, T>;
  if constexpr (!std::is_same_v<Op, ANY>) monoid.fold_loop = fold<Op, LoopType<Op, T>>;
  return monoid;
}

constexpr Table<Add, Monoid> monoid_table() {
  Table<Add, Monoid> table;
#define BITGB_DEFINE(symbol, TYPE, ctype, OP) \
  table.define(#symbol, Add::OP, kCodeOf<TYPE>, monoid_of<OP, TYPE>(Binary::OP));
  BitGB_MONOIDS(BITGB_DEFINE);
  return table;
}

}  // namespace

constinit const Table<Add, Monoid> kMonoids = monoid_table();

}  // namespace bitgb::builtin
