// GrB_mxv and GrB_vxm on the device.
//
// For a structure-only product the multiply is applied to the vector once, which gives the terms,
// and a BMV scheme folds them with the monoid. A matrix with values is pushed or pulled as it is
// held. Floating-point plus.times goes to cuSPARSE, which knows no absent entries, so bin-bin-bin
// supplies the result's structure.
#include "device/matrix.hpp"
#include "device/update.hpp"
#include "ops/apply.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/gpu/timed.hpp"
#include "ops/products.hpp"
#include "ops/write_back.hpp"
#include "plan/device_plan.hpp"
#include "storage/value_views.hpp"
#include "storage/views.hpp"

namespace bitgb::gpu {
namespace {

// The entries of w that the mask allows.
struct Gate {
  DeviceVector mask;
  bool complement;

  bool is_shut() const { return complement ? mask.is_full() : mask.is_empty(); }
};

Gate fetch_gate(const DeviceRef& device, const VectorCall& request) {
  const Mask& mask = request.w.mask;
  if (mask.matrix == nullptr) return {DeviceVector::empty(request.size(), Kind::Bool), true};
  return {fetch_mask_pattern(device, mask), mask.complement};
}

struct Terms {
  DeviceVector values;  // on the entries of u; of the monoid's kind, or of its lane's if an array
  bool by_output = false;  // a ramp that follows the index in w, not the index in u

  // Whether all terms of one entry of w are equal.
  bool are_uniform() const { return values.is_iso() || by_output; }
};

Terms positional_terms(const VectorCall& request, const DeviceVector& u) {
  const Position position = request.multiply.position;
  const bool inner = position == Position::FirstCol || position == Position::SecondRow;
  const bool outer = position == (request.matrix_first ? Position::FirstRow : Position::SecondCol);
  return {u.with_values(inner || outer ? Values::Ramp : Values::Iso, kind_of(request.add.type()),
                        request.multiply.offset),
          outer};
}

// A multiply that the device lacks runs on the host, once for each entry of u.
Expression products_with(const DeviceRef& device, const VectorCall& request, ScalarRef value) {
  const BinaryOp& multiply = request.multiply;
  const Matrix& u = request.u;
  if (operator_of(multiply) && (is_real(u.type()) || !request.reads_vector())) {
    return Expression::bound(multiply, fetch_vector(device, u), value, request.matrix_first);
  }
  Matrix products(*multiply.z_type, u.nrows(), 1);
  if (request.matrix_first) {
    apply_bound_first({&products}, multiply, value, {&u});
  } else {
    apply_bound_second({&products}, multiply, {&u}, value);
  }
  return Expression::of(fetch_vector(device, products));
}

// `value` is that of every entry of the matrix, if the multiply reads it.
Terms make_terms(const DeviceRef& device, const VectorCall& request, ScalarRef value) {
  if (request.multiply.position != Position::None) {
    return positional_terms(request, fetch_vector(device, request.u));
  }
  const Expression products = products_with(device, request, value);
  const Kind kind = kind_of(request.add.type());
  const bool iso = products.op.op == Op::First && products.x.is_iso();
  return {evaluate(device, products, iso ? kind : lane_of(kind))};
}

enum class Direction : uint8_t { Pull, Push, PushIfFewEdges };

struct BmvChoice {
  Scheme scheme;
  unsigned tile_size;
  Direction direction;
  Operator monoid{};
  Weights weights{};
};

struct Folded {
  DeviceVector y;
  bool pushed;
};

Folded run_kernel(const DeviceRef& device, BmvChoice kernel, const Oriented& pulled,
                  const DeviceVector& x, const Gate& gate) {
  const Index size = gate.mask.view.size;
  const bool folds = kernel.scheme == Scheme::BinFullFull || kernel.scheme == Scheme::Valued;
  const Kind kind = folds ? lane_of(kernel.monoid.kind) : Kind::UInt32;
  const bool push = kernel.direction != Direction::Pull;
  if (x.is_empty() || gate.is_shut()) return {DeviceVector::empty(size, kind), push};
  auto tiles = fetch_tiles(device, push ? pulled.flipped() : pulled, kernel.tile_size);
  DeviceVector y =
      DeviceVector::allocate(device, size, kind, Presence::Bits,
                             kernel.scheme == Scheme::BinBinBin ? Values::Iso : Values::Array);
  Bmv product{.a = tiles->raw,
              .schedule = {},
              .push = push,
              .scheme = kernel.scheme,
              .monoid = kernel.monoid.op,
              .x = x.view,
              .mask = gate.mask.view.bits,
              .complement = gate.complement,
              .y = y.view,
              .weights = kernel.weights};
  bool done = false;
  if (push) {
    if (kernel.direction != Direction::Push) product.most_pushed = most_pushed(product.a.count);
    const double share = static_cast<double>(x.entries()) / x.view.size;
    product.is_sparse = is_sparse_push(share, pulled.pattern->entries(), size);
    product.dirty = y.dirty_words();
    device->call(&Plugin::bmv, &product, &done);
    y.bits->has_census = product.counts_entries();
    if (done && product.is_sparse) y.note_census();
    if (done) return {std::move(y), true};
    tiles = fetch_tiles(device, pulled, kernel.tile_size);
  }
  const auto schedule = fetch_schedule(device, pulled, kernel.tile_size);
  product.a = tiles->raw;
  product.schedule = schedule->raw;
  product.is_cleared = std::exchange(product.push, false);
  device->call(&Plugin::bmv, &product, &done);
  y.bits->has_census = product.counts_entries();
  return {std::move(y), false};
}

void trace_product(const VectorCall& request, const Route& route) {
  trace_on_device(request.name(), route, request.w.mask.matrix != nullptr,
                  {1, request.u.nrows(), request.size()});
}

Direction direction_for(const Content& matrix, const DeviceVector& x) {
  if (is_scatter(matrix)) return Direction::Push;
  return may_push(x.entries(), x.view.size) ? Direction::PushIfFewEdges : Direction::Pull;
}

// The product with a matrix, or a part of one, whose values are all the same or unread.
Expression structure_product(const DeviceRef& device, const VectorCall& request,
                             const Content& matrix, const Gate& gate) {
  const Operator monoid = *operator_of(request.add);
  if (matrix.nvals() == 0) {
    trace_product(request, {Kernel::None, "empty", "an operand has no entries"});
    return Expression::of(DeviceVector::empty(request.size(), monoid.kind));
  }
  const Terms terms = make_terms(device, request, {matrix.type, matrix.values.data()});
  const Vector& x = terms.values.view;
  const Scheme scheme = !terms.are_uniform()          ? Scheme::BinFullFull
                        : request.add.is_idempotent() ? Scheme::BinBinBin
                                                      : Scheme::BinBinFull;
  const DeviceFormat format = choose_vector_format(matrix);
  const auto [y, push] =
      run_kernel(device, {scheme, format.tile_size, direction_for(matrix, terms.values), monoid},
                 Oriented::rows_of(matrix), terms.values, gate);
  trace_product(request, route_for(format, push ? Method::Push : Method::Pull,
                                   name_of(static_cast<bitgb::Scheme>(scheme))));

  Expression result = Expression::of(
      scheme == Scheme::BinFullFull ? y : y.with_values(x.form, monoid.kind, x.scalar));
  result.op.kind = monoid.kind;
  if (scheme != Scheme::BinBinFull) return result;
  return {result.x, y, monoid, Join::Repeat};
}

// A boolean matrix that stores both values is two patterns.
Expression split_product(const DeviceRef& device, const VectorCall& request, const Gate& gate) {
  const Operator monoid = *operator_of(request.add);
  const auto part = [&](const Content& matrix) {
    return evaluate(device, structure_product(device, request, matrix, gate), monoid.kind);
  };
  const auto [truthy, falsy] = boolean_split(request.a);
  return {part(truthy), part(falsy), monoid, Join::Union};
}

// The other direction would need a second copy of the values.
Direction held_direction(const Content& matrix) {
  return matrix.by_col ? Direction::Push : Direction::Pull;
}

Route valued_route(bool push, const char* scheme, const char* reason) {
  return {push ? Kernel::SpmspvValued : Kernel::SpmvValued, scheme, reason};
}

Expression valued_product(const DeviceRef& device, const VectorCall& request,
                          const ValuedMatrix& matrix, const Gate& gate) {
  const Operator monoid = *operator_of(request.add);
  DeviceVector x = fetch_vector(device, request.u);
  if (!x.is_empty() && (x.is_iso() || x.view.kind != matrix.kind)) {
    x = evaluate(device, Expression::of(x), matrix.kind, /*as_array=*/true);
  }
  const Weights weights{matrix.values->raw, *operator_of(request.multiply), request.matrix_first};
  const auto [y, push] =
      run_kernel(device, {Scheme::Valued, 1, held_direction(request.a), monoid, weights},
                 Oriented::rows_of(request.a), x, gate);
  trace_product(request, valued_route(push, "general", "the multiply reads the matrix's values"));
  Expression result = Expression::of(y);
  result.op.kind = monoid.kind;
  return result;
}

Expression cusparse_product(const DeviceRef& device, const VectorCall& request,
                            const ValuedMatrix& matrix, const Gate& gate) {
  DeviceVector x = fetch_vector(device, request.u);
  // A NaN or an infinity of the matrix must not meet the zero in an absent slot.
  if (!matrix.finite && x.entries() != x.view.size) {
    return valued_product(device, request, matrix, gate);
  }
  const auto [y, push] = run_kernel(device, {Scheme::BinBinBin, 1, held_direction(request.a)},
                                    Oriented::rows_of(request.a), x, gate);
  trace_product(request, valued_route(push, "cusparse", "cuSPARSE has plus.times"));
  if (y.is_empty()) return Expression::of(y);

  if (!x.is_full() || x.is_iso() || x.view.kind != matrix.kind) {
    x = evaluate(device, Expression::of(x), matrix.kind, /*as_array=*/true);
  }
  const auto sums =
      DeviceVector::allocate(device, request.size(), matrix.kind, Presence::All, Values::Array);
  const Csr csr = matrix.csr();
  device->call(&Plugin::spmv, &csr, push, x.view.values, sums.view.values);
  return {sums, y, {Op::First, matrix.kind}};
}

Expression compute(const DeviceRef& device, const VectorCall& request, Path path) {
  const Gate gate = fetch_gate(device, request);
  if (path == Path::Structure) return structure_product(device, request, request.a, gate);
  if (path == Path::Split) return split_product(device, request, gate);
  const ValuedMatrix matrix = fetch_valued(device, request.a, *request.multiply.x_type);
  return (path == Path::Cusparse ? cusparse_product : valued_product)(device, request, matrix,
                                                                      gate);
}

// `call` makes the whole call again.
bool try_product(const VectorCall& request, FunctionRef<void()> call) {
  const Path path = is_kept_on_cpu() ? Path::Host : plan_vector_product(request);
  if (path == Path::Host) return false;
  const Candidate candidate = candidate_of(request);
  if (!goes_to_device(candidate)) {
    run_on_cpu(candidate, [&] {
      call();
      return true;
    });
    return true;
  }
  std::optional<Content> for_host;  // the device lacks the output's type or its accumulator
  const bool done = run_on_device(candidate, [&](const DeviceRef& device) {
    const Expression result = compute(device, request, path);
    if (!is_forced()) device->call(&Plugin::wait);  // so that the kernel is timed
    if (can_write(request.w)) {
      write(device, request.w, result, /*masked=*/true);
    } else {
      for_host = download_vector(evaluate(device, result, kind_of(request.add.type())));
    }
  });
  if (for_host) write_back(request.w, std::move(*for_host), Masked::Yes);
  return done;
}

}  // namespace

bool try_mxv(const Output& w, const Semiring& semiring, Input a, const Matrix& u) {
  return try_product({w, *semiring.add, *semiring.multiply, u, a.read(), true},
                     [&] { mxv(w, semiring, a, u); });
}

bool try_vxm(const Output& w, const Semiring& semiring, const Matrix& u, Input a) {
  return try_product({w, *semiring.add, *semiring.multiply, u, a.read().transposed(), false},
                     [&] { vxm(w, semiring, u, a); });
}

}  // namespace bitgb::gpu
