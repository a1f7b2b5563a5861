// A monoid as the structure-only kernels run it. A built-in real one runs on 32-bit or 64-bit
// lanes, to which smaller types are widened, so 28 copies of a kernel serve them all. A
// user-defined or complex one is "generic": it is called through a function pointer, an entry at a
// time.
#pragma once

#include <limits>

#include "algebra/operators.hpp"
#include "algebra/scalar_ops.hpp"
#include "storage/content.hpp"

namespace bitgb {

struct LaneMonoid {
  const Monoid* monoid = nullptr;
  const Type* lane = nullptr;    // the monoid's own type if generic
  Opcode opcode = Opcode::User;  // on lanes; User if generic

  bool is_generic() const { return opcode == Opcode::User; }
  // Whether the bits of a sum may depend on the order of its terms. On integers only ANY does, and
  // is free to.
  bool depends_on_order() const { return lane->code >= TypeCode::FP32; }
};

LaneMonoid lane_monoid(const Monoid& monoid);
// Values of the monoid's type as lanes, and back.
Content to_lanes(Content content, const LaneMonoid& add);
Content from_lanes(Content content, const LaneMonoid& add);
// The lane that leaves any other as it is, bit for bit. The monoid is not generic.
const void* neutral_lane(const LaneMonoid& add);

// Adds the terms that `present` names, among 64 consecutive lanes, to the sums at the same places.
using AddWord = void (*)(void* sums, const void* terms, Word present);
AddWord word_adder(const LaneMonoid& add);

// One monoid on one type of lane, for a kernel to be compiled with.
template <class Operator, class T>
struct LaneFold {
  using Op = Operator;
  using Lane = T;
  static constexpr bool kIsAny = std::is_same_v<Op, scalar::Any>;
  static constexpr bool kAddsFloats = std::is_same_v<Op, scalar::Plus> && kIsFloat<T>;
  static constexpr bool kIsExtreme =
      std::is_same_v<Op, scalar::Min> || std::is_same_v<Op, scalar::Max>;

  // MIN and MAX ignore NaN, which makes it their one true identity: infinity would replace it.
  // That of PLUS is -0, since adding 0 would turn a sum of -0 into 0.
  static constexpr T identity() {
    if constexpr (kAddsFloats) return -T{0};
    if constexpr (kIsExtreme && kIsFloat<T>) return std::numeric_limits<T>::quiet_NaN();
    return Op::template identity<T>();
  }
  static T apply(T x, T y) { return Op{}(x, y); }

  // Only the limits of an integer type are met often enough to look for, as is 0 among labels.
  static constexpr bool kHasTerminal = kIsExtreme && kIsInteger<T>;
  static bool is_terminal([[maybe_unused]] T sum) {
    if constexpr (kHasTerminal) return sum == Op::template terminal<T>();
    return false;
  }
};

// Bits as masks of up to 32 bytes, for instruction sets without mask registers. Lane k of entry b
// is all ones if b has bit k.
template <class Unsigned>
struct LaneMasks {
  static constexpr size_t kLanes = 32 / sizeof(Unsigned);
  alignas(32) Unsigned lanes[1 << kLanes][kLanes];
};

template <class Unsigned>
inline constexpr LaneMasks<Unsigned> kLaneMasks = [] {
  LaneMasks<Unsigned> masks{};
  for (size_t bits = 0; bits < 1 << masks.kLanes; ++bits) {
    for (size_t lane = 0; lane < masks.kLanes; ++lane) {
      masks.lanes[bits][lane] = (bits >> lane & 1) != 0 ? ~Unsigned{0} : 0;
    }
  }
  return masks;
}();

namespace detail {

template <class Op, class T32, class T64, class Visit>
void with_width(const LaneMonoid& add, Visit&& visit) {
  return add.lane->size == 4 ? visit(LaneFold<Op, T32>{}) : visit(LaneFold<Op, T64>{});
}

template <class Op, class Visit>
void with_number(const LaneMonoid& add, Visit&& visit) {
  const TypeCode code = add.lane->code;
  if (code == TypeCode::FP32 || code == TypeCode::FP64) {
    return with_width<Op, float, double>(add, visit);
  }
  if constexpr (!std::is_base_of_v<scalar::SignBlind, Op>) {
    if (code == TypeCode::Int32 || code == TypeCode::Int64) {
      return with_width<Op, int32_t, int64_t>(add, visit);
    }
  }
  with_width<Op, uint32_t, uint64_t>(add, visit);
}

}  // namespace detail

// Calls visit with the LaneFold of a monoid that is not generic.
template <class Visit>
void with_lane_fold(const LaneMonoid& add, Visit&& visit) {
  using detail::with_number;
  using detail::with_width;
  switch (add.opcode) {
    case Opcode::Plus: return with_number<scalar::Plus>(add, visit);
    case Opcode::Times: return with_number<scalar::Times>(add, visit);
    case Opcode::Min: return with_number<scalar::Min>(add, visit);
    case Opcode::Max: return with_number<scalar::Max>(add, visit);
    case Opcode::Bor: return with_width<scalar::Bor, uint32_t, uint64_t>(add, visit);
    case Opcode::Band: return with_width<scalar::Band, uint32_t, uint64_t>(add, visit);
    case Opcode::Bxor: return with_width<scalar::Bxor, uint32_t, uint64_t>(add, visit);
    case Opcode::Bxnor: return with_width<scalar::Bxnor, uint32_t, uint64_t>(add, visit);
    default: return with_width<scalar::Any, uint32_t, uint64_t>(add, visit);
  }
}

}  // namespace bitgb
