// From a matrix to a program's arrays.
#include "storage/convert.hpp"
#include "storage/io/exchange.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

TypedArray bitmap_bytes(const Pattern& pattern) {
  const Index places = pattern.value_slots();
  Array<int8_t> bytes(places);
  int8_t* present = bytes.edit();
  parallel_ranges(places, places, [&](Index begin, Index end) {
    for (Index at = begin; at < end; ++at) present[at] = test_bit(pattern.bits(), at) ? 1 : 0;
  });
  return {std::move(bytes).buffer(), &builtin_type(TypeCode::Int8), places};
}

}  // namespace

TypedArray TypedArray::cast_to(TypeCode code, const char* what) const {
  const Type& target = builtin_type(code);
  if (&target == type) return *this;
  require_cast(target, *type, what);
  Buffer converted(array_bytes(count, target.size));
  std::byte* to = converted.edit();
  parallel_ranges(count, count, [&](Index begin, Index end) {
    cast(to + begin * target.size, target, buffer.data() + begin * type->size, *type, end - begin);
  });
  return {std::move(converted), &target, count};
}

TypedArray TypedArray::as_indices(const char* what) const {
  // By way of Int64, since a negative real would saturate to 0 as an unsigned integer.
  const Buffer wide =
      type->code == TypeCode::UInt64 ? buffer : cast_to(TypeCode::Int64, what).buffer;
  return {wide, &builtin_type(TypeCode::UInt64), count};
}

Buffer TypedArray::with_width(bool wide, Index length) const {
  if (wide == is_wide()) return buffer;
  return TypedArray{buffer, &offset_type(!wide), length}.cast_to(offset_type(wide).code, "").buffer;
}

Content TypedArray::as_vector() const {
  return {type, Pattern::full(1, count), buffer, false, true};
}

Layout layout_of(const Content& content) {
  if (content.pattern->is_sparse()) content.pattern->compressed();  // tiles may expand to either
  return {sparsity_status(*content.pattern), content.by_col};
}

Content laid_out(Content content, Layout layout) {
  if (layout.sparsity == GxB_FULL && !content.pattern->is_full() &&
      content.nvals() != saturated_area(content.nrows(), content.ncols())) {
    fail(GrB_INVALID_VALUE, "a %" PRIu64 "x%" PRIu64 " matrix with %" PRIu64 " entries is not full",
         content.nrows(), content.ncols(), content.nvals());
  }
  content = reoriented(std::move(content), layout.by_col);
  switch (layout.sparsity) {
    case GxB_FULL: return as_full(std::move(content));
    case GxB_BITMAP: return as_bitmap(std::move(content));
    default: return as_sparse(std::move(content), layout.sparsity == GxB_HYPERSPARSE);
  }
}

Parts parts_of(const Content& content) {
  Parts parts{layout_of(content), content.nrows(), content.ncols(), content.nvals(), content.iso};
  const Pattern& pattern = *content.pattern;
  parts.values = {content.values, content.type, content.iso ? 1 : pattern.value_slots()};
  if (pattern.is_bitmap()) parts.present = bitmap_bytes(pattern);
  if (!pattern.is_sparse()) return parts;

  const CsrArrays& rows = pattern.compressed();
  if (rows.hyper) parts.lines = {rows.ids, &index_type(rows.wide), rows.stored_rows};
  parts.offsets = {rows.offsets, &offset_type(rows.wide), rows.stored_rows + 1};
  parts.indices = {rows.columns, &index_type(rows.wide), parts.entries};
  return parts;
}

}  // namespace bitgb
