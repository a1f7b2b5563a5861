// The host knows which operands are empty, full or iso. From that it works out which arrays a
// result needs, and whether it needs a kernel at all.
#include "device/update.hpp"

namespace bitgb::gpu {
namespace {

// An Update, and the owners of the arrays that it reads.
struct Step {
  Expression value;
  DeviceVector old;
  std::optional<Operator> accum = std::nullopt;
  DeviceVector mask = DeviceVector::empty(old.view.size, Kind::Bool);
  bool complement = true;
  bool replace = false;

  bool is_masked() const { return !(mask.is_empty() && complement); }
  bool copies_x() const {
    return value.op.op == Op::First && value.join == Join::Intersection &&
           value.op.kind == value.x.view.kind;
  }
  bool is_iso() const { return copies_x() && value.x.is_iso() && old.is_empty(); }
};

Presence presence_of(const Expression& value) {
  const Presence x = value.x.view.presence;
  const Presence y = value.y.view.presence;
  if (value.join == Join::Filter) return std::min(x, Presence::Bits);
  return value.join == Join::Union ? std::max(x, y) : std::min(x, y);
}

Presence presence_of(const Step& step) {
  const Presence old = step.old.view.presence;
  const Presence allowed = std::max(presence_of(step.value), step.accum ? old : Presence::None);
  const Presence forbidden = step.replace ? Presence::None : old;
  return !step.is_masked() || allowed == forbidden ? allowed : Presence::Bits;
}

// The result, if it can share x's arrays.
std::optional<DeviceVector> without_kernel(const Step& step, Kind kind) {
  const DeviceVector& x = step.value.x;
  if (!step.copies_x() || !step.value.y.is_full() || step.is_masked() || !step.old.is_empty()) {
    return std::nullopt;
  }
  if (x.is_iso()) return x.with_values(Values::Iso, kind, x.scalar_as(kind));
  if (x.view.form == Values::Array && x.view.kind == kind) return x;
  return std::nullopt;
}

// The operand whose entries are exactly the result's, or null.
const DeviceVector* pattern_source(const Step& step) {
  const Expression& value = step.value;
  if (step.is_masked() || !step.old.is_empty()) return nullptr;
  if (value.join == Join::Union || value.join == Join::Filter) return nullptr;
  if (value.y.is_full() || value.x.bits == value.y.bits) return &value.x;
  return value.x.is_full() ? &value.y : nullptr;
}

// The list of an operand outside which the step writes no entry, and leaves no old one or, in
// place, changes none.
WordList confining_list(const Step& step, bool in_place) {
  const bool drops_old = step.old.is_empty() || step.replace;
  if (!step.complement && step.mask.view.list.id != 0 && (in_place || drops_old)) {
    return step.mask.view.list;
  }
  const Expression& value = step.value;
  if (value.join == Join::Union || !(in_place ? step.accum.has_value() : step.old.is_empty())) {
    return {};
  }
  return (value.x.view.list.id != 0 ? value.x : value.y).view.list;
}

Update update_of(const Step& step, const Vector& out) {
  return {.x = step.value.x.view,
          .y = step.value.y.view,
          .op = step.value.op,
          .join = step.value.join,
          .old = step.old.view,
          .accumulates = step.accum.has_value(),
          .accum = step.accum.value_or(Operator{}),
          .mask = step.mask.view,
          .complement = step.complement,
          .replace = step.replace,
          .out = out};
}

// Then the kernel touches only the part of the output that the mask and the value reach.
bool write_in_place(const DeviceRef& device, Matrix& w, const Step& step) {
  const Vector& old = step.old.view;
  if (step.replace || old.form != Values::Array || presence_of(step) != old.presence) return false;
  return change_in_place(w, step.old, [&] {
    Update update = update_of(step, old);
    update.out.list = {};
    update.in_place = update.is_cleared = true;
    update.within = confining_list(step, /*in_place=*/true);
    device->call(&Plugin::update, &update);
  });
}

DeviceVector launch(const DeviceRef& device, const Step& step, Values form,
                    bool zeroes_absent = false) {
  const Kind kind = step.old.view.kind;
  // Bits that are shared need not be written, or counted again.
  const DeviceVector* source = presence_of(step) == Presence::Bits ? pattern_source(step) : nullptr;
  const WordList within = zeroes_absent ? WordList{} : confining_list(step, /*in_place=*/false);
  DeviceVector out = DeviceVector::allocate(device, step.old.view.size, kind,
                                            source != nullptr ? Presence::All : presence_of(step),
                                            form, /*wants_zeros=*/within.id != 0);
  if (form == Values::Iso) out.view.scalar = step.value.x.scalar_as(kind);
  const bool lists = within.id != 0 && out.bits != nullptr;
  Update update = update_of(step, out.view);
  update.zeroes_absent = zeroes_absent;
  update.within = within;
  update.is_cleared = out.bits == nullptr || out.dirty_words() == 0;
  if (lists) update.out.list = {within.id, list_in(out.view.bits, out.view.size), within.count};
  if (out.bits != nullptr || out.values != nullptr) device->call(&Plugin::update, &update);
  if (lists) out.note_list(within);
  if (source != nullptr) {
    out.bits = source->bits;
    out.view.presence = Presence::Bits;
    out.view.bits = source->view.bits;
    out.view.list = source->view.list;
  }
  return out;
}

DeviceVector run(const DeviceRef& device, const Step& step) {
  const Vector& old = step.old.view;
  if (presence_of(step) == Presence::None) return DeviceVector::empty(old.size, old.kind);
  if (std::optional<DeviceVector> shared = without_kernel(step, old.kind)) return *shared;
  return launch(device, step, step.is_iso() ? Values::Iso : Values::Array);
}

DeviceVector fetch_mask(const DeviceRef& device, const Mask& mask) {
  const DeviceVector vector = fetch_vector(device, *mask.matrix);
  return mask.structural ? vector.with_values(Values::Iso, Kind::Bool, 1) : vector;
}

}  // namespace

Expression Expression::of(DeviceVector x) {
  const Kind kind = x.view.kind;
  DeviceVector everywhere = DeviceVector::full(x.view.size, kind, 0);
  return {std::move(x), std::move(everywhere), {Op::First, kind}};
}

// Where the result is one value, the host computes it, and it stays iso.
Expression Expression::intersection(const BinaryOp& op, DeviceVector x, DeviceVector y) {
  const Operator on_device = *operator_of(op);
  const Operator first{Op::First, on_device.kind};
  if ((x.is_iso() || !op.reads_x) && (y.is_iso() || !op.reads_y)) {
    const Cell left = x.scalar_as(first.kind);
    const Cell right = y.scalar_as(first.kind);
    Cell z = 0;
    op(&z, &left, &right, 1);
    if (x.is_full()) std::swap(x, y);
    return {x.with_values(Values::Iso, first.kind, cell_of({op.z_type, &z}, type_of(first.kind))),
            std::move(y), first};
  }
  if (on_device.op == Op::Second) return {std::move(y), std::move(x), first};
  return {std::move(x), std::move(y), on_device};
}

Expression Expression::bound(const BinaryOp& op, const DeviceVector& x, ScalarRef scalar,
                             bool scalar_first) {
  const Type& type = *op.x_type;
  const bool read = scalar_first ? op.reads_x : op.reads_y;
  const auto other =
      DeviceVector::full(x.view.size, kind_of(type), read ? cell_of(scalar, type) : 0);
  return scalar_first ? intersection(op, other, x) : intersection(op, x, other);
}

Expression Expression::filtered(DeviceVector x, Operator relation, ScalarRef scalar) {
  DeviceVector bound =
      DeviceVector::full(x.view.size, relation.kind, cell_of(scalar, type_of(relation.kind)));
  return {std::move(x), std::move(bound), relation, Join::Filter};
}

DeviceVector evaluate(const DeviceRef& device, const Expression& value, Kind kind, bool as_array) {
  const Step step{value, DeviceVector::empty(value.x.view.size, kind)};
  return as_array ? launch(device, step, Values::Array, /*zeroes_absent=*/true) : run(device, step);
}

bool can_mask(const Mask& mask) {
  return mask.matrix == nullptr ? !mask.complement
                                : mask.structural || is_real(mask.matrix->type());
}

bool can_write(const Output& output) {
  return is_vector(*output.matrix) && is_real(output.matrix->type()) && can_mask(output.mask) &&
         (output.accum == nullptr || operator_of(*output.accum).has_value());
}

DeviceVector fetch_mask_pattern(const DeviceRef& device, const Mask& mask) {
  DeviceVector vector = fetch_mask(device, mask);
  const Index size = vector.view.size;
  if (vector.is_iso()) {
    return vector.scalar_as(Kind::Bool) != 0 ? vector : DeviceVector::empty(size, Kind::Bool);
  }
  return run(device, {.value = Expression::of(DeviceVector::full(size, Kind::Bool, 1)),
                      .old = DeviceVector::empty(size, Kind::Bool),
                      .mask = vector,
                      .complement = false});
}

void write(const DeviceRef& device, const Output& output, const Expression& value, bool masked) {
  Matrix& w = *output.matrix;
  const bool has_mask = output.mask.matrix != nullptr;
  const bool keeps_old = output.accum != nullptr || (has_mask && !output.replace);
  Step step{value, keeps_old ? fetch_vector(device, w)
                             : DeviceVector::empty(w.nrows(), kind_of(w.type()))};
  if (output.accum != nullptr) step.accum = operator_of(*output.accum);
  if (has_mask && !(masked && step.old.is_empty())) {
    step.mask = fetch_mask(device, output.mask);
    step.complement = output.mask.complement;
    step.replace = output.replace;
  }
  if (!write_in_place(device, w, step)) store_vector(w, run(device, step));
}

}  // namespace bitgb::gpu
