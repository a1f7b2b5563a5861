// Assign and the element-wise operations on thin structures, so that the frontier and the visited
// set of a many-source search stay on the device between its products. The device handles the
// patterns, and the host the one value.
#include "ops/gpu/thin.hpp"

#include "device/update.hpp"
#include "ops/reading.hpp"
#include "plan/device_plan.hpp"
#include "storage/convert.hpp"

namespace bitgb::gpu {
namespace {

DeviceWords upload_pattern(const DeviceRef& device, const spmm::ThinPattern& thin) {
  return DeviceWords::upload(device, spmm::VertexWords(thin), thin.pattern->entries());
}

bool keeps_unmasked(const Output& c) { return c.mask.matrix != nullptr && !c.replace; }

bool reads_old(const Output& c) {
  return (c.accum != nullptr || keeps_unmasked(c)) && c.matrix->nvals() != 0;
}

IsoValue applied(const BinaryOp& op, IsoValue x, IsoValue y) {
  const Cell left = x.as(*op.x_type).cell;
  const Cell right = y.as(*op.y_type).cell;
  IsoValue z{op.z_type, 0};
  op(&z.cell, &left, &right, 1);
  return z;
}

// The first operand that is on the device, and which way its vertices lie. An operand may be null.
struct Leader {
  std::shared_ptr<const ThinResult> result;
  bool by_vertex = false;
};
Leader leader_among(std::initializer_list<Input> operands) {
  for (const Input operand : operands) {
    if (operand.matrix == nullptr) continue;
    if (auto result = ThinResult::in(*operand.matrix)) {
      const bool by_vertex = result->value.by_vertex != operand.transposed;
      return {std::move(result), by_vertex};
    }
  }
  return {};
}

// Writes a join b, whose value `find_value` gives. Without a, the mask stands for it. Without b, it
// is a alone.
bool try_words(const Output& c, Input a, Input b, Join join,
               FunctionRef<std::optional<IsoValue>()> find_value) {
  const Leader leader = leader_among({a, b, {c.mask.matrix}, {c.matrix}});
  if (leader.result == nullptr || !can_mask(c.mask)) return false;
  const auto is_few = [&](const Matrix* input) {
    return input != nullptr && input != c.matrix && ThinResult::in(*input) == nullptr &&
           is_too_sparse_to_upload(leader.result->value.words.view.size(), input->nvals());
  };
  if (is_few(a.matrix) || is_few(b.matrix) || is_few(c.mask.matrix)) return false;
  std::optional<IsoValue> value = find_value();
  if (value) value = value_after(c, *value);
  return value && offload([&](const DeviceRef& device) {
           const bool by_vertex = leader.by_vertex;
           const WordsMask mask = fetch_mask_words(device, c.mask, by_vertex);
           write_words(device, c, by_vertex,
                       {a.matrix != nullptr ? fetch_words(device, a, by_vertex) : mask.words,
                        b.matrix != nullptr ? fetch_words(device, b, by_vertex) : DeviceWords{},
                        join, mask},
                       *value);
         });
}

}  // namespace

std::optional<IsoValue> iso_value(const Matrix& matrix) {
  if (const auto result = ThinResult::in(matrix)) return result->value.iso;
  if (!is_real(matrix.type()) || matrix.nvals() == 0) return std::nullopt;
  const Content content = with_iso_detected(matrix.read());
  if (!content.iso) return std::nullopt;
  return IsoValue::of({content.type, content.value(0)});
}

bool is_resident(Input input, bool by_vertex) {
  const Leader leader = leader_among({input});
  return leader.result != nullptr && leader.by_vertex == by_vertex;
}

DeviceWords fetch_words(const DeviceRef& device, Input input, bool by_vertex) {
  if (const Leader own = leader_among({input});
      own.result != nullptr && own.by_vertex == by_vertex) {
    const DeviceWords& words = own.result->value.words;
    if (words.block->device->shares_memory_with(*device)) return words;
  }
  const Content content = input.read();
  return upload_pattern(device, {content.pattern, by_vertex != content.by_col});
}

WordsMask fetch_mask_words(const DeviceRef& device, const Mask& mask, bool by_vertex) {
  if (mask.matrix == nullptr) return {};
  if (const auto result = ThinResult::in(*mask.matrix)) {
    const bool is_true = mask.structural || result->value.iso.as(type_of(Kind::Bool)).cell != 0;
    return {is_true ? fetch_words(device, {mask.matrix}, by_vertex) : DeviceWords{},
            mask.complement};
  }
  const bool by_col = mask.matrix->by_col();
  return {upload_pattern(device, {mask_pattern(mask, by_col), by_vertex != by_col}),
          mask.complement};
}

std::optional<IsoValue> value_after(const Output& c, IsoValue written) {
  const Type& type = c.matrix->type();
  if (!is_real(type) || (c.accum != nullptr && !operator_of(*c.accum))) return std::nullopt;
  const IsoValue value = written.as(type);
  if (!reads_old(c)) return value;
  const bool is_uniform =
      iso_value(*c.matrix) == value &&
      (c.accum == nullptr || applied(*c.accum, value, written).as(type) == value);
  return is_uniform ? std::optional(value) : std::nullopt;
}

void write_words(const DeviceRef& device, const Output& c, bool by_vertex,
                 const WordsExpression& written, IsoValue value) {
  Matrix& target = *c.matrix;
  DeviceWords out = written.x;
  if (!written.is_masked || reads_old(c)) {
    const DeviceWords old =
        reads_old(c) ? fetch_words(device, {&target}, by_vertex) : DeviceWords{};
    out = by_vertex ? DeviceWords::allocate(device, target.nrows(), target.ncols())
                    : DeviceWords::allocate(device, target.ncols(), target.nrows());
    const BitsUpdate update{.x = written.x.view.words,
                            .y = written.y.view.words,
                            .join = written.join,
                            .accumulated = c.accum != nullptr ? old.view.words : nullptr,
                            .kept = keeps_unmasked(c) ? old.view.words : nullptr,
                            .mask = written.mask.view(),
                            .out = out.view};
    device->call(&Plugin::update_bits, &update, &out.entries);
  }
  Result::publish(bitgb::make_shared<ThinResult>(
                      ThinResult::Value{std::move(out), value, by_vertex, target.by_col()}),
                  target);
}

bool try_thin_assign(const Output& c, Input a) {
  return try_words(c, a, {}, Join::Union, [&] { return iso_value(*a.matrix); });
}

bool try_thin_assign(const Output& c, ScalarRef x) {
  return c.mask.matrix != nullptr && !c.mask.complement &&
         try_words(c, {}, {}, Join::Union, [&] { return IsoValue::of(x); });
}

bool try_thin_ewise(const Output& c, const BinaryOp& op, Input a, Input b, Join join) {
  return try_words(c, a, b, join, [&]() -> std::optional<IsoValue> {
    const std::optional<IsoValue> x = iso_value(*a.matrix);
    const std::optional<IsoValue> y = iso_value(*b.matrix);
    if (!x || !y) return std::nullopt;
    const IsoValue z = applied(op, *x, *y);
    if (join == Join::Union && (x->as(*z.type) != z || y->as(*z.type) != z)) return std::nullopt;
    return z;
  });
}

}  // namespace bitgb::gpu
