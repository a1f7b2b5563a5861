// Making descriptors, and their fields.
#include "api/descriptor.hpp"

#include <algorithm>
#include <initializer_list>

#include "api/fields.hpp"

namespace bitgb {
namespace {

// The argument, which must be GrB_DEFAULT or one of `others`, listed by name in `names`.
int32_t choice(const Argument& argument, std::initializer_list<int32_t> others, const char* names) {
  const int32_t value = argument.integer();
  if (value != GrB_DEFAULT && std::ranges::find(others, value) == others.end()) {
    fail(GrB_INVALID_VALUE, "this field takes GrB_DEFAULT or %s, not %d", names, value);
  }
  return value;
}

int32_t index_list(const Argument& value) {
  return choice(value, {GxB_USE_INDICES, GxB_IS_STRIDE}, "GxB_USE_INDICES or GxB_IS_STRIDE");
}

// The two flags add up over calls, until GrB_DEFAULT clears them.
void set_mask(Descriptor& descriptor, const Argument& argument) {
  const int32_t value = choice(argument, {GrB_COMP, GrB_STRUCTURE, GrB_COMP_STRUCTURE},
                               "GrB_COMP, GrB_STRUCTURE or their sum");
  if (value == GrB_DEFAULT) descriptor.complement = descriptor.structural = false;
  descriptor.complement |= (value & GrB_COMP) != 0;
  descriptor.structural |= (value & GrB_STRUCTURE) != 0;
}

int32_t when(bool flag, int32_t value) { return flag ? value : int32_t{GrB_DEFAULT}; }

int32_t integer_field(const Descriptor& descriptor, int field) {
  switch (field) {
    case GrB_OUTP: return when(descriptor.replace, GrB_REPLACE);
    case GrB_MASK:
      return when(descriptor.complement, GrB_COMP) + when(descriptor.structural, GrB_STRUCTURE);
    case GrB_INP0: return when(descriptor.transpose0, GrB_TRAN);
    case GrB_INP1: return when(descriptor.transpose1, GrB_TRAN);
    case GxB_AxB_METHOD: return descriptor.method;
    case GxB_SORT: return descriptor.sort;
    case GxB_COMPRESSION: return descriptor.compression;
    case GxB_IMPORT: return when(descriptor.secure_import, GxB_SECURE_IMPORT);
    case GxB_ROWINDEX_LIST: return descriptor.row_list;
    case GxB_COLINDEX_LIST: return descriptor.col_list;
    case GxB_VALUE_LIST: return descriptor.value_list;
    default: fail_field(field, "read", "a descriptor");
  }
}

GrB_Info new_descriptor(GrB_Descriptor* handle, int arena, Caller caller = {}) {
  const auto body = [&] {
    GrB_Descriptor& result = new_handle(handle);
    result = handle_of<GrB_Descriptor>(
        make_owned_in<Descriptor>(arena, Descriptor{{ObjectKind::Descriptor}}).release());
  };
  return guarded(body, caller);
}

}  // namespace

Property get_field(const Descriptor& descriptor, int field) {
  if (field != GrB_NAME) return Property::integer(integer_field(descriptor, field));
  const bool is_null = descriptor.predefined && descriptor.name == nullptr;
  return Property::text(is_null ? "GrB_NULL" : descriptor.name);
}

void set_field(Descriptor& descriptor, int field, const Argument& value) {
  require_user_defined(descriptor);
  switch (field) {
    case GrB_NAME: replace_text(descriptor.name, value.text()); break;
    case GrB_OUTP: descriptor.replace = choice(value, {GrB_REPLACE}, "GrB_REPLACE") != 0; break;
    case GrB_MASK: set_mask(descriptor, value); break;
    case GrB_INP0: descriptor.transpose0 = choice(value, {GrB_TRAN}, "GrB_TRAN") != 0; break;
    case GrB_INP1: descriptor.transpose1 = choice(value, {GrB_TRAN}, "GrB_TRAN") != 0; break;
    case GxB_AxB_METHOD:
      descriptor.method =
          choice(value, {GxB_AxB_GUSTAVSON, GxB_AxB_DOT, GxB_AxB_HASH, GxB_AxB_SAXPY},
                 "a GxB_AxB_ method");
      break;
    case GxB_SORT: descriptor.sort = value.integer(); break;
    case GxB_COMPRESSION: descriptor.compression = value.integer(); break;
    case GxB_IMPORT: descriptor.secure_import = value.integer() != GrB_DEFAULT; break;
    case GxB_ROWINDEX_LIST: descriptor.row_list = index_list(value); break;
    case GxB_COLINDEX_LIST: descriptor.col_list = index_list(value); break;
    case GxB_VALUE_LIST:
      descriptor.value_list = choice(value, {GxB_USE_INDICES}, "GxB_USE_INDICES");
      break;
    default: fail_field(field, "set", "a descriptor");
  }
}

}  // namespace bitgb

using namespace bitgb;

GrB_Info GrB_Descriptor_new(GrB_Descriptor* desc) { return new_descriptor(desc, Arenas{}.header); }

GrB_Info GxB_Descriptor_new_arena(GrB_Descriptor* desc, int header_arena) {
  return new_descriptor(desc, header_arena);
}

GrB_Info GrB_Descriptor_free(GrB_Descriptor* object) { return free_object(object); }

GrB_Info GrB_Descriptor_set(GrB_Descriptor desc, int field, int value) {
  return set(desc, field, Argument(value));
}
