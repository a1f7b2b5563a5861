#include "algebra/loops.hpp"

#include <algorithm>
#include <cstring>

#include "support/copy_value.hpp"

namespace bitgb {
namespace {

// Calls run(k, z[k], x[k], y[k]) for each k. An operand that is z is read from a copy, since a
// user's function may write part of its result before it has read its operands.
template <class Run>
void for_each_value(const Operator& op, void* z, const void* x, const void* y, size_t n, Run run) {
  const size_t z_size = op.z_type->size;
  const size_t x_size = x != nullptr ? op.x_type->size : 0;
  const size_t y_size = y != nullptr ? op.y_type->size : 0;
  const bool copies = (z == x || z == y) && op.is_user() && z_size <= kLargestUnaliased;
  const size_t stride = copies ? kLargestUnaliased / z_size : n;
  alignas(std::max_align_t) std::byte copy[kLargestUnaliased];
  for (size_t first = 0; first < n; first += stride) {
    const size_t count = std::min(stride, n - first);
    auto* zs = static_cast<std::byte*>(z) + first * z_size;
    if (copies) std::memcpy(copy, zs, count * z_size);
    const auto* xs = copies && z == x ? copy : static_cast<const std::byte*>(x) + first * x_size;
    const auto* ys = copies && z == y ? copy : static_cast<const std::byte*>(y) + first * y_size;
    for (size_t k = 0; k < count; ++k) {
      run(first + k, zs + k * z_size, xs + k * x_size, ys + k * y_size);
    }
  }
}

template <class T>
void write_offset_indices(T* z, const Index* indices, Index offset, size_t n) {
  BITGB_INDEPENDENT_ITERATIONS
  for (size_t k = 0; k < n; ++k) z[k] = static_cast<T>(indices[k] + offset);
}

}  // namespace

void call_unary(const UnaryOp& op, void* z, const void* x, size_t n, Coordinates /*at*/) {
  for_each_value(
      op, z, x, nullptr, n,
      [call = op.function.unary](size_t, void* zk, const void* xk, const void*) { call(zk, xk); });
}

void call_binary(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
                 const BinaryCoordinates* /*at*/) {
  for_each_value(op, z, x, y, n,
                 [call = op.function.binary](size_t, void* zk, const void* xk, const void* yk) {
                   call(zk, xk, yk);
                 });
}

void call_index_binary(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
                       const BinaryCoordinates* at) {
  for_each_value(op, z, x, y, n, [&](size_t k, void* zk, const void* xk, const void* yk) {
    op.function.index_binary(zk, xk, at->x.rows[k], at->x.cols[k], yk, at->y.rows[k], at->y.cols[k],
                             op.theta);
  });
}

void call_index_unary(const IndexUnaryOp& op, void* z, const void* x, const void* y, size_t n,
                      Coordinates at) {
  for_each_value(op, z, x, nullptr, n, [&](size_t k, void* zk, const void* xk, const void*) {
    op.function.index_unary(zk, xk, at.rows[k], at.cols[k], y);
  });
}

void run_compiled(const UnaryOp& op, void* z, const void* x, size_t n, Coordinates /*at*/) {
  op.compiled.loop(z, x, nullptr, n, nullptr, nullptr);
}

void run_compiled(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
                  const BinaryCoordinates* at) {
  if (!op.reads_indices) return op.compiled.loop(z, x, y, n, nullptr, nullptr);
  const Index* indices[]{at->x.rows, at->x.cols, at->y.rows, at->y.cols};
  op.compiled.loop(z, x, y, n, indices, op.theta);
}

void run_compiled(const IndexUnaryOp& op, void* z, const void* x, const void* y, size_t n,
                  Coordinates at) {
  const Index* indices[]{at.rows, at.cols};
  op.compiled.loop(z, x, nullptr, n, indices, y);
}

void add_to(const BinaryOp& op, void* sum, const void* term) {
  const size_t size = op.z_type->size;
  alignas(std::max_align_t) std::byte copy[256];
  if (op.loop != call_binary || size > sizeof copy) return op(sum, sum, term, 1);
  copy_value(copy, sum, size);
  op.function.binary(sum, copy, term);
}

void fold_one_by_one(const Monoid& monoid, void* z, const void* x, size_t n) {
  if (const auto fold = monoid.op->compiled.fold) return fold(z, x, n, monoid.terminal);
  const size_t size = monoid.type().size;
  for (size_t k = 0; k < n; ++k) {
    if (monoid.terminal != nullptr && std::memcmp(z, monoid.terminal, size) == 0) return;
    add_to(*monoid.op, z, static_cast<const std::byte*>(x) + k * size);
  }
}

void copy_operand(const Operator& op, void* z, const void* operand, size_t n) {
  if (z != operand && n != 0) std::memcpy(z, operand, n * op.z_type->size);
}

void fill_with_one(const Operator& op, void* z, size_t n) {
  with_value_type(op.z_type->code, [&]<class T>(T) {
    std::fill_n(static_cast<WithoutSign<T>*>(z), n, convert<WithoutSign<T>>(1));
  });
}

void write_positions(const Operator& op, void* z, const Index* indices, size_t n) {
  if (op.z_type->code == TypeCode::Int32) {
    write_offset_indices(static_cast<uint32_t*>(z), indices, op.offset, n);
  } else {
    write_offset_indices(static_cast<uint64_t*>(z), indices, op.offset, n);
  }
}

}  // namespace bitgb
