#include "api/property.hpp"

#include "algebra/scalar.hpp"
#include "api/collection.hpp"
#include "ops/element.hpp"

namespace bitgb {
namespace {

using Kind = Property::Kind;

bool holds(const Property& property, Kind kind, TypeCode type) {
  return property.kind == kind && property.type->code == type;
}

bool is_integer(const Property& property) {
  return holds(property, Kind::Number, TypeCode::Int32) ||
         holds(property, Kind::Number, TypeCode::Bool);
}

bool suits(const Property& property, Form form) {
  const Kind kind = property.kind;
  switch (form) {
    case Form::Scalar: return kind == Kind::Number || kind == Kind::Value;
    case Form::String:
    case Form::StringAddress: return kind == Kind::Text;
    case Form::Integer: return is_integer(property);
    case Form::Integers:
      return is_integer(property) || holds(property, Kind::Array, TypeCode::Int32);
    case Form::Size:
      return kind == Kind::Number ? property.type->code == TypeCode::UInt64 : kind != Kind::Value;
    case Form::Void: return kind == Kind::Array || kind == Kind::Pointer;
    case Form::Real:
    case Form::Reals: return kind == Kind::Number || holds(property, Kind::Array, TypeCode::FP64);
    case Form::Longs: return holds(property, Kind::Array, TypeCode::Int64);
    case Form::Function: return kind == Kind::Pointer;
    case Form::Variadic: return kind != Kind::Value;
  }
  return false;
}

void deliver_to_scalar(const Property& property, Collection& scalar) {
  if (property.kind == Kind::Number) {
    return set_element(scalar, {property.type, property.data()}, 0, 0);
  }
  if (&scalar.type() != property.type) {
    fail(GrB_DOMAIN_MISMATCH, "the scalar has type %s, but the value has type %s",
         type_name(scalar.type()), type_name(*property.type));
  }
  set_element(scalar, {property.type, property.external}, 0, 0);
}

GrB_Info deliver_absence(Form form, void* destination) {
  if (form == Form::Integer) *static_cast<int32_t*>(destination) = -1;
  if (form == Form::Size) *static_cast<size_t*>(destination) = 1;
  if (form == Form::String) *static_cast<char*>(destination) = '\0';
  return GrB_NO_VALUE;
}

}  // namespace

Property Property::text(const char* text) {
  if (text == nullptr) text = "";
  return {Kind::Text, nullptr, std::strlen(text) + 1, text};
}

Property Property::value(const Type& type, const void* value) {
  return {Kind::Value, &type, type.size, value};
}

GrB_Info deliver_converted(const Property& property, int field, Form form, void* destination) {
  if (property.kind == Kind::Absent) return deliver_absence(form, destination);
  if (!suits(property, form)) {
    fail(GrB_INVALID_VALUE, "field %d cannot be read into an argument of this type", field);
  }
  const bool number = property.kind == Kind::Number;
  if (form == Form::Scalar) {
    deliver_to_scalar(property, writable(static_cast<GrB_Scalar>(destination), "the scalar"));
  } else if (form == Form::Size && !number) {
    *static_cast<size_t*>(destination) = property.bytes;
  } else if (number && (form == Form::Integer || form == Form::Integers)) {
    cast(destination, builtin_type(TypeCode::Int32), property.data(), *property.type);
  } else if (number && form == Form::Reals) {
    cast(destination, builtin_type(TypeCode::FP64), property.data(), *property.type);
  } else if (property.kind == Kind::Text && form != Form::String) {
    *static_cast<const void**>(destination) = property.external;
  } else {
    std::memcpy(destination, property.data(), property.bytes);
  }
  return GrB_SUCCESS;
}

void Argument::require_present() const {
  if (form_ == Form::String || form_ == Form::Scalar) non_null(pointer_, "the value");
}

void Argument::require(Form form, const char* expected) const {
  if (form_ != form) fail(GrB_INVALID_VALUE, "this field takes %s", expected);
}

void Argument::read_scalar(void* value, TypeCode type) const {
  const ScalarRef given =
      present_value(static_cast<GrB_Scalar>(const_cast<void*>(pointer_)), "the scalar");
  require_cast(builtin_type(type), *given.type, "the scalar");
  cast(value, builtin_type(type), given.value, *given.type);
}

int32_t Argument::integer() const {
  if (form_ == Form::Variadic) return va_arg(*list_, int);
  if (form_ == Form::Integer || form_ == Form::Real) return convert<int32_t>(number_);
  require(Form::Scalar, "an integer");
  int32_t value = 0;
  read_scalar(&value, TypeCode::Int32);
  return value;
}

double Argument::real() const {
  if (form_ == Form::Variadic) return va_arg(*list_, double);
  if (form_ == Form::Integer || form_ == Form::Real) return number_;
  require(Form::Scalar, "a number");
  double value = 0;
  read_scalar(&value, TypeCode::FP64);
  return value;
}

const char* Argument::text() const {
  if (form_ == Form::Variadic) return non_null(va_arg(*list_, const char*), "the value");
  require(Form::String, "a string");
  return static_cast<const char*>(pointer_);
}

const double* Argument::reals(size_t count) const {
  if (form_ == Form::Variadic) return va_arg(*list_, const double*);
  if (form_ != Form::Reals) require(Form::Void, "an array of doubles");
  if (form_ == Form::Void && pointer_ != nullptr && size_ < count * sizeof(double)) {
    fail(GrB_INVALID_VALUE, "this field takes %zu doubles, not %zu bytes", count, size_);
  }
  return static_cast<const double*>(pointer_);
}

void* Argument::function() const {
  if (form_ == Form::Variadic) return va_arg(*list_, void*);
  if (form_ != Form::Function) require(Form::Void, "a function");
  if (form_ == Form::Void && size_ != sizeof(void*)) {
    fail(GrB_INVALID_VALUE, "a function pointer has %zu bytes, not %zu", sizeof(void*), size_);
  }
  return const_cast<void*>(pointer_);
}

void Argument::ignore(Form form) const {
  if (form_ != Form::Variadic) require(form, "an array");
}

void fail_field(int field, const char* verb, const char* object) {
  fail(GrB_INVALID_VALUE, "%s has no field %d that can be %s", object, field, verb);
}

}  // namespace bitgb
