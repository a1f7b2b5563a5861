// A built-in monoid for scalar loops whose sums start from a neutral value, and so need no branch
// on whether a term is the first.
#pragma once

#include "algebra/scalar_ops.hpp"
#include "support/bits.hpp"

namespace bitgb {

template <class Op, class T>
struct NeutralMonoid {
  using Value = T;
  using Bits = UnsignedOfSize<sizeof(T)>;
  static constexpr bool kIsMin = std::is_same_v<Op, scalar::Min>;
  static constexpr bool kIgnoresNan = kIsFloat<T> && (kIsMin || std::is_same_v<Op, scalar::Max>);

  // The identity would not do: 0 turns -0 into 0, and infinity replaces a NaN.
  static constexpr T kNeutral = kIgnoresNan ? std::numeric_limits<T>::quiet_NaN()
                                : std::is_same_v<Op, scalar::Plus> ? static_cast<T>(-T{0})
                                                                   : Op::template identity<T>();

  static T add(T sum, T term) {
    if constexpr (kIgnoresNan) {
      // The one branch is on the term, which is rarely NaN; a fresh sum always is.
      if (scalar::is_nan(term)) [[unlikely]]
        return sum;
      return (kIsMin ? sum < term : sum > term) ? sum : term;
    } else {
      return Op{}(sum, term);
    }
  }

  // The same for a sum that is read from scattered memory, and written back.
  static Bits add_to_bits(Bits old, T term) {
    const auto sum = std::bit_cast<T>(old);
    if constexpr (kIgnoresNan) {
      // By a mask, since the compiler would choose by a branch that is often mispredicted.
      const Bits stays = -(Bits{kIsMin ? sum < term : sum > term} | Bits{scalar::is_nan(term)});
      return (old & stays) | (std::bit_cast<Bits>(term) & ~stays);
    } else {
      return std::bit_cast<Bits>(add(sum, term));
    }
  }
};

}  // namespace bitgb
