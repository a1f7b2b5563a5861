#include "cpu/folding.hpp"

#include "storage/convert.hpp"

namespace bitgb {
namespace {

// On booleans widened to 0 and 1, the low bit of the bitwise operator is the logical one.
Opcode lane_opcode(Opcode opcode) {
  switch (opcode) {
    case Opcode::Lor: return Opcode::Bor;
    case Opcode::Land: return Opcode::Band;
    case Opcode::Lxor: return Opcode::Bxor;
    case Opcode::Lxnor: return Opcode::Bxnor;
    default: return opcode;
  }
}

}  // namespace

Folding folding_for(const Monoid& monoid) {
  const Type& type = monoid.type();
  if (type.code > TypeCode::FP64 || builtin_monoid(monoid.opcode(), type.code) == nullptr) {
    return {&monoid, &type, Opcode::User};
  }
  const bool is_signed = type.code == TypeCode::Int8 || type.code == TypeCode::Int16;
  const Type& wide = builtin_type(is_signed ? TypeCode::Int32 : TypeCode::UInt32);
  return {&monoid, type.size < 4 ? &wide : &type, lane_opcode(monoid.opcode())};
}

const void* neutral_lane(const Folding& folding) {
  const void* neutral = nullptr;
  with_lane_fold(folding, [&]<class Fold>(Fold /*fold*/) {
    using Lane = typename Fold::Lane;
    // Adding 0 would turn -0 into 0, and adding -0 changes nothing.
    constexpr bool kAddsFloats =
        std::is_same_v<Fold, LaneFold<scalar::Plus, Lane>> && kIsFloat<Lane>;
    static constexpr Lane kNeutral = kAddsFloats ? -Fold::identity() : Fold::identity();
    neutral = &kNeutral;
  });
  return neutral;
}

Content to_lanes(Content content, const Folding& folding) {
  return as_type(std::move(content), *folding.lane);
}

Content from_lanes(Content content, const Folding& folding) {
  const Type& type = folding.monoid->type();
  if (type.code == TypeCode::Bool && !folding.is_opaque()) {
    auto* lanes = content.values.edit_as<uint32_t>();
    for (Index at = 0; at < content.pattern->value_slots(); ++at) lanes[at] &= 1;
  }
  return as_type(std::move(content), type);
}

}  // namespace bitgb
