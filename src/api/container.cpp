// Containers, and moving arrays into and out of full vectors. Each call prepares all that can
// fail, and only then changes its objects.
#include "api/collection.hpp"
#include "storage/convert.hpp"
#include "storage/io/handover.hpp"
#include "storage/io/loan.hpp"

using namespace bitgb;

namespace {

using Container = GxB_Container_struct;

constexpr size_t kComponents = 5;
// These three follow the order of Parts::arrays.
constexpr GrB_Vector Container::*kMembers[kComponents] = {
    &Container::h, &Container::p, &Container::i, &Container::b, &Container::x};
constexpr const char* kNames[kComponents] = {"the container's h", "the container's p",
                                             "the container's i", "the container's b",
                                             "the container's x"};
constexpr int kUsedBy[kComponents] = {GxB_HYPERSPARSE, GxB_HYPERSPARSE | GxB_SPARSE,
                                      GxB_HYPERSPARSE | GxB_SPARSE, GxB_BITMAP, GxB_ANY_SPARSITY};

Loaded to_nothing(const Type& type) { return {TypedArray{{}, &type, 0}.as_vector()}; }

// A full vector on the array, wherever that is. A borrowed one stays the caller's unless given up.
Loaded to_array(const TypedArray& array, bool given_up = false) {
  Parts parts{{GxB_FULL, true}, array.count, 1, array.count};
  parts.values = array;
  parts.given_up = given_up;
  return prepare_load(parts, Trust::Sizes, array.buffer.arena());
}

void require_full(const Matrix& vector, const char* what) {
  if (vector.nvals() != vector.nrows()) {
    fail(GrB_INVALID_OBJECT, "%s has only %" PRIu64 " of its %" PRIu64 " entries", what,
         vector.nvals(), vector.nrows());
  }
}

// The caller's own array behind a read-only vector that has all its entries, or null.
const TypedArray* lent_array(const Matrix& vector) {
  const Parts* loan = vector.access() == Access::Lent ? vector.given_arrays() : nullptr;
  return loan != nullptr && loan->values.buffer.is_borrowed() && !loan->iso ? &loan->values
                                                                            : nullptr;
}

TypedArray array_in(const Matrix& vector, const char* what) {
  require_full(vector, what);
  if (const TypedArray* lent = lent_array(vector)) return *lent;
  return {without_iso(as_full(vector.read())).values, &vector.type(), vector.nrows()};
}

void reset(Container& container) noexcept {
  container.nrows = container.ncols = container.nvals = 0;
  container.nrows_nonempty = container.ncols_nonempty = -1;
  container.format = GxB_FULL;
  container.orientation = GrB_ROWMAJOR;
  container.iso = container.jumbled = false;
  free_object(&container.Y);
}

struct FreeContainer {
  void operator()(Container* container) const noexcept {
    for (const auto member : kMembers) free_object(&(container->*member));
    free_object(&container->Y);
    Destroy{}(container);
  }
};

// Makes the vectors that are missing.
void complete(Container& container, int data_arena) {
  for (const auto member : kMembers) {
    if (container.*member != nullptr) continue;
    const Type& type = builtin_type(member == &Container::b   ? TypeCode::Int8
                                    : member == &Container::x ? TypeCode::Bool
                                    : member == &Container::p ? TypeCode::UInt32
                                                              : TypeCode::Int32);
    container.*member = publish<GrB_Vector>(
        make_collection(to_nothing(type).content, {container.header_arena, data_arena}));
  }
}

// New values for a container's vectors: the arrays of `parts`, and nothing where it has none.
class Refill {
 public:
  Refill(Container& container, Parts parts) {
    for (size_t k = 0; k < kComponents; ++k) {
      vectors_[k] = &required(container.*kMembers[k], kNames[k]);
      const bool used = (kUsedBy[k] & parts.layout.sparsity) != 0;
      changes_[k] = used ? to_array(*parts.arrays()[k]) : to_nothing(vectors_[k]->type());
    }
  }
  void commit() noexcept {
    for (size_t k = 0; k < kComponents; ++k) vectors_[k]->load(std::move(changes_[k]));
  }

 private:
  std::array<Collection*, kComponents> vectors_{};
  std::array<Loaded, kComponents> changes_;
};

Parts header_of(const Container& container) {
  const int format = container.format;
  if (format != GxB_HYPERSPARSE && format != GxB_SPARSE && format != GxB_BITMAP &&
      format != GxB_FULL) {
    fail(GrB_INVALID_VALUE, "the container's format, %d, is not one sparsity", format);
  }
  require_dimensions(container.nrows, container.ncols);
  return {{format, container.orientation == GrB_COLMAJOR},
          container.nrows,
          container.ncols,
          container.nvals,
          container.iso,
          container.jumbled};
}

Loaded loaded(const Container& container, Trust trust, int arena) {
  Parts parts = header_of(container);
  for (size_t k = 0; k < kComponents; ++k) {
    if ((kUsedBy[k] & parts.layout.sparsity) == 0) continue;
    *parts.arrays()[k] = array_in(required(container.*kMembers[k], kNames[k]), kNames[k]);
  }
  // An array of the library's own may be shared with other vectors, which must not see it sorted.
  parts.given_up = !is_loan(parts) && parts.indices.buffer.is_callers() &&
                   (parts.iso || parts.values.buffer.is_callers());
  Loaded value = prepare_load(parts, trust, arena);
  if (parts.layout.is_compressed() && value.content.nvals() != parts.entries) {
    fail(GrB_INVALID_VALUE, "the container's nvals is %" PRIu64 ", but it has %" PRIu64 " entries",
         parts.entries, value.content.nvals());
  }
  return value;
}

template <class Handle>
GrB_Info load(Handle handle, Container* source, GrB_Descriptor desc, Caller caller = {}) {
  const auto run = [&] {
    Collection& target = required(handle, "the output");
    Container& container = *non_null(source, "the container");
    complete(container, target.data_arena());
    if (std::is_same_v<Handle, GrB_Vector> &&
        (container.ncols != 1 || container.orientation != GrB_COLMAJOR)) {
      fail(GrB_INVALID_OBJECT,
           "a vector is one column held by column, but the container is %" PRIu64 "x%" PRIu64
           " with orientation %d",
           container.nrows, container.ncols, container.orientation);
    }
    const Trust trust = descriptor(desc).secure_import ? Trust::Nothing : Trust::Sizes;
    Loaded value = loaded(container, trust, target.data_arena());
    Refill(container, {}).commit();
    reset(container);
    target.load(std::move(value));
  };
  return guarded(handle, run, caller);
}

template <class Handle>
GrB_Info unload(Handle handle, Container* target, Caller caller = {}) {
  const auto run = [&] {
    Collection& source = required(handle, "the object");
    Container& container = *non_null(target, "the container");
    complete(container, source.data_arena());
    const Parts parts = parts_for_container(source);
    const Index ncols = std::is_same_v<Handle, GrB_Vector> ? 1 : 0;
    Content emptied = Content::empty(source.type(), 0, ncols, source.by_col());
    Refill refill(container, parts);
    source.replace(std::move(emptied));
    refill.commit();
    reset(container);
    container.nrows = parts.nrows;
    container.ncols = parts.ncols;
    container.nvals = parts.entries;
    container.format = parts.layout.sparsity;
    container.orientation = parts.layout.by_col ? GrB_COLMAJOR : GrB_ROWMAJOR;
    container.iso = parts.iso;
    container.jumbled = parts.jumbled;
  };
  return guarded(handle, run, caller);
}

GrB_Info new_container(GxB_Container* handle, Arenas arenas, Caller caller = {}) {
  const auto run = [&] {
    GxB_Container& result = new_handle(handle);
    std::unique_ptr<Container, FreeContainer> container(
        make_owned_in<Container>(arenas.header).release());
    reset(*container);
    complete(*container, arenas.data);
    result = container.release();
  };
  return guarded(run, caller);
}

}  // namespace

GrB_Info GxB_Container_new(GxB_Container* container) { return new_container(container, {}); }

GrB_Info GxB_Container_new_arena(GxB_Container* container, int header_arena, int data_arena) {
  return new_container(container, {header_arena, data_arena});
}

GrB_Info GxB_Container_free(GxB_Container* container) {
  if (container != nullptr && *container != nullptr) {
    FreeContainer{}(std::exchange(*container, nullptr));
  }
  return GrB_SUCCESS;
}

GrB_Info GxB_load_Vector_from_Container(GrB_Vector v, GxB_Container container,
                                        GrB_Descriptor desc) {
  return load(v, container, desc);
}

GrB_Info GxB_load_Matrix_from_Container(GrB_Matrix A, GxB_Container container,
                                        GrB_Descriptor desc) {
  return load(A, container, desc);
}

GrB_Info GxB_unload_Vector_into_Container(GrB_Vector v, GxB_Container container,
                                          GrB_Descriptor /*desc*/) {
  return unload(v, container);
}

GrB_Info GxB_unload_Matrix_into_Container(GrB_Matrix A, GxB_Container container,
                                          GrB_Descriptor /*desc*/) {
  return unload(A, container);
}

GrB_Info GxB_Vector_load(GrB_Vector v, void** values, GrB_Type type, uint64_t n, uint64_t bytes,
                         int handling, GrB_Descriptor /*desc*/) {
  return guarded(v, [&] {
    Collection& vector = required(v, "the output");
    const Type& value_type = required(type, "the type");
    void* data = *non_null(values, "the pointer to the array");
    if (n != 0) non_null(data, "the array");
    require_dimensions(n, 1);
    if (bytes / value_type.size < n) {
      fail(GrB_INVALID_VALUE, "%" PRIu64 " values of %s do not fit %" PRIu64 " bytes", n,
           type_name(value_type), bytes);
    }
    // The handling is the sum of one of two constants and an arena.
    const bool read_only = handling >= GxB_IS_READONLY;
    const int arena = read_only ? handling - GxB_IS_READONLY : handling;
    require_arena(arena);

    const TypedArray array{data != nullptr ? Buffer::borrow(data, bytes, arena) : Buffer(),
                           &value_type, n};
    vector.load(to_array(array, !read_only));
    if (read_only) return;
    array.buffer.adopt();
    *values = nullptr;
  });
}

GrB_Info GxB_Vector_unload(GrB_Vector v, void** values, GrB_Type* type, uint64_t* n,
                           uint64_t* bytes, int* handling, GrB_Descriptor /*desc*/) {
  return guarded(v, [&] {
    Collection& vector = required(v, "the object");
    if (values == nullptr || type == nullptr || n == nullptr || bytes == nullptr ||
        handling == nullptr) {
      fail_null("the pointer to a result");
    }
    require_full(vector, "the vector");
    Loaded emptied = to_nothing(vector.type());
    const TypedArray* lent = lent_array(vector);
    // A program's array goes back as it came, whatever the vector's own arena.
    const Buffer& held = vector.held().values;
    const int arena = lent != nullptr     ? lent->buffer.arena()
                      : held.is_callers() ? held.arena()
                                          : vector.data_arena();
    TypedArray array =
        lent != nullptr ? *lent : take_apart(vector, {GxB_FULL, true}, false, arena).values;
    *type = handle_of<GrB_Type>(array.type);
    *n = array.count;
    *bytes = array.buffer.size();
    *handling = (lent != nullptr ? int{GxB_IS_READONLY} : int{GrB_DEFAULT}) + arena;
    *values =
        lent != nullptr ? const_cast<std::byte*>(array.buffer.data()) : array.buffer.release();
    vector.load(std::move(emptied));
  });
}
