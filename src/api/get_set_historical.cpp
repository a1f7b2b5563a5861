// The getters and setters that came before GrB_get and GrB_set.
#include "api/fields.hpp"

using namespace bitgb;

namespace {

template <class Handle, class Result, class Read>
GrB_Info read_property(Result* result, Handle handle, Read read, Caller caller = {}) {
  const auto body = [&] { read(non_null(result, "the result"), required(handle, "the object")); };
  return guarded(body, caller);
}

// An operand that an operator ignores may have no type, and then has no name.
void copy_c_name(char* name, const Type* type) {
  const bool named = type != nullptr && type->source.name != nullptr;
  std::snprintf(name, GxB_MAX_NAME_LEN, "%s", named ? type->source.name : "");
}

const Type* type_named(const char* name) {
  for (const Type& type : kBuiltinTypes) {
    if (std::strcmp(name, type.name) == 0 || std::strcmp(name, type.source.name) == 0) return &type;
  }
  const auto is = [&](const char* one, const char* other) {
    return std::strcmp(name, one) == 0 || std::strcmp(name, other) == 0;
  };
  if (is("float complex", "float _Complex")) return &builtin_type(TypeCode::FC32);
  if (is("double complex", "double _Complex")) return &builtin_type(TypeCode::FC64);
  return nullptr;
}

}  // namespace

// `...` is the parameters before the value.
#define BITGB_OPTIONS(name, object, ...)                       \
  GrB_Info name##_set(__VA_ARGS__, ...) {                      \
    va_list list;                                              \
    va_start(list, field);                                     \
    const GrB_Info info = set(object, field, Argument(&list)); \
    va_end(list);                                              \
    return info;                                               \
  }                                                            \
  GrB_Info name##_get(__VA_ARGS__, ...) {                      \
    va_list list;                                              \
    va_start(list, field);                                     \
    void* value = va_arg(list, void*);                         \
    va_end(list);                                              \
    return get(object, field, Form::Variadic, value);          \
  }                                                            \
  GrB_Info name##_set_INT32(__VA_ARGS__, int32_t value) {      \
    return set(object, field, Argument(value));                \
  }                                                            \
  GrB_Info name##_set_FP64(__VA_ARGS__, double value) {        \
    return set(object, field, Argument(value));                \
  }                                                            \
  GrB_Info name##_get_INT32(__VA_ARGS__, int32_t* value) {     \
    return get(object, field, Form::Integers, value);          \
  }                                                            \
  GrB_Info name##_get_FP64(__VA_ARGS__, double* value) {       \
    return get(object, field, Form::Reals, value);             \
  }

BITGB_OPTIONS(GxB_Global_Option, GrB_GLOBAL, int field)
BITGB_OPTIONS(GxB_Vector_Option, v, GrB_Vector v, int field)
BITGB_OPTIONS(GxB_Matrix_Option, A, GrB_Matrix A, int field)
BITGB_OPTIONS(GxB_Desc, desc, GrB_Descriptor desc, int field)
BITGB_OPTIONS(GxB_Context, context, GxB_Context context, int field)

GrB_Info GxB_Global_Option_set_FP64_ARRAY(int field, double* values) {
  return set(GrB_GLOBAL, field, Argument(Form::Reals, values));
}

GrB_Info GxB_Global_Option_set_INT64_ARRAY(int field, int64_t* values) {
  return set(GrB_GLOBAL, field, Argument(Form::Longs, values));
}

GrB_Info GxB_Global_Option_set_CHAR(int field, const char* value) {
  return set(GrB_GLOBAL, field, Argument(value));
}

GrB_Info GxB_Global_Option_set_FUNCTION(int field, void* function) {
  return set(GrB_GLOBAL, field, Argument(Form::Function, function));
}

GrB_Info GxB_Global_Option_get_INT64(int field, int64_t* value) {
  return get(GrB_GLOBAL, field, Form::Longs, value);
}

GrB_Info GxB_Global_Option_get_CHAR(int field, const char** value) {
  return get(GrB_GLOBAL, field, Form::StringAddress, value);
}

GrB_Info GxB_Global_Option_get_FUNCTION(int field, void** function) {
  return get(GrB_GLOBAL, field, Form::Function, function);
}

GrB_Info GxB_Descriptor_get(int32_t* value, GrB_Descriptor desc, int field) {
  return get(desc, field, Form::Integer, value);
}

// `statement` writes *result from `object`.
#define BITGB_GETTER(name, Result, Handle, statement)                                         \
  GrB_Info name(Result* out, Handle handle) {                                                 \
    return read_property(out, handle, [](Result* result, const auto& object) { statement; }); \
  }
#define BITGB_HANDLE_GETTER(name, Result, Handle, member) \
  BITGB_GETTER(name, Result, Handle, *result = handle_of<Result>(object.member))
#define BITGB_TYPE_NAME(Op, role)                            \
  BITGB_GETTER(GxB_##Op##_##role##type_name, char, GrB_##Op, \
               copy_c_name(result, object.role##_type))
#define BITGB_TYPE_AND_NAME(Op, role)                                           \
  BITGB_HANDLE_GETTER(GxB_##Op##_##role##type, GrB_Type, GrB_##Op, role##_type) \
  BITGB_TYPE_NAME(Op, role)

BITGB_TYPE_AND_NAME(UnaryOp, z)
BITGB_TYPE_AND_NAME(UnaryOp, x)
BITGB_TYPE_AND_NAME(BinaryOp, z)
BITGB_TYPE_AND_NAME(BinaryOp, x)
BITGB_TYPE_AND_NAME(BinaryOp, y)
BITGB_TYPE_NAME(IndexUnaryOp, z)
BITGB_TYPE_NAME(IndexUnaryOp, x)
BITGB_TYPE_NAME(IndexUnaryOp, y)
BITGB_HANDLE_GETTER(GxB_Monoid_operator, GrB_BinaryOp, GrB_Monoid, op)
BITGB_HANDLE_GETTER(GxB_Semiring_add, GrB_Monoid, GrB_Semiring, add)
BITGB_HANDLE_GETTER(GxB_Semiring_multiply, GrB_BinaryOp, GrB_Semiring, multiply)
BITGB_GETTER(GxB_Monoid_identity, void, GrB_Monoid,
             std::memcpy(result, object.identity, object.type().size))
BITGB_GETTER(GxB_Type_name, char, GrB_Type, copy_c_name(result, &object))
BITGB_GETTER(GxB_Type_size, size_t, GrB_Type, *result = object.size)
BITGB_GETTER(GxB_Scalar_type_name, char, GrB_Scalar, copy_c_name(result, &object.type()))
BITGB_GETTER(GxB_Vector_type_name, char, GrB_Vector, copy_c_name(result, &object.type()))
BITGB_GETTER(GxB_Matrix_type_name, char, GrB_Matrix, copy_c_name(result, &object.type()))
BITGB_GETTER(GxB_Vector_iso, bool, GrB_Vector, *result = object.held().iso)
BITGB_GETTER(GxB_Matrix_iso, bool, GrB_Matrix, *result = object.held().iso)

GrB_Info GxB_Monoid_terminal(bool* has_terminal, void* terminal, GrB_Monoid monoid) {
  return read_property(has_terminal, monoid, [&](bool* result, const Monoid& object) {
    non_null(terminal, "the place for the terminal value");
    *result = object.terminal != nullptr;
    if (*result) std::memcpy(terminal, object.terminal, object.type().size);
  });
}

GrB_Info GxB_Type_from_name(GrB_Type* type, const char* name) {
  return guarded([&] {
    *non_null(type, "the result") = handle_of<GrB_Type>(type_named(non_null(name, "the name")));
  });
}
