#include "api/lists.hpp"

#include "storage/convert.hpp"

namespace bitgb {
namespace {

IndexList from_array(const Index* indices, Index count) {
  if (indices == GrB_ALL) return IndexList::all(count);
  switch (count) {
    case GxB_RANGE: return IndexList::range(indices[GxB_BEGIN], indices[GxB_END]);
    case GxB_STRIDE:
      return IndexList::stride(indices[GxB_BEGIN], indices[GxB_END], indices[GxB_INC]);
    case GxB_BACKWARDS:
      return IndexList::backwards(indices[GxB_BEGIN], indices[GxB_END], indices[GxB_INC]);
    default: return IndexList::list(indices, count);
  }
}

IndexList from_stride(const Matrix& vector, const char* what) {
  if (vector.nvals() != 3) {
    fail(GrB_INVALID_VALUE,
         "%s has %" PRIu64 " entries, but a stride is a begin, an end and a step", what,
         vector.nvals());
  }
  const TypedArray stride = listed(vector, GxB_USE_VALUES).cast_to(TypeCode::Int64, what);
  const auto* bounds = stride.buffer.as<Index>();
  const Index step = bounds[GxB_INC];
  return static_cast<int64_t>(step) < 0
             ? IndexList::backwards(bounds[GxB_BEGIN], bounds[GxB_END], -step)
             : IndexList::stride(bounds[GxB_BEGIN], bounds[GxB_END], step);
}

HeldList from_vector(const Matrix& vector, int reading, const char* what) {
  if (reading == GxB_IS_STRIDE) return {from_stride(vector, what)};
  if (vector.nvals() == 0) return {IndexList::range(1, 0)};
  if (reading == GxB_USE_INDICES && vector.nvals() == vector.nrows()) {
    return {IndexList::range(0, vector.nrows() - 1)};
  }
  const TypedArray indices = listed(vector, reading);
  // Signed ones are widened, so that a negative index cannot pass for a large one.
  if (indices.type->code == TypeCode::UInt32) {
    return {IndexList::list(indices.buffer.as<uint32_t>(), indices.count), indices.buffer};
  }
  const Buffer wide = indices.as_indices(what).buffer;
  return {IndexList::list(wide.as<uint64_t>(), indices.count), wide};
}

}  // namespace

TypedArray listed(const Matrix& vector, int reading) {
  Content content = vector.read();
  const Index count = content.nvals();
  if (reading == GxB_USE_INDICES || content.pattern->is_bitmap()) {
    content = as_sparse(std::move(content));
  }
  if (reading != GxB_USE_INDICES) return {without_iso(content).values, content.type, count};
  const CsrArrays& rows = content.pattern->compressed();
  return {rows.columns, &builtin_type(rows.wide ? TypeCode::UInt64 : TypeCode::UInt32), count};
}

HeldList Indices::read(int reading, const char* what) const {
  if (vector_ != nullptr) return from_vector(required(vector_, what), reading, what);
  return {from_array(non_null(indices_, what), count_)};
}

}  // namespace bitgb
