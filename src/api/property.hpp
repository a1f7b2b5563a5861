// The values that pass through GrB_get, GrB_set and their historical forms.
//
// Each kind of object says once what its fields hold (fields.hpp). The types here adapt that to
// the many C signatures, and refuse a signature that does not suit the field.
#pragma once

#include <cstdarg>
#include <cstring>

#include "api/handles.hpp"

namespace bitgb {

// What a field holds.
struct Property {
  enum class Kind {
    Absent,  // the field exists, but this object has no such thing: GrB_NO_VALUE
    Number,  // of any built-in type; BOOL and INT32 count as integers, and UINT64 as a size
    Text,
    Value,  // only for a scalar of exactly this type; null data clears that scalar
    Array,
    Pointer,
  };

  Kind kind = Kind::Absent;
  const Type* type = nullptr;  // of a number, a value, or the elements of an array
  size_t bytes = 0;
  const void* external = nullptr;
  alignas(double) std::byte held[GxB_NBITMAP_SWITCH * sizeof(double)] = {};

  const void* data() const { return external != nullptr ? external : held; }

  static Property integer(int32_t value) { return number(value); }
  template <class T>
  static Property number(T value) {
    return holding(Kind::Number, &builtin_type(kTypeCodeOf<T>), &value, sizeof value);
  }
  template <class T, size_t Count>
  static Property array(const T (&values)[Count]) {
    static_assert(sizeof values <= sizeof held);
    return holding(Kind::Array, &builtin_type(kTypeCodeOf<T>), values, sizeof values);
  }
  template <class T>
  static Property pointer(T* address) {
    return holding(Kind::Pointer, nullptr, &address, sizeof(void*));
  }
  // Null stands for the empty text.
  static Property text(const char* text);
  static Property value(const Type& type, const void* value);

 private:
  static Property holding(Kind kind, const Type* type, const void* data, size_t bytes) {
    Property property{kind, type, bytes};
    std::memcpy(property.held, data, bytes);
    return property;
  }
};

// The C type of a caller's argument.
enum class Form {
  Scalar,
  String,
  Integer,
  Size,
  Void,
  // Only in the historical forms.
  Integers,
  Real,
  Reals,
  Longs,
  StringAddress,
  Function,
  Variadic,  // whatever suits the field
};

// Writes a property to where a getter's argument points.
GrB_Info deliver_converted(const Property& property, int field, Form form, void* destination);
inline GrB_Info deliver(const Property& property, int field, Form form, void* destination) {
  // A graph database asks for GxB_WILL_WAIT at each vertex that it visits.
  if (form != Form::Integer || property.kind != Property::Kind::Number ||
      property.type->code != TypeCode::Int32)
    return deliver_converted(property, field, form, destination);
  std::memcpy(destination, property.held, sizeof(int32_t));
  return GrB_SUCCESS;
}

// A setter's argument. The field picks how to read it, once.
class Argument {
 public:
  explicit Argument(int32_t value) : form_(Form::Integer), number_(value) {}
  explicit Argument(double value) : form_(Form::Real), number_(value) {}
  explicit Argument(GrB_Scalar value) : form_(Form::Scalar), pointer_(value) {}
  explicit Argument(const char* value) : form_(Form::String), pointer_(value) {}
  explicit Argument(va_list* list) : form_(Form::Variadic), list_(list) {}
  Argument(Form form, const void* value, size_t size = 0)
      : form_(form), pointer_(value), size_(size) {}

  // GrB_NULL_POINTER for a null string or scalar, whatever the field.
  void require_present() const;

  int32_t integer() const;
  double real() const;
  const char* text() const;
  // These may be null.
  const double* reals(size_t count) const;
  void* function() const;
  // For a field that keeps nothing of an array.
  void ignore(Form form) const;

 private:
  void require(Form form, const char* expected) const;
  void read_scalar(void* value, TypeCode type) const;

  Form form_;
  double number_ = 0;
  const void* pointer_ = nullptr;
  size_t size_ = 0;
  va_list* list_ = nullptr;
};

[[noreturn]] void fail_field(int field, const char* verb, const char* object);

}  // namespace bitgb
