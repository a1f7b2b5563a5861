#include "api/user_objects.hpp"

#include <cstring>

#include "algebra/jit/jit.hpp"
#include "algebra/loops.hpp"
#include "api/collection.hpp"

namespace bitgb {

void replace_text(const char*& owned, const char* text, size_t longest) {
  char* copy = nullptr;
  if (text != nullptr && *text != '\0') {
    const size_t length = std::min(std::strlen(text), longest);
    copy = static_cast<char*>(std::memcpy(allocate(length + 1), text, length));
    copy[length] = '\0';
  }
  deallocate(const_cast<char*>(std::exchange(owned, copy)));
}

void require_user_defined(const Object& object) {
  if (object.predefined) fail(GrB_INVALID_VALUE, "%s is predefined and cannot change", object.name);
}

namespace {

// An object together with what its pointers point at.
template <class Base>
struct User : Base {
  Buffer values[2];

  explicit User(const Base& base) : Base(base) {}
  User(const User&) = delete;
  User& operator=(const User&) = delete;
  ~User() {
    if constexpr (requires { this->source; }) {
      deallocate(const_cast<char*>(this->source.name));
      deallocate(const_cast<char*>(this->source.definition));
    }
  }
};

template <class Handle>
using UserOf = User<Behind<Handle>>;

// The frame of every constructor: `make` returns the Owned object.
template <class Handle, class Make>
GrB_Info construct(Handle* handle, Caller caller, Make make) {
  const auto body = [&] {
    Handle& result = new_handle(handle);
    result = handle_of<Handle>(make().release());
  };
  return guarded(body, caller);
}

template <class Base>
Owned<User<Base>> with_source(int arena, const Base& base, SourceText source) {
  auto object = make_owned_in<User<Base>>(arena, base);
  replace_text(object->source.name, source.name, GxB_MAX_NAME_LEN - 1);
  replace_text(object->source.definition, source.definition);
  return object;
}

GrB_Info new_type(GrB_Type* handle, size_t size, SourceText source, int arena, Caller caller = {}) {
  return construct(handle, caller, [&] {
    auto type = with_source(arena, Type{{ObjectKind::Type}, TypeCode::User, size}, source);
    if (size == 0) type->size = jit::size_of_type(type->source);
    return type;
  });
}

struct Signature {
  GrB_Type z;
  GrB_Type x;
  GrB_Type y = nullptr;
  GrB_Type theta = nullptr;
};

template <class Handle, class Function>
GrB_Info new_operator(Handle* handle, Function function, Signature types, SourceText source = {},
                      int arena = Arenas{}.header, Caller caller = {}) {
  using Op = Behind<Handle>;
  return construct(handle, caller, [&] {
    Op op{};
    op.kind = HandleTraits<Handle>::kKind;
    op.opcode = Opcode::User;
    op.z_type = &required(types.z, "the result type");
    op.x_type = &required(types.x, "the type of x");
    op.reads_y = !std::is_same_v<Op, UnaryOp>;
    if (op.reads_y) op.y_type = &required(types.y, "the type of y");
    if constexpr (std::is_same_v<Op, UnaryOp>) {
      op.function.unary = function;
      op.loop = call_unary;
    } else if constexpr (std::is_same_v<Op, BinaryOp>) {
      op.function.binary = function;
      op.loop = call_binary;
    } else if constexpr (std::is_same_v<Op, IndexUnaryOp>) {
      op.function.index_unary = function;
      op.reads_indices = true;
      op.loop = call_index_unary;
    } else {
      op.function.index_binary = function;
      op.reads_indices = true;
      op.theta_type = &required(types.theta, "the type of theta");
    }
    auto result = with_source(arena, op, source);
    if (function == nullptr) {
      result->compiled = jit::compile_operator(*result);
      if constexpr (requires { result->loop; }) result->loop = run_compiled;
    }
    return result;
  });
}

GrB_Info bind_theta(GrB_BinaryOp* handle, GxB_IndexBinaryOp index_op, GrB_Scalar theta, int arena,
                    Caller caller = {}) {
  return construct(handle, caller, [&] {
    const Operator& general = required(index_op, "the index-binary operator");
    const Type& type = *general.theta_type;
    require_cast(type, required(theta, "theta").type(), "theta");
    const ScalarRef value = present_value(theta, "theta");

    BinaryOp bound{general, call_index_binary};
    if (general.compiled.loop != nullptr) bound.loop = run_compiled;
    static_cast<Object&>(bound) = {ObjectKind::BinaryOp};
    bound.source = {};
    auto op = with_source(arena, bound, general.source);
    op->values[0] = Buffer(type.size);
    cast(op->values[0].edit(), type, value.value, *value.type);
    op->theta = op->values[0].data();
    return op;
  });
}

struct MonoidValues {
  TypeCode type;
  const void* identity;
  const void* terminal;
  bool has_terminal;
};

void require_monoid(const BinaryOp& op, const MonoidValues& values) {
  non_null(values.identity, "the identity");
  if (values.has_terminal) non_null(values.terminal, "the terminal value");
  if (op.reads_indices) {
    fail(GrB_DOMAIN_MISMATCH, "%s reads indices, so it makes no monoid", operator_name(op));
  }
  if (op.x_type != op.z_type || op.y_type != op.z_type) {
    fail(GrB_DOMAIN_MISMATCH, "a monoid has one type, but %s maps %s and %s to %s",
         operator_name(op), type_name(*op.x_type), type_name(*op.y_type), type_name(*op.z_type));
  }
  if (values.type != op.z_type->code) {
    fail(GrB_DOMAIN_MISMATCH, "the identity has type %s, but the operator has type %s",
         values.type == TypeCode::User ? "void *" : builtin_type(values.type).name,
         type_name(*op.z_type));
  }
}

GrB_Info new_monoid(GrB_Monoid* handle, GrB_BinaryOp op_handle, MonoidValues values, int arena,
                    Caller caller = {}) {
  return construct(handle, caller, [&] {
    const BinaryOp& op = required(op_handle, "the operator");
    require_monoid(op, values);
    // An operator has one identity, so kernels may go by the opcode alone.
    if (const Monoid* same = builtin_monoid(op.opcode, values.type)) {
      return make_owned_in<User<Monoid>>(
          arena,
          Monoid{{ObjectKind::Monoid}, same->op, same->identity, same->terminal, same->fold_loop});
    }
    auto monoid = make_owned_in<User<Monoid>>(
        arena, Monoid{{ObjectKind::Monoid}, &op, nullptr, nullptr, fold_one_by_one});
    monoid->values[0] = Buffer::copy_of(values.identity, op.z_type->size);
    if (values.has_terminal) monoid->values[1] = Buffer::copy_of(values.terminal, op.z_type->size);
    monoid->identity = monoid->values[0].data();
    monoid->terminal = monoid->values[1].data();
    return monoid;
  });
}

// A typed argument is the value itself; the one for user types points at it.
template <class T>
const void* address_of(const T& argument) {
  return &argument;
}
const void* address_of(void* argument) { return argument; }

GrB_Info new_semiring(GrB_Semiring* handle, GrB_Monoid add, GrB_BinaryOp multiply, int arena,
                      Caller caller = {}) {
  return construct(handle, caller, [&] {
    const Semiring semiring{
        {ObjectKind::Semiring}, &required(add, "the monoid"), &required(multiply, "the multiply")};
    if (semiring.multiply->z_type != &semiring.add->type()) {
      fail(GrB_DOMAIN_MISMATCH, "the multiply gives %s, but the monoid has type %s",
           type_name(*semiring.multiply->z_type), type_name(semiring.add->type()));
    }
    return make_owned_in<User<Semiring>>(arena, semiring);
  });
}

}  // namespace
}  // namespace bitgb

using namespace bitgb;

GrB_Info GrB_Type_new(GrB_Type* type, size_t size) {
  return new_type(type, size, {}, Arenas{}.header);
}

GrB_Info GxB_Type_new(GrB_Type* type, size_t size, const char* name, const char* definition) {
  return new_type(type, size, {name, definition}, Arenas{}.header);
}

GrB_Info GxB_Type_new_arena(GrB_Type* type, size_t size, const char* name, const char* definition,
                            int header_arena) {
  return new_type(type, size, {name, definition}, header_arena);
}

#define BITGB_UNWRAP(...) __VA_ARGS__
#define BITGB_NAMED_OPERATOR(Op, Handle, Function, parameters, ...)                           \
  GrB_Info GxB_##Op##_new(Handle* op, Function function, BITGB_UNWRAP parameters,             \
                          const char* name, const char* definition) {                         \
    return new_operator(op, function, {__VA_ARGS__}, {name, definition});                     \
  }                                                                                           \
  GrB_Info GxB_##Op##_new_arena(Handle* op, Function function, BITGB_UNWRAP parameters,       \
                                const char* name, const char* definition, int header_arena) { \
    return new_operator(op, function, {__VA_ARGS__}, {name, definition}, header_arena);       \
  }
#define BITGB_OPERATOR(Op, Function, parameters, ...)                                 \
  GrB_Info GrB_##Op##_new(GrB_##Op* op, Function function, BITGB_UNWRAP parameters) { \
    return new_operator(op, function, {__VA_ARGS__});                                 \
  }                                                                                   \
  BITGB_NAMED_OPERATOR(Op, GrB_##Op, Function, parameters, __VA_ARGS__)

BITGB_OPERATOR(UnaryOp, GxB_unary_function, (GrB_Type z, GrB_Type x), z, x)
BITGB_OPERATOR(BinaryOp, GxB_binary_function, (GrB_Type z, GrB_Type x, GrB_Type y), z, x, y)
BITGB_OPERATOR(IndexUnaryOp, GxB_index_unary_function, (GrB_Type z, GrB_Type x, GrB_Type y), z, x,
               y)
BITGB_NAMED_OPERATOR(IndexBinaryOp, GxB_IndexBinaryOp, GxB_index_binary_function,
                     (GrB_Type z, GrB_Type x, GrB_Type y, GrB_Type theta), z, x, y, theta)

GrB_Info GxB_BinaryOp_new_IndexOp(GrB_BinaryOp* op, GxB_IndexBinaryOp index_op, GrB_Scalar theta) {
  return bind_theta(op, index_op, theta, Arenas{}.header);
}

GrB_Info GxB_BinaryOp_new_IndexOp_arena(GrB_BinaryOp* op, GxB_IndexBinaryOp index_op,
                                        GrB_Scalar theta, int header_arena) {
  return bind_theta(op, index_op, theta, header_arena);
}

#define BITGB_NEW_MONOID(name, T, terminal_address, has_terminal, arena, ...)                 \
  GrB_Info name(GrB_Monoid* monoid, GrB_BinaryOp op, __VA_ARGS__) {                           \
    return new_monoid(monoid, op,                                                             \
                      {kTypeCodeOf<T>, address_of(identity), terminal_address, has_terminal}, \
                      arena);                                                                 \
  }
#define BITGB_PLAIN(name, TYPE, T, ...) \
  BITGB_NEW_MONOID(name, T, nullptr, false, Arenas{}.header, T identity)
#define BITGB_IN_ARENA(name, TYPE, T, ...) \
  BITGB_NEW_MONOID(name, T, nullptr, false, arena, T identity, int arena)
#define BITGB_TERMINAL(name, TYPE, T, ...) \
  BITGB_NEW_MONOID(name, T, address_of(terminal), true, Arenas{}.header, T identity, T terminal)
#define BITGB_TERMINAL_IN_ARENA(name, TYPE, T, ...) \
  BITGB_NEW_MONOID(name, T, address_of(terminal), true, arena, T identity, T terminal, int arena)

BitGB_FAMILY_AND_UDT(BITGB_PLAIN, GrB_, Monoid_new_, void*);
BitGB_FAMILY_AND_UDT(BITGB_IN_ARENA, GxB_, Monoid_new_arena_, void*);
BitGB_FAMILY_AND_UDT(BITGB_TERMINAL, GxB_, Monoid_terminal_new_, void*);
BitGB_FAMILY_AND_UDT(BITGB_TERMINAL_IN_ARENA, GxB_, Monoid_terminal_new_arena_, void*);

GrB_Info GrB_Semiring_new(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply) {
  return new_semiring(semiring, add, multiply, Arenas{}.header);
}

GrB_Info GxB_Semiring_new_arena(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply,
                                int header_arena) {
  return new_semiring(semiring, add, multiply, header_arena);
}

#define BITGB_FREE(Handle) \
  GrB_Info Handle##_free(Handle* object) { return free_object<Handle, UserOf<Handle>>(object); }
BITGB_FREE(GrB_Type)
BITGB_FREE(GrB_UnaryOp)
BITGB_FREE(GrB_BinaryOp)
BITGB_FREE(GrB_IndexUnaryOp)
BITGB_FREE(GxB_IndexBinaryOp)
BITGB_FREE(GrB_Monoid)
BITGB_FREE(GrB_Semiring)
