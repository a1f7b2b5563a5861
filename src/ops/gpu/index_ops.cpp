// Extract, assign and build of vectors, as a gather or a scatter. A list of indices in host memory
// is uploaded for the call. One that is a vector on the device stays there.
#include "ops/checks.hpp"
#include "ops/gpu/following.hpp"
#include "ops/gpu/offload.hpp"
#include "support/parallel.hpp"

namespace bitgb::gpu {
namespace {

DeviceVector ramp(Index size, Index first) {
  return DeviceVector::full(size, Kind::UInt32, 0).with_values(Values::Ramp, Kind::UInt32, first);
}

DeviceVector upload_list(const DeviceRef& device, const IndexList& list) {
  const Index size = list.size();
  if (list.is_contiguous()) return ramp(size, list[0]);
  Buffer narrow(size * sizeof(uint32_t));
  parallel_ranges(size, size, [&, to = narrow.edit_as<uint32_t>()](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) to[k] = static_cast<uint32_t>(list[k]);
  });
  auto indices = DeviceVector::allocate(device, size, Kind::UInt32, Presence::All, Values::Array);
  device->call(&Plugin::upload, indices.view.values, narrow.data(), size * sizeof(uint32_t));
  return indices;
}

// Whether the vector has all its entries, and each is an index below the bound. If it does not, the
// host takes the call, and reports any error.
bool lists_indices(const Matrix& vector, Index bound) {
  if (!is_real_vector({&vector}) || !is_integer(kind_of(vector.type()))) return false;
  Reduction largest;  // as unsigned, so that a negative index is out of range too
  offload([&](const DeviceRef& device) {
    const DeviceVector indices = fetch_vector(device, vector);
    device->call(&Plugin::reduce, &indices.view, Operator{Op::Max, Kind::UInt64}, &largest);
  });
  return largest.entries == vector.nrows() && largest.value < bound;
}

DeviceVector gathered(const DeviceRef& device, const DeviceVector& x, const DeviceVector& indices) {
  if (x.is_empty()) return DeviceVector::empty(indices.view.size, x.view.kind);
  const Presence presence = x.is_full() && indices.is_full() ? Presence::All : Presence::Bits;
  DeviceVector out =
      DeviceVector::allocate(device, indices.view.size, x.view.kind, presence, x.view.form);
  out.view.scalar = x.view.scalar;
  const Gather work{indices.view, x.view, out.view};
  device->call(&Plugin::gather, &work);
  return out;
}

// Of the kind of the monoid's lane.
DeviceVector scattered(const DeviceRef& device, const DeviceVector& values,
                       const DeviceVector& indices, Operator monoid, Index size) {
  DeviceVector out =
      DeviceVector::allocate(device, size, lane_of(monoid.kind), Presence::Bits, Values::Array);
  const Scatter work{indices.view, values.view, monoid, out.view};
  device->call(&Plugin::scatter, &work);
  return out;
}

// A few entries are no reason to upload a long vector.
bool can_gather_from(Input u, Index count) {
  return is_real_vector(u) && (is_on_device(*u.matrix) || suits_dense_vector(u.nrows(), count));
}

// The device folds in any order, where a build folds from the left.
std::optional<Operator> commutative_operator(const BinaryOp& op) {
  const std::optional<Operator> on_device = operator_of(op);
  if (!on_device || on_device->op > Op::Bxnor || on_device->kind >= Kind::FP32) return std::nullopt;
  return on_device;
}

}  // namespace

bool try_extract(const Output& w, Input u, const IndexList& rows) {
  if (rows.is_all()) return try_assign(w, u);
  return can_gather_from(u, rows.size()) &&
         try_update(w, u.matrix, nullptr, [&](const DeviceRef& device) {
           const DeviceVector x = fetch_vector(device, *u.matrix);
           return Expression::of(gathered(device, x, upload_list(device, rows)));
         });
}

bool try_extract(const Output& w, Input u, const Matrix& rows) {
  const Shape shape = shape_of(*w.matrix);
  const bool are_alike =
      shape_of(rows) == shape && (w.mask.matrix == nullptr || shape_of(*w.mask.matrix) == shape);
  if (!are_alike || !can_gather_from(u, shape.nrows) || !can_write(w) ||
      !belongs_on_device(shape.nrows, {w.matrix, w.mask.matrix, u.matrix, &rows}) ||
      !lists_indices(rows, u.nrows())) {
    return false;
  }
  return offload([&](const DeviceRef& device) {
    const DeviceVector x = fetch_vector(device, *u.matrix);
    write(device, w, Expression::of(gathered(device, x, fetch_vector(device, rows))));
  });
}

// The last of equal indices wins, so the greatest place in the list is scattered, and the entries
// are gathered from there. Without an accumulator a full input deletes nothing, as with SECOND.
bool try_assign(const Output& w, Input u, const IndexList& rows) {
  if (!is_real_vector(u) || !can_write(w) || !suits_dense_vector(w.matrix->nrows(), rows.size()))
    return false;
  if (!belongs_on_device(w.matrix->nrows(), {w.matrix, w.mask.matrix, u.matrix})) return false;
  Output region = w;
  if (w.accum == nullptr) {
    if (u.matrix->nvals() != u.nrows()) return false;
    region.accum = builtin_binary_op(Opcode::Second, w.matrix->type().code);
  }
  return try_update(region, u.matrix, nullptr, [&](const DeviceRef& device) {
    const DeviceVector places = scattered(device, ramp(rows.size(), 0), upload_list(device, rows),
                                          {Op::Max, Kind::UInt32}, w.matrix->nrows());
    return Expression::of(gathered(device, fetch_vector(device, *u.matrix), places));
  });
}

bool try_build(Matrix& w, const Matrix& rows, const Matrix& values, const BinaryOp& dup) {
  const std::optional<Operator> monoid = commutative_operator(dup);
  if (!monoid || !is_real_vector({&w}) || !is_real_vector({&values}) ||
      shape_of(rows) != shape_of(values) ||
      !belongs_on_device(std::max(w.nrows(), rows.nrows()), {&rows, &values}) ||
      !suits_dense_vector(w.nrows(), rows.nrows()) || w.nvals() != 0 ||
      values.nvals() != values.nrows() || !lists_indices(rows, w.nrows())) {
    return false;
  }
  return offload([&](const DeviceRef& device) {
    Expression sums = Expression::of(scattered(device, fetch_vector(device, values),
                                               fetch_vector(device, rows), *monoid, w.nrows()));
    sums.op.kind = monoid->kind;
    write(device, {&w}, sums);
  });
}

Content read_for_export(const Matrix& matrix) { return read_keeping_copy(matrix); }

}  // namespace bitgb::gpu
