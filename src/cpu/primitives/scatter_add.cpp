#include "cpu/primitives/scatter_add.hpp"

#include "algebra/loops.hpp"
#include "cpu/primitives/neutral_monoid.hpp"
#include "support/copy_value.hpp"

namespace bitgb {
namespace {

template <class Add>
uint32_t* scatter_terms(SumArray sums, ScatteredTerms terms, uint32_t* reached) {
  using T = typename Add::Value;
  using Bits = typename Add::Bits;
  auto* stored = reinterpret_cast<Bits*>(sums.values);
  const auto bias = static_cast<Bits>(sums.bias);
#pragma GCC unroll 2
  for (size_t k = 0; k < terms.count; ++k) {
    const uint32_t col = terms.columns[k];
    const Bits old = stored[col] ^ bias;
    *reached = col;
    reached += old == std::bit_cast<Bits>(Add::kNeutral);
    stored[col] = Add::add_to_bits(old, load<T>(terms.values, k)) ^ bias;
  }
  return reached;
}

// Calls visit with the operator of each built-in monoid that the type has, and its code.
template <class T, class Visit>
void for_each_monoid(Visit&& visit) {
  if constexpr (kIsBool<T>) {
    visit(scalar::Lor{}, Opcode::Lor);
    visit(scalar::Land{}, Opcode::Land);
    visit(scalar::Lxor{}, Opcode::Lxor);
    visit(scalar::Lxnor{}, Opcode::Lxnor);
  } else {
    visit(scalar::Plus{}, Opcode::Plus);
    visit(scalar::Times{}, Opcode::Times);
    visit(scalar::Min{}, Opcode::Min);
    visit(scalar::Max{}, Opcode::Max);
  }
  if constexpr (kIsInteger<T>) {
    visit(scalar::Bor{}, Opcode::Bor);
    visit(scalar::Band{}, Opcode::Band);
    visit(scalar::Bxor{}, Opcode::Bxor);
    visit(scalar::Bxnor{}, Opcode::Bxnor);
  }
  visit(scalar::Any{}, Opcode::Any);
}

}  // namespace

ScatterAdd::ScatterAdd(const Monoid& monoid) : monoid_(monoid) {
  if (monoid.type().code > TypeCode::FP64) return;
  with_value_type(monoid.type().code, [&]<class T>(T /*value*/) {
    if constexpr (!kIsComplex<T>) {
      for_each_monoid<T>([&]<class Op>(Op /*op*/, Opcode opcode) {
        // ANY only moves bits, and a boolean is read as its byte.
        constexpr bool kIsRaw = kIsBool<T> || std::is_same_v<Op, scalar::Any>;
        using Add =
            NeutralMonoid<Op,
                          std::conditional_t<kIsRaw, UnsignedOfSize<sizeof(T)>, LoopType<Op, T>>>;
        if (opcode != monoid.opcode()) return;
        loop_ = scatter_terms<Add>;
        neutral_ = std::bit_cast<typename Add::Bits>(Add::kNeutral);
      });
    }
  });
}

uint32_t* ScatterAdd::add_one_by_one(SumArray sums, ScatteredTerms terms, uint32_t* reached) const {
  const BinaryOp& op = *monoid_.op;
  const size_t size = monoid_.type().size;
  for (size_t k = 0; k < terms.count; ++k)
    __builtin_prefetch(sums.values + terms.columns[k] * size);
  for (size_t k = 0; k < terms.count; ++k) {
    const uint32_t col = terms.columns[k];
    std::byte* sum = sums.values + col * size;
    if (sums.started == nullptr || test_bit(sums.started, col)) {
      add_to(op, sum, terms.values + k * size);
    } else {
      set_bit(sums.started, col);
      copy_value(sum, terms.values + k * size, size);
      *reached++ = col;
    }
  }
  return reached;
}

}  // namespace bitgb
