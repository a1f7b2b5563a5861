#include "ops/extract_tuples.hpp"

#include "cpu/primitives/walk.hpp"
#include "ops/gpu/offload.hpp"
#include "storage/convert.hpp"
#include "storage/values.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

Index* advanced(Index* indices, Index by) { return indices != nullptr ? indices + by : nullptr; }

void write_indices(const TupleArrays& out, const Content& a) {
  Index* major = a.by_col ? out.cols : out.rows;
  Index* minor = a.by_col ? out.rows : out.cols;
  if (a.pattern->is_tiles_only() && minor != nullptr)
    return write_tile_coordinates(*held_tiles(*a.pattern), major, minor);
  for_each_range(*a.pattern, {.coordinates = true}, [&](Extent range) {
    write_coordinates(*a.pattern, range, advanced(major, range.begin),
                      advanced(minor, range.begin));
  });
}

void write_values(const TupleArrays& out, const Content& a) {
  const Type& type = *out.type;
  const Buffer iso = a.iso ? cast_value(type, {a.type, a.values.data()}) : Buffer();
  for_each_range(*a.pattern, {}, [&](Extent range) {
    void* to = static_cast<std::byte*>(out.values) + range.begin * type.size;
    if (a.iso) return fill_values(to, iso.data(), range.size(), type.size);
    cast(to, type, a.value(range.begin), *a.type, range.size());
  });
}

}  // namespace

Index extract_tuples(const TupleArrays& out, const Matrix& a) {
  if (out.values != nullptr) require_cast(*out.type, a.type(), "the matrix");
  const Index count = a.nvals();
  const bool wants_indices = out.rows != nullptr || out.cols != nullptr;
  if (count == 0 || (!wants_indices && out.values == nullptr)) return count;
  if (count > out.capacity) {
    fail(GrB_INSUFFICIENT_SPACE, "there are %" PRIu64 " entries, but room for %" PRIu64, count,
         out.capacity);
  }
  Content content = may_use_device() ? gpu::read_for_export(a) : a.read();
  if (content.pattern->is_bitmap()) content = as_sparse(std::move(content));
  if (wants_indices) write_indices(out, content);
  if (out.values != nullptr) write_values(out, content);
  return count;
}

}  // namespace bitgb
