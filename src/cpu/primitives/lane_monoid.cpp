#include "cpu/primitives/lane_monoid.hpp"

#include "algebra/loops.hpp"
#include "storage/convert.hpp"
#include "support/wide_loop.hpp"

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

LaneMonoid lane_monoid(const Monoid& monoid) {
  const Type& type = monoid.type();
  if (type.code > TypeCode::FP64 || builtin_monoid(monoid.opcode(), type.code) == nullptr) {
    return {&monoid, &type, Opcode::User};
  }
  const bool is_signed = type.code == TypeCode::Int8 || type.code == TypeCode::Int16;
  const Type& wide = builtin_type(is_signed ? TypeCode::Int32 : TypeCode::UInt32);
  return {&monoid, type.size < 4 ? &wide : &type, lane_opcode(monoid.opcode())};
}

const void* neutral_lane(const LaneMonoid& add) {
  const void* neutral = nullptr;
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    static constexpr typename Fold::Lane kNeutral = Fold::identity();
    neutral = &kNeutral;
  });
  return neutral;
}

AddWord word_adder(const LaneMonoid& add) {
  AddWord adder = nullptr;
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    adder = [](void* sums, const void* terms, Word present) {
      auto* __restrict to = static_cast<typename Fold::Lane*>(sums);
      const auto* __restrict from = static_cast<const typename Fold::Lane*>(terms);
      const auto add_lane = [=](Index k) { to[k] = Fold::apply(to[k], from[k]); };
      if (present != kAllBits) return for_each_bit(present, 0, add_lane);
      run_wide(64, [=] {
        BITGB_INDEPENDENT_ITERATIONS
        for (size_t k = 0; k < 64; ++k) add_lane(k);
      });
    };
  });
  return adder;
}

Content to_lanes(Content content, const LaneMonoid& add) {
  return as_type(std::move(content), *add.lane);
}

Content from_lanes(Content content, const LaneMonoid& add) {
  const Type& type = add.monoid->type();
  if (type.code == TypeCode::Bool && !add.is_generic()) {
    auto* lanes = content.values.edit_as<uint32_t>();
    for (Index at = 0; at < content.pattern->value_slots(); ++at) lanes[at] &= 1;
  }
  return as_type(std::move(content), type);
}

}  // namespace bitgb
