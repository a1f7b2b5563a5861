// The built-in index-unary operators: a formula for each name, and the table made from them.
#include "GraphBLAS.h"
#include "algebra/builtin.hpp"
#include "algebra/loops.hpp"

namespace bitgb::builtin {
namespace {

// z = x compared with y.
template <class Compare>
struct OnValue {
  Opcode opcode;

  template <class T>
  static void loop(const IndexUnaryOp& /*op*/, void* z, const void* x, const void* y, size_t n,
                   Coordinates /*at*/) {
    const T bound = load<T>(y);
    for_each_index(n, [=](size_t k) { store(z, k, Compare{}(load<T>(x, k), bound)); });
  }

  template <class T>
  constexpr void complete(IndexUnaryOp& op) const {
    op.z_type = &builtin_type(TypeCode::Bool);
    op.x_type = op.y_type;
    op.loop = &OnValue::loop<LoopType<Compare, T>>;
  }
};

// z = (RowWeight * row + ColWeight * col) combined with y. Indices are below 2^60, so the sum is
// exact, and a comparison is right for any y.
template <int RowWeight, int ColWeight, class Combine>
struct OnIndices {
  Opcode opcode = Opcode::Other;

  template <class T>
  static void loop(const IndexUnaryOp& /*op*/, void* z, const void* /*x*/, const void* y, size_t n,
                   Coordinates at) {
    const T bound = load<T>(y);
    for_each_index(n, [=](size_t k) {
      int64_t sum = 0;
      if constexpr (RowWeight != 0) sum += RowWeight * static_cast<int64_t>(at.rows[k]);
      if constexpr (ColWeight != 0) sum += ColWeight * static_cast<int64_t>(at.cols[k]);
      store(z, k, Combine{}(static_cast<T>(sum), bound));
    });
  }

  template <class T>
  constexpr void complete(IndexUnaryOp& op) const {
    op.z_type = &builtin_type(kCodeOf<decltype(Combine{}(T{}, T{}))>);
    op.reads_x = false;
    op.reads_indices = true;
    op.loop = &OnIndices::loop<T>;
  }
};

struct Always {
  constexpr bool operator()(int64_t /*x*/, int64_t /*y*/) const { return true; }
};

constexpr OnIndices<1, 0, scalar::Plus> ROWINDEX{Opcode::RowIndex};
constexpr OnIndices<0, 1, scalar::Plus> COLINDEX;
// The specification adds y here. SuiteSparse subtracts it, as its own flipped form does.
constexpr OnIndices<-1, 1, scalar::Plus> DIAGINDEX;
constexpr OnIndices<1, -1, scalar::Minus> FLIPDIAGINDEX;
constexpr OnIndices<-1, 1, scalar::Le> TRIL{Opcode::Tril};
constexpr OnIndices<-1, 1, scalar::Ge> TRIU{Opcode::Triu};
constexpr OnIndices<-1, 1, scalar::Eq> DIAG{Opcode::Diag};
constexpr OnIndices<-1, 1, scalar::Ne> OFFDIAG{Opcode::Offdiag};
constexpr OnIndices<1, 0, scalar::Le> ROWLE{Opcode::RowLe};
constexpr OnIndices<1, 0, scalar::Gt> ROWGT{Opcode::RowGt};
constexpr OnIndices<0, 1, scalar::Le> COLLE{Opcode::ColLe};
constexpr OnIndices<0, 1, scalar::Gt> COLGT{Opcode::ColGt};
constexpr OnIndices<0, 0, Always> NONZOMBIE;  // no operator ever meets a deleted entry

constexpr OnValue<scalar::Eq> VALUEEQ{Opcode::ValueEq};
constexpr OnValue<scalar::Ne> VALUENE{Opcode::ValueNe};
constexpr OnValue<scalar::Lt> VALUELT{Opcode::ValueLt};
constexpr OnValue<scalar::Le> VALUELE{Opcode::ValueLe};
constexpr OnValue<scalar::Gt> VALUEGT{Opcode::ValueGt};
constexpr OnValue<scalar::Ge> VALUEGE{Opcode::ValueGe};

template <class T, class Formula>
constexpr IndexUnaryOp index_unary_op(Formula formula) {
  const Type* type = &builtin_type(kCodeOf<T>);
  IndexUnaryOp op{{{ObjectKind::IndexUnaryOp}, formula.opcode, type, nullptr, type, true, true},
                  nullptr};
  formula.template complete<T>(op);
  return op;
}

constexpr Table<IndexUnary, IndexUnaryOp> index_unary_table() {
  Table<IndexUnary, IndexUnaryOp> table;
#define BITGB_DEFINE(symbol, TYPE, ctype, OP) \
  table.define(#symbol, IndexUnary::OP, kCodeOf<TYPE>, index_unary_op<TYPE>(OP));
  BitGB_INDEX_UNARY_OPS(BITGB_DEFINE);
  return table;
}

}  // namespace

constinit const Table<IndexUnary, IndexUnaryOp> kIndexUnaryOps = index_unary_table();

}  // namespace bitgb::builtin
