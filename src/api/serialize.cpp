// The entry points that write, read and describe blobs.
#include "storage/io/serialize.hpp"

#include "api/fields.hpp"
#include "storage/convert.hpp"

using namespace bitgb;

namespace {

BlobWriter writer_for(const Collection& matrix, int method, Caller caller) {
  // A program of version 9 may share its blobs with that library, which reads no 32-bit indices.
  const bool wide =
      std::ranges::max(with_defaults(matrix.index_hints())) == 64 || caller.version() < 10;
  return {strictly_conformed(matrix.read(), matrix.policy()),
          {matrix.policy(), matrix.index_hints(), matrix.name, wide},
          method};
}

BlobReader reader_for(const void* blob, size_t size) {
  return BlobReader({static_cast<const std::byte*>(non_null(blob, "the blob")), size});
}

template <class Handle>
GrB_Info serialize(void** blob, GrB_Index* size, Handle handle, int arena, GrB_Descriptor desc,
                   Caller caller = {}) {
  const auto body = [&] {
    *non_null(blob, "the pointer to the blob") = nullptr;
    *non_null(size, "the size") = 0;
    require_arena(arena);
    BlobWriter writer =
        writer_for(required(handle, "the object"), descriptor(desc).compression, caller);
    writer.compress();
    *blob = allocate(writer.size(), arena);
    *size = writer.size();
    writer.write(static_cast<std::byte*>(*blob));
  };
  return guarded(body, caller);
}

Content as_vector(Content content) {
  if (content.ncols() != 1) {
    fail(GrB_DIMENSION_MISMATCH, "the blob holds a %" PRIu64 "x%" PRIu64 " matrix, not a vector",
         content.nrows(), content.ncols());
  }
  return reoriented(std::move(content), true);
}

template <class Handle>
GrB_Info deserialize(Handle* handle, GrB_Type type, const void* blob, GrB_Index size, Arenas arenas,
                     GrB_Descriptor desc, Caller caller = {}) {
  const auto body = [&] {
    Handle& result = new_handle(handle);
    descriptor(desc);
    const Type* expected = nullable(type, "the type");
    const BlobReader reader = reader_for(blob, size);
    const BlobSettings settings = reader.settings();
    Content content = reader.read(expected);
    if (std::is_same_v<Handle, GrB_Vector>) content = as_vector(std::move(content));

    auto matrix = make_collection(std::move(content), arenas, settings.policy);
    for (size_t kind = 0; kind < settings.index_hints.size(); ++kind)
      matrix->set_index_hint(kind, settings.index_hints[kind]);
    if (settings.wide) matrix->load({matrix->held(), nullptr, Access::Own, {64, 64, 64}});
    replace_text(matrix->name, settings.name);  // last: only GrB_free would free it
    result = publish<Handle>(std::move(matrix));
  };
  return guarded(body, caller);
}

Property blob_field(const BlobReader& reader, int field) {
  const BlobSettings settings = reader.settings();
  switch (field) {
    case GrB_NAME: return Property::text(settings.name);
    case GrB_EL_TYPE_CODE: return Property::integer(public_type_code(reader.type_code()));
    case GrB_EL_TYPE_STRING:
      return Property::text(reader.type_code() == TypeCode::User
                                ? reader.type_name()
                                : builtin_type(reader.type_code()).name);
    case GxB_JIT_C_NAME: return Property::text(reader.type_c_name());
    default:
      return storage_field({reader.layout().by_col, reader.layout().sparsity, reader.is_iso(),
                            settings.policy, settings.index_hints, reader.index_bits()},
                           field);
  }
}

GrB_Info get_from_blob(const void* blob, size_t size, int field, Form form, void* destination,
                       Caller caller = {}) {
  const auto body = [&] {
    non_null(destination, "the value");
    return deliver(blob_field(reader_for(blob, size), field), field, form, destination);
  };
  return guarded(body, caller);
}

}  // namespace

GrB_Info GrB_Matrix_serializeSize(GrB_Index* size, GrB_Matrix A) {
  const Caller caller;
  return guarded([&] {
    non_null(size, "the size");
    *size = writer_for(required(A, "the matrix"), GxB_COMPRESSION_DEFAULT, caller).size();
  });
}

GrB_Info GrB_Matrix_serialize(void* blob, GrB_Index* size, GrB_Matrix A) {
  const Caller caller;
  return guarded([&] {
    non_null(blob, "the blob");
    non_null(size, "the size");
    BlobWriter writer = writer_for(required(A, "the matrix"), GxB_COMPRESSION_DEFAULT, caller);
    writer.compress();
    if (writer.size() > *size) {
      fail(GrB_INSUFFICIENT_SPACE, "the blob needs %zu bytes, but has %" PRIu64, writer.size(),
           *size);
    }
    writer.write(static_cast<std::byte*>(blob));
    *size = writer.size();
  });
}

GrB_Info GrB_Matrix_deserialize(GrB_Matrix* A, GrB_Type type, const void* blob, GrB_Index size) {
  return deserialize(A, type, blob, size, {}, nullptr);
}

#define BITGB_SERIALIZATION(Kind)                                                              \
  GrB_Info GxB_##Kind##_serialize(void** blob, GrB_Index* size, GrB_##Kind object,             \
                                  GrB_Descriptor desc) {                                       \
    return serialize(blob, size, object, Arenas{}.data, desc);                                 \
  }                                                                                            \
  GrB_Info GxB_##Kind##_serialize_arena(void** blob, GrB_Index* size, GrB_##Kind object,       \
                                        int data_arena, GrB_Descriptor desc) {                 \
    return serialize(blob, size, object, data_arena, desc);                                    \
  }                                                                                            \
  GrB_Info GxB_##Kind##_deserialize(GrB_##Kind* object, GrB_Type type, const void* blob,       \
                                    GrB_Index size, GrB_Descriptor desc) {                     \
    return deserialize(object, type, blob, size, {}, desc);                                    \
  }                                                                                            \
  GrB_Info GxB_##Kind##_deserialize_arena(GrB_##Kind* object, GrB_Type type, const void* blob, \
                                          GrB_Index size, int header_arena, int data_arena,    \
                                          GrB_Descriptor desc) {                               \
    return deserialize(object, type, blob, size, {header_arena, data_arena}, desc);            \
  }
BITGB_SERIALIZATION(Matrix)
BITGB_SERIALIZATION(Vector)

#define BITGB_BLOB_GETTER(suffix, Value, form)                                                  \
  GrB_Info GxB_Serialized_get_##suffix(const void* blob, Value value, int field, size_t size) { \
    return get_from_blob(blob, size, field, Form::form, value);                                 \
  }
BITGB_BLOB_GETTER(Scalar, GrB_Scalar, Scalar)
BITGB_BLOB_GETTER(String, char*, String)
BITGB_BLOB_GETTER(INT32, int32_t*, Integer)
BITGB_BLOB_GETTER(SIZE, size_t*, Size)
BITGB_BLOB_GETTER(VOID, void*, Void)

GrB_Info GxB_deserialize_type_name(char* name, const void* blob, GrB_Index size) {
  return get_from_blob(blob, size, GxB_JIT_C_NAME, Form::String, name);
}
