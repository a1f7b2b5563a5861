// The fields of each kind of object, and the one path from a getter or a setter to them.
#pragma once

#include "api/collection.hpp"
#include "api/context.hpp"
#include "api/global.hpp"
#include "api/property.hpp"
#include "api/user_objects.hpp"

namespace bitgb {

// A field that the object lacks, or that cannot be set, is GrB_INVALID_VALUE.
Property get_field(const Type& type, int field);
Property get_field(const Operator& op, int field);
Property get_field(const Monoid& monoid, int field);
Property get_field(const Semiring& semiring, int field);
Property get_field(const Descriptor& descriptor, int field);
Property get_field(const Context& context, int field);
Property get_field(const Collection& collection, int field);
Property get_field(const Global& global, int field);

void set_field(Type& type, int field, const Argument& value);
void set_field(Operator& op, int field, const Argument& value);
void set_field(Monoid& monoid, int field, const Argument& value);
void set_field(Semiring& semiring, int field, const Argument& value);
void set_field(Descriptor& descriptor, int field, const Argument& value);
void set_field(Context& context, int field, const Argument& value);
void set_field(Global& global, int field, const Argument& value);
// The handle's type says which fields apply.
void set_field(GrB_Scalar scalar, int field, const Argument& value);
void set_field(GrB_Vector vector, int field, const Argument& value);
void set_field(GrB_Matrix matrix, int field, const Argument& value);

// What a matrix and its serialized form both have.
struct StorageFacts {
  bool by_col;
  int sparsity;
  bool iso;
  FormatPolicy policy;
  // For offsets, row indices and column indices.
  std::array<uint8_t, 3> index_hints;
  std::array<uint8_t, 3> index_bits;
};
Property storage_field(const StorageFacts& facts, int field);
// The place of an INTEGER_HINT or INTEGER_BITS field in such an array.
size_t index_kind(int field);
int32_t public_type_code(TypeCode code);

// Every object tells its own arena, but for a context and GrB_GLOBAL that field is a setting.
template <class Class>
Property field_of(const Class& object, int field) {
  constexpr bool kIsSetting = std::is_same_v<Class, Context> || std::is_same_v<Class, Global>;
  if (field == GxB_ARENA_HEADER && !kIsSetting) return Property::integer(object.header_arena);
  return get_field(object, field);
}

template <class Handle>
[[gnu::noinline]] GrB_Info get(Handle handle, int field, Form form, void* destination,
                               Caller caller = {}) noexcept {
  const auto body = [&] {
    non_null(destination, "the value");
    if constexpr (std::is_same_v<Handle, GrB_Descriptor>) {
      return deliver(field_of(descriptor(handle), field), field, form, destination);
    } else {
      return deliver(field_of(required(handle, "the object"), field), field, form, destination);
    }
  };
  return guarded(body, caller);
}

template <class Handle>
[[gnu::noinline]] GrB_Info set(Handle handle, int field, const Argument& value,
                               Caller caller = {}) noexcept {
  const auto body = [&] {
    if (std::is_same_v<Handle, GrB_Descriptor> && handle == nullptr) {
      fail(GrB_INVALID_VALUE, "the null descriptor cannot be changed");
    }
    auto& object = required(handle, "the object");
    value.require_present();
    if constexpr (std::is_same_v<Behind<Handle>, Collection>) {
      set_field(handle, field, value);
    } else {
      set_field(object, field, value);
    }
  };
  return guarded(handle, body, caller);
}

}  // namespace bitgb
