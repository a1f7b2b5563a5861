// Pack and unpack, and the import and export that also make or free the object. Arrays change
// hands only once nothing more can fail, and belong to the data arena of the caller's context.
#include <cstring>

#include "api/collection.hpp"
#include "storage/io/handover.hpp"

using namespace bitgb;

namespace {

// A caller's variables for one array. Its pointer may have any type.
template <class Size>
struct Slot {
  void* pointer = nullptr;
  Size bytes{};

  void* get() const {
    void* array = nullptr;
    if (pointer != nullptr) std::memcpy(&array, pointer, sizeof array);
    return array;
  }
  void set(void* array) const {
    if (pointer != nullptr) std::memcpy(pointer, &array, sizeof array);
  }
};

// The arguments of any format, as values to pack or as pointers to unpack into.
template <class Size, class Flag>
struct Arguments {
  Layout layout;
  bool is_list = false;  // a sparse vector, which has a count and no offsets
  Slot<Size> lines{};
  Slot<Size> offsets{};
  Slot<Size> indices{};
  Slot<Size> present{};
  Slot<Size> values{};
  Flag iso{};
  Size count{};  // of listed lines if hypersparse, else of entries where the format has one
  Flag jumbled{};

  // In the order of Parts::arrays.
  std::array<const Slot<Size>*, 5> stored_rows() const {
    return {&lines, &offsets, &indices, &present, &values};
  }
};

using Given = Arguments<Index, bool>;
using Wanted = Arguments<Index*, bool*>;

TypedArray borrowed(const Slot<Index>& stored, const Type& type, const char* what) {
  void* array = stored.get();
  if (array == nullptr && stored.bytes != 0) fail_null(what);
  if (stored.bytes > GxB_INDEX_MAX) {
    fail(GrB_INVALID_VALUE, "%s cannot have %" PRIu64 " bytes", what, stored.bytes);
  }
  return {array != nullptr ? Buffer::borrow(array, stored.bytes, Arenas{}.data) : Buffer(), &type,
          stored.bytes / type.size};
}

Parts borrowed_parts(const Given& given, const Type& type, Index nrows, Index ncols) {
  const Type& index = builtin_type(TypeCode::UInt64);
  Parts parts{given.layout, nrows, ncols, given.count, given.iso, given.jumbled};
  parts.given_up = true;
  parts.lines = borrowed(given.lines, index, "the array of listed lines");
  parts.offsets = borrowed(given.offsets, index, "the array of offsets");
  parts.indices = borrowed(given.indices, index, "the array of indices");
  parts.present = borrowed(given.present, builtin_type(TypeCode::Int8), "the bitmap");
  parts.values = borrowed(given.values, type, "the array of values");
  if (given.is_list) {
    const Index bounds[] = {0, given.count};
    parts.offsets = {Buffer::copy_of(bounds, sizeof bounds), &index, 2};
  }
  if (given.layout.sparsity == GxB_HYPERSPARSE) {
    if (given.count > parts.lines.count) {
      fail(GrB_INVALID_VALUE, "%" PRIu64 " lines cannot be listed in %" PRIu64 " bytes",
           given.count, given.lines.bytes);
    }
    parts.lines.count = given.count;
  }
  return parts;
}

Trust trust_of(GrB_Descriptor desc) {
  return descriptor(desc).secure_import ? Trust::Nothing : Trust::Sizes;
}

void move_into(Matrix& matrix, const Parts& parts, const Given& given, GrB_Descriptor desc) {
  matrix.load(prepare_load(parts, trust_of(desc), matrix.data_arena()));
  for (const TypedArray* array : parts.arrays()) array->buffer.adopt();
  for (const auto* stored : given.stored_rows()) stored->set(nullptr);
}

template <class Handle>
GrB_Info pack(Handle handle, const Given& given, GrB_Descriptor desc, Caller caller = {}) {
  const auto run = [&] {
    Matrix& matrix = writable(handle, "the output");
    const Parts parts = borrowed_parts(given, matrix.type(), matrix.nrows(), matrix.ncols());
    move_into(matrix, parts, given, desc);
  };
  return guarded(handle, run, caller);
}

// A vector has no number of columns.
template <class TypeArgument, class Size>
struct Shape {
  TypeArgument type;
  Size nrows;
  Size ncols{};
};

template <class Handle>
GrB_Info import_new(Handle* handle, Shape<GrB_Type, Index> shape, const Given& given,
                    GrB_Descriptor desc, Caller caller = {}) {
  const auto run = [&] {
    Handle& result = new_handle(handle);
    const Index ncols = std::is_same_v<Handle, GrB_Vector> ? 1 : shape.ncols;
    require_dimensions(shape.nrows, ncols);
    const Parts parts = borrowed_parts(given, required(shape.type, "the type"), shape.nrows, ncols);
    Owned<Collection> matrix = make_collection(*parts.values.type, shape.nrows, ncols, {});
    move_into(*matrix, parts, given, desc);
    result = publish<Handle>(std::move(matrix));
  };
  return guarded(run, caller);
}

void require_slot(const Slot<Index*>& stored, const char* what) {
  if (stored.pointer == nullptr || stored.bytes == nullptr) {
    fail(GrB_NULL_POINTER, "the pointer for the %s or for their size is null", what);
  }
}

void require_slots(const Wanted& wanted) {
  const int sparsity = wanted.layout.sparsity;
  if (sparsity == GxB_HYPERSPARSE) require_slot(wanted.lines, "listed lines");
  if (wanted.layout.is_compressed() && !wanted.is_list) require_slot(wanted.offsets, "offsets");
  if (wanted.layout.is_compressed()) require_slot(wanted.indices, "indices");
  if (sparsity == GxB_BITMAP) require_slot(wanted.present, "bitmap bytes");
  require_slot(wanted.values, "values");
  if (sparsity == GxB_HYPERSPARSE || sparsity == GxB_BITMAP || wanted.is_list) {
    non_null(wanted.count, "the pointer to the count");
  }
}

void hand_over(Matrix& matrix, const Wanted& wanted) {
  require_slots(wanted);
  Parts parts = take_apart(matrix, wanted.layout, wanted.iso != nullptr, Arenas{}.data);
  for (size_t k = 0; k < wanted.stored_rows().size(); ++k) {
    const Slot<Index*>& stored = *wanted.stored_rows()[k];
    if (stored.pointer == nullptr) continue;
    Buffer& buffer = parts.arrays()[k]->buffer;
    *stored.bytes = buffer.size();
    stored.set(buffer.release());
  }
  if (wanted.iso != nullptr) *wanted.iso = parts.iso;
  if (wanted.jumbled != nullptr) *wanted.jumbled = false;
  if (wanted.count != nullptr) {
    *wanted.count = wanted.layout.sparsity == GxB_HYPERSPARSE ? parts.lines.count : parts.entries;
  }
}

template <class Handle>
GrB_Info unpack(Handle handle, const Wanted& wanted, Caller caller = {}) {
  const auto run = [&] { hand_over(writable(handle, "the object"), wanted); };
  return guarded(handle, run, caller);
}

template <class Handle>
GrB_Info export_and_free(Handle* handle, Shape<GrB_Type*, Index*> shape, const Wanted& wanted,
                         Caller caller = {}) {
  const auto run = [&] {
    Matrix& matrix = required(*non_null(handle, "the pointer to the handle"), "the object");
    *non_null(shape.type, "the pointer to the type") = handle_of<GrB_Type>(&matrix.type());
    *non_null(shape.nrows, "the pointer to the size") = matrix.nrows();
    if (std::is_same_v<Handle, GrB_Matrix>) {
      *non_null(shape.ncols, "the pointer to the size") = matrix.ncols();
    }
    hand_over(matrix, wanted);
    free_object(handle);
  };
  return guarded(handle != nullptr ? *handle : nullptr, run, caller);
}

}  // namespace

// clang-format off

// The parameters that the header lists for each layout and shape, as Arguments and Shape.
#define BITGB_COMPRESSED .indices = {Ai, Ai_size}, .values = {Ax, Ax_size}, .iso = iso
#define BITGB_SPARSE(by_col) \
  {.layout = {GxB_SPARSE, by_col}, .offsets = {Ap, Ap_size}, BITGB_COMPRESSED, .jumbled = jumbled}
#define BITGB_HYPER(by_col)                                                                \
  {.layout = {GxB_HYPERSPARSE, by_col}, .lines = {Ah, Ah_size}, .offsets = {Ap, Ap_size}, \
   BITGB_COMPRESSED, .count = nvec, .jumbled = jumbled}
#define BITGB_LIST(by_col)                                                           \
  {.layout = {GxB_SPARSE, by_col}, .is_list = true, BITGB_COMPRESSED, .count = nvals, \
   .jumbled = jumbled}
#define BITGB_BITMAP(by_col)                                                                      \
  {.layout = {GxB_BITMAP, by_col}, .present = {Ab, Ab_size}, .values = {Ax, Ax_size}, .iso = iso, \
   .count = nvals}
#define BITGB_FULL(by_col) {.layout = {GxB_FULL, by_col}, .values = {Ax, Ax_size}, .iso = iso}
#define BITGB_SHAPE_Vector {type, size}
#define BITGB_SHAPE_Matrix {type, nrows, ncols}

#define BITGB_DEFINE(Kind, Format, LAYOUT, by_col)                                       \
  GrB_Info GxB_##Kind##_pack##Format(GrB_##Kind A, BitGB##LAYOUT##_ARRAYS(),             \
                                     GrB_Descriptor desc) {                              \
    return pack(A, BITGB##LAYOUT(by_col), desc);                                         \
  }                                                                                      \
  GrB_Info GxB_##Kind##_unpack##Format(GrB_##Kind A, BitGB##LAYOUT##_ARRAYS(*),          \
                                       GrB_Descriptor /*desc*/) {                        \
    return unpack(A, BITGB##LAYOUT(by_col));                                             \
  }                                                                                      \
  GrB_Info GxB_##Kind##_import##Format(GrB_##Kind* A, BitGB_##Kind##_SHAPE(),            \
                                       BitGB##LAYOUT##_ARRAYS(), GrB_Descriptor desc) {  \
    return import_new(A, BITGB_SHAPE_##Kind, BITGB##LAYOUT(by_col), desc);               \
  }                                                                                      \
  GrB_Info GxB_##Kind##_export##Format(GrB_##Kind* A, BitGB_##Kind##_SHAPE(*),           \
                                       BitGB##LAYOUT##_ARRAYS(*), GrB_Descriptor /*desc*/) { \
    return export_and_free(A, BITGB_SHAPE_##Kind, BITGB##LAYOUT(by_col));                \
  }

// clang-format on

BitGB_PACKED_FORMATS(BITGB_DEFINE)

// Listed lines are found by binary search, so there is no hash to give or to take.

GrB_Info GxB_unpack_HyperHash(GrB_Matrix A, GrB_Matrix* hash, GrB_Descriptor /*desc*/) {
  return guarded(A, [&] {
    required(A, "the matrix");
    new_handle(hash);
  });
}

GrB_Info GxB_pack_HyperHash(GrB_Matrix A, GrB_Matrix* hash, GrB_Descriptor /*desc*/) {
  return guarded(A, [&] {
    required(A, "the matrix");
    nullable(*non_null(hash, "the pointer to the hash"), "the hash");
  });
}
#undef BITGB_DEFINE
