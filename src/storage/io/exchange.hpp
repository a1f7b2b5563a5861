// A matrix as the plain arrays that programs give and take.
#pragma once

#include "storage/format_policy.hpp"

namespace bitgb {

// `count` values of one type. The buffer may be longer.
struct TypedArray {
  Buffer buffer;
  const Type* type = nullptr;
  Index count = 0;

  // Shares the buffer if the type is already that. `what` names the array in a message.
  TypedArray cast_to(TypeCode code, const char* what) const;
  // As 64-bit indices. A negative one becomes too large for any dimension.
  TypedArray as_indices(const char* what) const;
  // Of an array of 32-bit or 64-bit integers.
  bool is_wide() const { return type->size == sizeof(uint64_t); }
  Index index_at(Index at) const {
    return is_wide() ? buffer.as<uint64_t>()[at] : buffer.as<uint32_t>()[at];
  }
  // The first `length` of them with that width. Shares the buffer if it has it already.
  Buffer with_width(bool wide, Index length) const;
  // A full vector that shares the buffer.
  Content as_vector() const;
};

// The signs are those of SuiteSparse, since a program sees them as the types of vectors.
inline const Type& index_type(bool wide) {
  return builtin_type(wide ? TypeCode::Int64 : TypeCode::Int32);
}
inline const Type& offset_type(bool wide) {
  return builtin_type(wide ? TypeCode::UInt64 : TypeCode::UInt32);
}

struct Layout {
  int sparsity;  // GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP or GxB_FULL
  bool by_col;

  bool is_compressed() const { return sparsity == GxB_HYPERSPARSE || sparsity == GxB_SPARSE; }
};

// A line is a row, or a column if the layout is by column. Arrays that the layout has no use for
// are ignored. Index arrays hold 32-bit or 64-bit integers, each array its own.
struct Parts {
  Layout layout{};
  Index nrows = 0;
  Index ncols = 0;
  Index entries = 0;
  bool iso = false;
  bool jumbled = false;   // the indices of a line may be in any order
  bool given_up = false;  // by their owner, so lines may be sorted where they are

  TypedArray lines{};    // hypersparse: the lines that are listed, and no more
  TypedArray offsets{};  // where each line starts, and where the last ends
  TypedArray indices{};
  TypedArray present{};  // bitmap: a byte for each place
  TypedArray values{};

  Index line_count() const { return layout.by_col ? ncols : nrows; }
  Index line_length() const { return layout.by_col ? nrows : ncols; }
  std::array<TypedArray*, 5> arrays() { return {&lines, &offsets, &indices, &present, &values}; }
  std::array<const TypedArray*, 5> arrays() const {
    return {&lines, &offsets, &indices, &present, &values};
  }
};

enum class Trust : bool {
  Sizes,   // check in O(1) that the arrays are long enough, and believe what is in them
  Nothing  // also check every offset and index, before allocating anything
};

// Shares the arrays, except a bitmap's bytes, index arrays of the odd width out, and lines that
// need sorting and are not given up.
// An array that is too short is GrB_INVALID_VALUE, an index or offset out of range is
// GrB_INDEX_OUT_OF_BOUNDS, and any other disorder GrB_INVALID_OBJECT.
Content assembled(const Parts& parts, Trust trust);

// The layout that a matrix is held in.
Layout layout_of(const Content& content);
// The matrix in that layout. GrB_INVALID_VALUE for a full one if entries are missing.
Content laid_out(Content content, Layout layout);
// Shares the content's arrays, whose widths stay as they are.
Parts parts_of(const Content& content);

}  // namespace bitgb
