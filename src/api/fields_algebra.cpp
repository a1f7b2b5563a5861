// The fields of types, operators, monoids and semirings.
#include "api/fields.hpp"

namespace bitgb {
namespace {

Property code_of(const Type* type) {
  return type != nullptr ? Property::integer(public_type_code(type->code)) : Property{};
}

Property name_of(const Type* type) {
  return type != nullptr ? Property::text(type->name) : Property{};
}

// What a monoid and a semiring tell of their operator.
Property signature_field(const Operator& op, int field, const char* owner) {
  switch (field) {
    case GrB_INP0_TYPE_CODE: return code_of(op.x_type);
    case GrB_INP1_TYPE_CODE: return code_of(op.y_type);
    case GrB_OUTP_TYPE_CODE: return code_of(op.z_type);
    case GxB_THETA_TYPE_CODE: return code_of(op.theta_type);
    case GrB_INP0_TYPE_STRING: return name_of(op.x_type);
    case GrB_INP1_TYPE_STRING: return name_of(op.y_type);
    case GrB_OUTP_TYPE_STRING: return name_of(op.z_type);
    case GxB_THETA_TYPE_STRING: return name_of(op.theta_type);
    default:
      if (field != GxB_THETA || op.theta == nullptr) fail_field(field, "read", owner);
      return Property::value(*op.theta_type, op.theta);
  }
}

void set_once(const char*& owned, const char* text) {
  if (owned != nullptr) fail(GrB_ALREADY_SET, "this field is already \"%.100s\"", owned);
  replace_text(owned, text);
}

void set_name(Object& object, int field, const Argument& value, const char* owner) {
  require_user_defined(object);
  if (field != GrB_NAME) fail_field(field, "set", owner);
  set_once(object.name, value.text());
}

void set_name_or_source(Object& object, SourceText& source, int field, const Argument& value,
                        const char* owner) {
  require_user_defined(object);
  if (field == GxB_JIT_C_DEFINITION) return set_once(source.definition, value.text());
  if (field != GxB_JIT_C_NAME) return set_name(object, field, value, owner);
  const char* name = value.text();
  const size_t length = std::strlen(name);
  if (source.name == nullptr && (length == 0 || length >= GxB_MAX_NAME_LEN)) {
    fail(GrB_INVALID_VALUE, "a C name has 1 to %d characters, not %zu", GxB_MAX_NAME_LEN - 1,
         length);
  }
  set_once(source.name, name);
}

}  // namespace

int32_t public_type_code(TypeCode code) {
  switch (code) {
    case TypeCode::FC32: return GxB_FC32_CODE;
    case TypeCode::FC64: return GxB_FC64_CODE;
    case TypeCode::User: return GrB_UDT_CODE;
    default: return GrB_BOOL_CODE + static_cast<int32_t>(code);
  }
}

Property get_field(const Type& type, int field) {
  switch (field) {
    case GrB_NAME:
    case GrB_EL_TYPE_STRING: return name_of(&type);
    case GrB_EL_TYPE_CODE: return code_of(&type);
    case GrB_SIZE: return Property::number<uint64_t>(type.size);
    case GxB_JIT_C_NAME: return Property::text(type.source.name);
    case GxB_JIT_C_DEFINITION: return Property::text(type.source.definition);
    default:
      if (field != GxB_PRINT_FUNCTION || type.predefined) fail_field(field, "read", "this type");
      return Property::pointer(type.print);
  }
}

void set_field(Type& type, int field, const Argument& value) {
  if (field != GxB_PRINT_FUNCTION) {
    return set_name_or_source(type, type.source, field, value, "a type");
  }
  require_user_defined(type);
  type.print = reinterpret_cast<GxB_print_function>(value.function());
}

Property get_field(const Operator& op, int field) {
  switch (field) {
    case GrB_NAME: return Property::text(op.name);
    case GxB_JIT_C_NAME: return Property::text(op.predefined ? op.name : op.source.name);
    case GxB_JIT_C_DEFINITION: return Property::text(op.source.definition);
    default: return signature_field(op, field, "this operator");
  }
}

void set_field(Operator& op, int field, const Argument& value) {
  set_name_or_source(op, op.source, field, value, "an operator");
}

Property get_field(const Monoid& monoid, int field) {
  switch (field) {
    case GrB_NAME: return Property::text(monoid.name);
    case GxB_MONOID_IDENTITY: return Property::value(monoid.type(), monoid.identity);
    case GxB_MONOID_TERMINAL: return Property::value(monoid.type(), monoid.terminal);
    case GxB_MONOID_OPERATOR: return Property::pointer(monoid.op);
    default: return signature_field(*monoid.op, field, "a monoid");
  }
}

void set_field(Monoid& monoid, int field, const Argument& value) {
  set_name(monoid, field, value, "a monoid");
}

Property get_field(const Semiring& semiring, int field) {
  switch (field) {
    case GrB_NAME: return Property::text(semiring.name);
    case GxB_MONOID_IDENTITY:
    case GxB_MONOID_TERMINAL:
    case GxB_MONOID_OPERATOR: return get_field(*semiring.add, field);
    case GxB_SEMIRING_MONOID: return Property::pointer(semiring.add);
    case GxB_SEMIRING_MULTIPLY: return Property::pointer(semiring.multiply);
    default: return signature_field(*semiring.multiply, field, "this semiring");
  }
}

void set_field(Semiring& semiring, int field, const Argument& value) {
  set_name(semiring, field, value, "a semiring");
}

}  // namespace bitgb
