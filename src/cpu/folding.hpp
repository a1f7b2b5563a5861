// How the structure-only kernels add values up. A built-in real monoid runs on 32-bit or 64-bit
// lanes, to which narrower types are widened, so 28 kernels serve them all. Any other monoid is
// opaque, and is called through its loops.
#pragma once

#include <limits>

#include "algebra/operators.hpp"
#include "algebra/scalar_ops.hpp"
#include "storage/content.hpp"

namespace bitgb {

struct Folding {
  const Monoid* monoid = nullptr;
  const Type* lane = nullptr;    // the monoid's own type if opaque
  Opcode opcode = Opcode::User;  // on lanes; User if opaque

  bool is_opaque() const { return opcode == Opcode::User; }
  // Whether the bits of a sum may depend on the order of its terms. On integers only ANY does, and
  // is free to.
  bool depends_on_order() const { return lane->code >= TypeCode::FP32; }
};

Folding folding_for(const Monoid& monoid);
// Values of the monoid's type as lanes, and back.
Content to_lanes(Content content, const Folding& folding);
Content from_lanes(Content content, const Folding& folding);
// The lane that leaves any other as it is, bit for bit. The folding is not opaque.
const void* neutral_lane(const Folding& folding);

template <class Operator, class T>
struct LaneFold {
  using Op = Operator;
  using Lane = T;
  static constexpr bool kIsAny = std::is_same_v<Op, scalar::Any>;
  static constexpr bool kIsExtreme =
      std::is_same_v<Op, scalar::Min> || std::is_same_v<Op, scalar::Max>;
  // A term may be folded in twice.
  static constexpr bool kIsIdempotent =
      kIsExtreme || std::is_same_v<Op, scalar::Bor> || std::is_same_v<Op, scalar::Band>;

  // MIN and MAX ignore NaN, which makes it their one true identity: infinity would replace it.
  static constexpr T identity() {
    if constexpr (kIsExtreme && kIsFloat<T>) return std::numeric_limits<T>::quiet_NaN();
    return Op::template identity<T>();
  }
  static T apply(T x, T y) { return Op{}(x, y); }
};

namespace detail {

template <class Op, class T32, class T64, class Visit>
void with_width(const Folding& folding, Visit&& visit) {
  return folding.lane->size == 4 ? visit(LaneFold<Op, T32>{}) : visit(LaneFold<Op, T64>{});
}

template <class Op, class Visit>
void with_number(const Folding& folding, Visit&& visit) {
  const TypeCode code = folding.lane->code;
  if (code == TypeCode::FP32 || code == TypeCode::FP64) {
    return with_width<Op, float, double>(folding, visit);
  }
  if constexpr (!std::is_base_of_v<scalar::SignBlind, Op>) {
    if (code == TypeCode::Int32 || code == TypeCode::Int64) {
      return with_width<Op, int32_t, int64_t>(folding, visit);
    }
  }
  with_width<Op, uint32_t, uint64_t>(folding, visit);
}

}  // namespace detail

// Calls visit with the LaneFold of a folding that is not opaque.
template <class Visit>
void with_lane_fold(const Folding& folding, Visit&& visit) {
  using detail::with_number;
  using detail::with_width;
  switch (folding.opcode) {
    case Opcode::Plus: return with_number<scalar::Plus>(folding, visit);
    case Opcode::Times: return with_number<scalar::Times>(folding, visit);
    case Opcode::Min: return with_number<scalar::Min>(folding, visit);
    case Opcode::Max: return with_number<scalar::Max>(folding, visit);
    case Opcode::Bor: return with_width<scalar::Bor, uint32_t, uint64_t>(folding, visit);
    case Opcode::Band: return with_width<scalar::Band, uint32_t, uint64_t>(folding, visit);
    case Opcode::Bxor: return with_width<scalar::Bxor, uint32_t, uint64_t>(folding, visit);
    case Opcode::Bxnor: return with_width<scalar::Bxnor, uint32_t, uint64_t>(folding, visit);
    default: return with_width<scalar::Any, uint32_t, uint64_t>(folding, visit);
  }
}

}  // namespace bitgb
