// The loop shapes of operators.
//
// A common operator gets a loop of its own for each type, which the compiler turns into vector
// code. A rare one is a function of single values, and shares the loop of user operators.
#pragma once

#include "algebra/operators.hpp"
#include "algebra/scalar_ops.hpp"
#include "support/wide_loop.hpp"

// Arrays of a batch are the same or apart, never offset. Without this promise the compiler's own
// overlap test would send every loop that works in place to scalar code.
#ifdef __clang__
#define BITGB_INDEPENDENT_ITERATIONS
#else
#define BITGB_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#endif

namespace bitgb {

// The loops that call Operator::function. The function never sees z share memory with x or y,
// unless one value is larger than kLargestUnaliased bytes.
inline constexpr size_t kLargestUnaliased = 4096;
void call_unary(const UnaryOp& op, void* z, const void* x, size_t n, Coordinates at);
void call_binary(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
                 const BinaryCoordinates* at);
void call_index_binary(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
                       const BinaryCoordinates* at);
void call_index_unary(const IndexUnaryOp& op, void* z, const void* x, const void* y, size_t n,
                      Coordinates at);
// The loops that hand a batch to Operator::compiled, with the same promise.
void run_compiled(const UnaryOp& op, void* z, const void* x, size_t n, Coordinates at);
void run_compiled(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
                  const BinaryCoordinates* at);
void run_compiled(const IndexUnaryOp& op, void* z, const void* x, const void* y, size_t n,
                  Coordinates at);
// *sum = *sum op *term, with less ado than a batch of one.
void add_to(const BinaryOp& op, void* sum, const void* term);
// For a monoid that is not built in. It folds from left to right, in compiled code if there is any.
void fold_one_by_one(const Monoid& monoid, void* z, const void* x, size_t n);

// Loops that depend only on the result's type.
void copy_operand(const Operator& op, void* z, const void* operand, size_t n);
void fill_with_one(const Operator& op, void* z, size_t n);
void write_positions(const Operator& op, void* z, const Index* indices, size_t n);

template <class T>
T load(const void* values, size_t at = 0) {
  return static_cast<T>(static_cast<const Stored<T>*>(values)[at]);
}

template <class T>
void store(void* values, size_t at, T value) {
  static_cast<Stored<T>*>(values)[at] = value;
}

// Calls step(k) for each k below n, in vector code as wide as the machine has.
template <class Step>
void for_each_index(size_t n, Step step) {
  run_wide(n, [=] {
    BITGB_INDEPENDENT_ITERATIONS
    for (size_t k = 0; k < n; ++k) step(k);
  });
}

// The type whose loop serves Formula on T.
template <class Formula, class T>
using LoopType =
    std::conditional_t<std::is_base_of_v<scalar::SignBlind, Formula>, WithoutSign<T>, T>;

}  // namespace bitgb
