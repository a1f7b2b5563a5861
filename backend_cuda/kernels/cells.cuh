// Values whose type is known only at run time, with GraphBLAS's casts and operators. Vector
// kernels wait for memory, not arithmetic, so one kernel interprets every mix of types.
//
// In here a Cell is canonical: an integer is extended to 64 bits by its sign or by zeros, and a
// float has zeros above it.
#pragma once

#include "kernels/monoids.cuh"

namespace bitgb::gpu {

__host__ __device__ inline bool is_signed(Kind kind) {
  return kind == Kind::Int8 || kind == Kind::Int16 || kind == Kind::Int32 || kind == Kind::Int64;
}

__host__ __device__ inline uint32_t bytes_of(Kind kind) {
  if (kind <= Kind::UInt8) return 1;
  if (kind <= Kind::UInt16) return 2;
  return kind <= Kind::UInt32 || kind == Kind::FP32 ? 4 : 8;
}

// Calls visit with a value of the type that a Monoid runs on, for a kind of 32 or 64 bits.
template <class Visit>
auto with_lane_type(Kind kind, Visit visit) {
  if (kind == Kind::FP32) return visit(float{});
  if (kind == Kind::FP64) return visit(double{});
  return bytes_of(kind) == 4 ? visit(uint32_t{}) : visit(uint64_t{});
}

__device__ inline Cell canonical(Cell cell, Kind kind) {
  const uint32_t spare = 64 - 8 * bytes_of(kind);
  const Cell top = cell << spare;
  return is_signed(kind) ? static_cast<Cell>(static_cast<int64_t>(top) >> spare) : top >> spare;
}

// Of an integer kind.
__device__ inline Cell largest(Kind kind) {
  return ~Cell{0} >> (64 - 8 * bytes_of(kind) + (is_signed(kind) ? 1 : 0));
}
__device__ inline Cell least(Kind kind) { return is_signed(kind) ? ~largest(kind) : 0; }

__device__ inline Cell cell_of(float value) { return same_bits<uint32_t>(value); }
__device__ inline Cell cell_of(double value) { return same_bits<Cell>(value); }
__device__ inline float as_float(Cell cell) {
  return same_bits<float>(static_cast<uint32_t>(cell));
}
__device__ inline double as_double(Cell cell) { return same_bits<double>(cell); }

__device__ inline Cell load_cell(const void* array, uint64_t at, Kind kind) {
  switch (bytes_of(kind)) {
    case 1: return canonical(load(static_cast<const uint8_t*>(array) + at), kind);
    case 2: return canonical(load(static_cast<const uint16_t*>(array) + at), kind);
    case 4: return canonical(load(static_cast<const uint32_t*>(array) + at), kind);
    default: return load(static_cast<const uint64_t*>(array) + at);
  }
}

__device__ inline void store_cell(void* array, uint64_t at, Kind kind, Cell cell) {
  switch (bytes_of(kind)) {
    case 1: return store(static_cast<uint8_t*>(array) + at, static_cast<uint8_t>(cell));
    case 2: return store(static_cast<uint16_t*>(array) + at, static_cast<uint16_t>(cell));
    case 4: return store(static_cast<uint32_t*>(array) + at, static_cast<uint32_t>(cell));
    default: return store(static_cast<uint64_t*>(array) + at, cell);
  }
}

// To an integer, NaN gives 0 and a value out of range saturates.
__device__ inline Cell cast_real(double value, Kind to) {
  if (to == Kind::FP64) return cell_of(value);
  if (to == Kind::FP32) return cell_of(static_cast<float>(value));
  if (to == Kind::Bool) return value != 0;
  if (isnan(value)) return 0;
  if (value >= static_cast<double>(largest(to))) return largest(to);
  if (value <= static_cast<double>(static_cast<int64_t>(least(to)))) return least(to);
  return value < 0 ? static_cast<Cell>(static_cast<int64_t>(value)) : static_cast<Cell>(value);
}

template <class Integer>
__device__ Cell cast_integer(Integer value, Kind to) {
  if (to == Kind::FP64) return cell_of(static_cast<double>(value));
  if (to == Kind::FP32) return cell_of(static_cast<float>(value));
  return to == Kind::Bool ? Cell{value != 0} : canonical(static_cast<Cell>(value), to);
}

__device__ inline Cell cast(Cell cell, Kind from, Kind to) {
  if (from == to) return cell;
  if (from == Kind::FP32) return cast_real(as_float(cell), to);
  if (from == Kind::FP64) return cast_real(as_double(cell), to);
  return is_signed(from) ? cast_integer(static_cast<int64_t>(cell), to) : cast_integer(cell, to);
}

template <class Real>
__device__ Cell apply_real(Op op, Real x, Real y) {
  switch (op) {
    case Op::Pair: return cell_of(Real{1});
    case Op::Minus: return cell_of(x - y);
    case Op::Div: return cell_of(x / y);
    case Op::Abs: return cell_of(x) & ~cell_of(-Real{0});
    default: return cell_of(Monoid<Real>{op, false}(x, y));
  }
}

// Never traps: x / 0 is the extreme of x's sign, and the least value over -1 wraps.
__device__ inline Cell divide_integers(Cell x, Cell y, Kind kind) {
  const bool negative = is_signed(kind) && static_cast<int64_t>(x) < 0;
  if (y == 0) return x == 0 ? 0 : negative ? least(kind) : largest(kind);
  if (!is_signed(kind)) return x / y;
  if (y == ~Cell{0}) return 0 - x;
  return static_cast<Cell>(static_cast<int64_t>(x) / static_cast<int64_t>(y));
}

__device__ inline Cell apply_integer(Op op, Cell x, Cell y, Kind kind) {
  switch (op) {
    case Op::Pair: return 1;
    case Op::Minus: return x - y;
    case Op::Div: return divide_integers(x, y, kind);
    case Op::Abs: return is_signed(kind) && static_cast<int64_t>(x) < 0 ? 0 - x : x;
    default: return Monoid<Cell>{op, is_signed(kind)}(x, y);
  }
}

template <class T>
__device__ bool holds(Op relation, T x, T y) {
  switch (relation) {
    case Op::Eq: return x == y;
    case Op::Ne: return x != y;
    case Op::Lt: return x < y;
    case Op::Le: return x <= y;
    case Op::Gt: return x > y;
    default: return x >= y;
  }
}

// Here and below, both operands have the operator's kind.
__device__ inline bool compare(Operator relation, Cell x, Cell y) {
  if (relation.kind == Kind::FP32) return holds(relation.op, as_float(x), as_float(y));
  if (relation.kind == Kind::FP64) return holds(relation.op, as_double(x), as_double(y));
  const Cell sign = Cell{is_signed(relation.kind)} << 63;
  return holds(relation.op, x ^ sign, y ^ sign);
}

__device__ inline Cell apply(Operator f, Cell x, Cell y) {
  if (f.op == Op::First) return x;
  if (f.op == Op::Second) return y;
  if (f.op >= Op::Eq) return cast_integer(Cell{compare(f, x, y)}, f.kind);
  if (f.kind == Kind::FP32) return apply_real(f.op, as_float(x), as_float(y));
  if (f.kind == Kind::FP64) return apply_real(f.op, as_double(x), as_double(y));
  return canonical(apply_integer(f.op, x, y, f.kind), f.kind);
}

// x op x op ... op x, `times` >= 1 times, by doubling.
__device__ inline Cell repeat(Operator monoid, Cell x, uint32_t times) {
  Cell result = x;
  for (uint32_t left = times - 1; left != 0; left /= 2) {
    if (left % 2 != 0) result = apply(monoid, result, x);
    x = apply(monoid, x, x);
  }
  return result;
}

}  // namespace bitgb::gpu
